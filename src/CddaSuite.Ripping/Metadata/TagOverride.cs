using System.Globalization;
using System.Text.RegularExpressions;
using CddaSuite.Disc;

namespace CddaSuite.Ripping;

/// <summary>A tag that the user has set.</summary>
/// <param name="Track">The track that it is for; null for every track.</param>
/// <param name="Name">Picard's name, in lower case.</param>
/// <param name="Values">What replaces the tag's values. None removes it.</param>
internal sealed partial record TagOverride(int? Track, string Name, IReadOnlyList<string> Values)
{
    internal const int MaxNameLength = 64;

    private static readonly Dictionary<string, string> Aliases = new()
    {
        ["year"] = TagNames.Date,
        ["disc"] = TagNames.DiscNumber,
        ["discs"] = TagNames.DiscCount,
        ["totaldiscs"] = TagNames.DiscCount,
        ["totaltracks"] = TagNames.TrackCount,
        ["album artist"] = TagNames.AlbumArtist,
        ["album-artist"] = TagNames.AlbumArtist,
        ["album_artist"] = TagNames.AlbumArtist,
        ["catalog"] = PicardTags.CatalogueNumber,
        ["country"] = PicardTags.ReleaseCountry,
    };

    /// <summary>Reads a key such as <c>genre</c> or <c>3.title</c>.</summary>
    /// <exception cref="FormatException">The key is neither, or a value does not suit its tag.</exception>
    public static TagOverride Parse(string key, IEnumerable<string> values)
    {
        string[] parts = key.Split('.', 2, StringSplitOptions.TrimEntries);
        int? track = parts.Length == 1 ? null
            : int.TryParse(parts[0], NumberStyles.None, CultureInfo.InvariantCulture, out int number)
                && number <= TableOfContents.MaxTrackNumber ? number
            : throw new FormatException($"'{parts[0]}' is not a track number from 0 to {TableOfContents.MaxTrackNumber}.");
        string name = parts[^1].ToLowerInvariant();
        name = Aliases.GetValueOrDefault(name, name);
        string[] filled =
            [.. values.Select(value => value.Trim()).Where(value => value.Length > 0).Select(value => Checked(name, value))];
        return name is [>= 'a' and <= 'z', _, ..] && name.Length <= MaxNameLength
            && name.All(character => char.IsAsciiLetterOrDigit(character) || character is '_' or '-' or ' ' or ':')
            ? new TagOverride(track, name, filled)
            : throw new FormatException($"'{parts[^1]}' is not the name of a tag, such as title or genre.");
    }

    /// <exception cref="CddaException">A tag is set for a track that the disc lacks.</exception>
    public static void CheckTracks(IEnumerable<TagOverride> overrides, TableOfContents toc)
    {
        if (overrides.FirstOrDefault(
            change => change.Track is { } number && toc.FindTrack(number) is not { IsAudio: true }) is { } stray)
        {
            throw new CddaException(
                ErrorCodes.Usage,
                $"The tag {stray.Name} is set for track {stray.Track}, but the disc's audio tracks are "
                + $"{toc.AudioTracks[0].Number} to {toc.AudioTracks[^1].Number}. Check that the tags are this disc's.");
        }
    }

    /// <summary>Itself or, for a disc number written as <c>2/3</c>, the number and the total.</summary>
    public IEnumerable<TagOverride> SplitTotal() =>
        Name == TagNames.DiscNumber && Values is [var text]
            && text.Split('/', StringSplitOptions.TrimEntries) is [var number, var total]
            ? [this with { Values = [number] }, new TagOverride(Track, TagNames.DiscCount, [total])]
            : [this];

    // 01/02/2024 is a different day in different countries, so only dates that begin with the year are taken.
    private static string Checked(string name, string value) => name switch
    {
        TagNames.DiscNumber or TagNames.DiscCount or TagNames.TrackNumber or TagNames.TrackCount
            when !value.Split('/', 2).All(IsNumber) => throw new FormatException($"{name} takes a number, not '{value}'."),
        TagNames.Date or PicardTags.OriginalDate => YearFirstDate().IsMatch(value)
            ? string.Join('-', value.Split('-', '/', '.').Select(part => part.PadLeft(2, '0')))
            : throw new FormatException($"'{value}' is not a date that players read. Write 1993, 1993-07 or 1993-07-25."),
        _ => value,
    };

    [GeneratedRegex("^[0-9]{4}([-/.](0?[1-9]|1[0-2])([-/.](0?[1-9]|[12][0-9]|3[01]))?)?$")]
    private static partial Regex YearFirstDate();

    private static bool IsNumber(string text) =>
        ushort.TryParse(text.Trim(), NumberStyles.None, CultureInfo.InvariantCulture, out _);
}
