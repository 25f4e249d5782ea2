using System.Globalization;
using CddaSuite.Audio;
using CddaSuite.Disc;
using CddaSuite.Pipeline;

namespace CddaSuite.Ripping;

/// <summary>Which tracks a rip takes.</summary>
internal static class TrackSelection
{
    /// <summary>Reads a list such as <c>1,3-5</c>.</summary>
    /// <exception cref="CddaException">The text is no such list.</exception>
    public static int[] Parse(string text) => [.. text.Split(',', StringSplitOptions.TrimEntries).SelectMany(item =>
        item.Split('-', 2, StringSplitOptions.TrimEntries).Select(Number).ToArray() switch
        {
            [{ } only] => [only],
            [{ } first, { } last] when first <= last => Enumerable.Range(first, last - first + 1),
            _ => throw new CddaException(
                ErrorCodes.Usage,
                $"'{PlainText.OneLine(text)}' is not a list of tracks. "
                + "Write numbers from 0 to 99 and rising ranges, as in 1,3-5."),
        }).Distinct().Order()];

    /// <summary>The tracks with some numbers, in order; with no numbers, all audio, track 0 included.</summary>
    /// <exception cref="CddaException">The disc has no such audio track.</exception>
    public static List<Track> Resolve(CddaBaseSrc source, IEnumerable<int>? numbers)
    {
        TableOfContents toc = source.Toc;
        List<Track> all = toc.HiddenTrack is { } hidden ? [hidden, .. toc.AudioTracks] : [.. toc.AudioTracks];
        List<Track> chosen = numbers is null ? all.FindAll(IsPresent) : [.. numbers.Distinct().Order().Select(number =>
            all.Find(track => track.Number == number)
            ?? throw Wrong(toc.FindTrack(number) is null ? $"The disc has no track {number}." : $"Track {number} holds data."))];
        return chosen.Count > 0 ? chosen : throw Wrong("No track is chosen.");

        // The sheet of a rip of some tracks describes the whole disc.
        bool IsPresent(Track track) => (source as ImageSource)?.Image.HasAudio(track) ?? true;

        CddaException Wrong(string fault) =>
            new(ErrorCodes.Usage, $"{fault} Choose audio tracks from {all[0].Number} to {all[^1].Number}.");
    }

    private static int? Number(string text) =>
        int.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out int number)
            && number <= TableOfContents.MaxTrackNumber
            ? number
            : null;
}
