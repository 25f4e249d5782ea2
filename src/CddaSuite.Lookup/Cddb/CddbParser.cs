using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;
using System.Text.Unicode;
using CddaSuite.Disc;

namespace CddaSuite.Lookup;

/// <summary>Reads replies of the CDDB protocol, level 6, and the xmcd records inside them.</summary>
internal static partial class CddbParser
{
    private const string ArtistSeparator = " / ";

    /// <summary>The entries that a <c>cddb query</c> found, which may be none.</summary>
    /// <exception cref="CddaException">The server refused, or the reply is cut off.</exception>
    public static IReadOnlyList<CddbMatch> ParseQuery(ReadOnlySpan<byte> reply)
    {
        string[] lines = Lines(reply);
        string[] entries = Status(lines[0]) switch
        {
            200 => [lines[0][3..]],
            210 or 211 => Body(lines),
            202 => [],
            _ => throw Refused(lines[0]),
        };
        return [.. entries.Select(entry => MatchLine().Match(entry)).Where(match => match.Success)
            .Select(match => new CddbMatch(match.Groups[1].Value, match.Groups[2].Value))];
    }

    /// <summary>The record that a <c>cddb read</c> returned, or null if there is no such entry.</summary>
    /// <exception cref="CddaException">The server refused, or the reply is cut off.</exception>
    public static CddbRecord? ParseRead(ReadOnlySpan<byte> reply)
    {
        string[] lines = Lines(reply);
        return Status(lines[0]) switch
        {
            210 => ParseRecord(Body(lines)),
            401 => null,
            _ => throw Refused(lines[0]),
        };
    }

    private static CddbRecord ParseRecord(string[] lines)
    {
        // A repeated key continues its value, and may split an escape in two.
        Dictionary<string, string> fields = lines.Where(line => !line.StartsWith('#'))
            .Select(line => line.Split('=', 2)).Where(pair => pair.Length == 2)
            .GroupBy(pair => pair[0], pair => pair[1]).ToDictionary(key => key.Key, key => Unescape(string.Concat(key)));
        (string? artist, string? album) = Split(fields.GetValueOrDefault("DTITLE", ""));
        string[] titles = [.. Enumerable.Range(0, TableOfContents.MaxTrackNumber)
            .Select(index => fields.GetValueOrDefault($"TTITLE{index}")).TakeWhile(title => title is not null).OfType<string>()];

        // On one artist's disc, a title with a slash in it is a medley.
        bool isCompilation = artist?.StartsWith("Various", StringComparison.OrdinalIgnoreCase) == true
            || (titles.Length > 2 && titles.All(title => title.Contains(ArtistSeparator, StringComparison.Ordinal)));
        return new CddbRecord(
            artist ?? album, album, [.. titles.Select(title => isCompilation ? Split(title) : (null, Filled(title)))])
        {
            Year = Filled(fields.GetValueOrDefault("DYEAR")),
            Genre = Filled(fields.GetValueOrDefault("DGENRE")),
            IsCompilation = isCompilation,
            Offsets = [.. lines.Select(line => OffsetLine().Match(line)).Where(match => match.Success)
                .Select(match => int.Parse(match.Groups[1].ValueSpan, CultureInfo.InvariantCulture))],
        };
    }

    // Entries from before level 6 are ISO-8859-1, and some servers pass them on as they are.
    private static string[] Lines(ReadOnlySpan<byte> reply) =>
        (Utf8.IsValid(reply) ? Encoding.UTF8 : Encoding.Latin1).GetString(reply).Replace("\r\n", "\n").Split('\n');

    private static int Status(string line) =>
        int.TryParse(line.AsSpan(0, Math.Min(3, line.Length)), NumberStyles.None, CultureInfo.InvariantCulture, out int code)
            ? code
            : 0;

    private static string[] Body(string[] lines) => Array.IndexOf(lines, ".") is > 0 and int end
        ? lines[1..end]
        : throw new CddaException(ErrorCodes.InvalidData, "it is cut off");

    private static (string? Artist, string? Title) Split(string text) =>
        text.Split(ArtistSeparator, 2) is [var artist, var title] ? (Filled(artist), Filled(title)) : (null, Filled(text));

    private static string? Filled(string? text) => string.IsNullOrWhiteSpace(text) ? null : text.Trim();

    private static string Unescape(string value) =>
        Escape().Replace(value, escape => escape.Value[1] switch { 'n' => "\n", 't' => "\t", _ => "\\" });

    private static CddaException Refused(string line) => new(
        ErrorCodes.InvalidData,
        Status(line) == 0 ? "it is not CDDB" : $"it says \"{PlainText.OneLine(line[..Math.Min(line.Length, 120)])}\"");

    [GeneratedRegex(@"^ *([A-Za-z]{1,32}) +([0-9A-Fa-f]{8})\b")]
    private static partial Regex MatchLine();

    [GeneratedRegex(@"^#[ \t]*([0-9]{1,7})[ \t]*$")]
    private static partial Regex OffsetLine();

    [GeneratedRegex(@"\\[nt\\]")]
    private static partial Regex Escape();
}
