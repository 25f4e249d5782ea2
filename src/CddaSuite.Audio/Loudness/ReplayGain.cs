using System.Globalization;
using CddaSuite.Disc;

namespace CddaSuite.Audio;

/// <summary>Loudness as tags.</summary>
internal static class ReplayGain
{
    private const string Prefix = "replaygain_";
    private const double ReferenceLufs = -18, OpusReferenceLufs = -23;

    /// <summary>ReplayGain 2.0 tags. What has no loudness, such as silence, gets none.</summary>
    public static TagList Tags(Loudness? track, Loudness? album) => new([.. Tags("track", track), .. Tags("album", album)]);

    /// <summary>RFC 7845, section 5.2.1: Opus has gain tags of its own, in 1/256 dB, and should not carry ReplayGain's.</summary>
    public static TagList ForOpus(TagList tags)
    {
        foreach (string scope in (string[])["track", "album"])
        {
            if (double.TryParse(tags[$"{Prefix}{scope}_gain"]?.Split(' ')[0], CultureInfo.InvariantCulture, out double gain))
            {
                short steps = short.CreateSaturating(Math.Round((gain + OpusReferenceLufs - ReferenceLufs) * 256));
                tags = tags.With($"r128_{scope}_gain", steps.ToString(CultureInfo.InvariantCulture));
            }
        }

        return new TagList(tags.Where(tag => !tag.Name.StartsWith(Prefix, StringComparison.Ordinal)));
    }

    private static Tag[] Tags(string scope, Loudness? loudness) => loudness?.Lufs is not { } lufs ? [] :
    [
        new($"{Prefix}{scope}_gain", (ReferenceLufs - lufs).ToString("+0.00;-0.00", CultureInfo.InvariantCulture) + " dB"),
        new($"{Prefix}{scope}_peak", loudness.Peak.ToString("0.000000", CultureInfo.InvariantCulture)),
    ];
}
