using CddaSuite.Disc;
using static System.FormattableString;

namespace CddaSuite.Ripping;

/// <summary>Numbers as people read them, the same in every culture.</summary>
internal static class Phrases
{
    public static string Count(long count, string noun) => Invariant($"{count:N0} {noun}{(count == 1 ? "" : "s")}");

    public static string Signed(int value) => Invariant($"{value:+0;-0;0}");

    /// <summary>Minutes and seconds, as a player shows them.</summary>
    public static string Time(int sectors) =>
        Invariant($"{sectors / CdAudio.SectorsPerSecond / 60}:{sectors / CdAudio.SectorsPerSecond % 60:00}");

    /// <summary>Minutes, seconds and sectors, as in a cue sheet.</summary>
    public static string ExactTime(int sectors) => Invariant($"{Time(sectors)}.{sectors % CdAudio.SectorsPerSecond:00}");

    /// <summary>"a, b and c"; past <paramref name="most"/> items, "a, b and 7 more".</summary>
    public static string List(IEnumerable<string> items, int most = int.MaxValue)
    {
        string[] all = [.. items];
        all = all.Length > most ? [.. all[..(most - 1)], Invariant($"{all.Length - most + 1:N0} more")] : all;
        return all.Length > 1 ? $"{string.Join(", ", all[..^1])} and {all[^1]}" : string.Concat(all);
    }

    public static string Sentence(string text) =>
        text.Length == 0 ? "" : char.ToUpperInvariant(text[0]) + text[1..].TrimEnd('.') + ".";
}
