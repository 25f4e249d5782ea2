using System.Globalization;
using System.Text.RegularExpressions;
using CddaSuite.Disc;

namespace CddaSuite.Ripping;

/// <summary>The values that a <see cref="PathTemplate"/> can use, from one track's tags.</summary>
/// <param name="tags">The track's tags, the album's among them.</param>
/// <param name="ids">The disc's IDs.</param>
/// <param name="format">The name of the file's format.</param>
internal sealed partial class NameFields(TagList tags, DiscIds ids, string format)
{
    private static readonly string[] OfTrack = ["track", "title", "artist", "guestartist", "composer", "isrc"];

    public static IReadOnlyList<string> Names { get; } =
    [
        "albumartist", "albumartistsort", "album", "year", "originalyear", "date", "genre", "label", "catalognumber", "barcode",
        "country", "disc", "discs", "discsubtitle", "discid", "format", .. OfTrack,
    ];

    public static bool IsOfTrack(string field) => OfTrack.Contains(field);

    public string? ValueOf(string field) => field switch
    {
        "albumartist" => AlbumArtist,
        "albumartistsort" => tags[PicardTags.AlbumArtistSort] ?? AlbumArtist,

        // With the ID in the name, two unknown discs never share a folder.
        "album" => tags[TagNames.Album] ?? $"Unknown Album {ids.MusicBrainz}",
        "year" => Year(tags[TagNames.Date]),
        "originalyear" => Year(tags[PicardTags.OriginalDate] ?? tags[TagNames.Date]),
        "country" => tags[PicardTags.ReleaseCountry],
        "disc" => IsInSet ? Padded(tags[TagNames.DiscNumber], tags[TagNames.DiscCount]?.Length ?? 1) : null,
        "discs" => IsInSet ? tags[TagNames.DiscCount] : null,
        "discid" => ids.MusicBrainz,
        "format" => format,
        "track" => Track,
        "title" => tags[TagNames.Title] ?? $"Track {Track}",
        "artist" => tags[TagNames.Artist] ?? AlbumArtist,
        "guestartist" =>
            tags[PicardTags.Compilation] == "1" && tags[TagNames.Artist] != AlbumArtist ? tags[TagNames.Artist] : null,
        _ => tags[field],
    };

    private string AlbumArtist => tags[TagNames.AlbumArtist] ?? "Unknown Artist";

    private string? Track => Padded(tags[TagNames.TrackNumber], 2);

    private bool IsInSet => Number(tags[TagNames.DiscCount]) is { } count ? count > 1 : tags[TagNames.DiscNumber] is not null;

    private static string? Year(string? date) => date is null ? null : FourDigits().Match(date).Value;

    [GeneratedRegex("[0-9]{4}")]
    private static partial Regex FourDigits();

    private static string? Padded(string? number, int digits) => Number(number) is null ? number : number!.PadLeft(digits, '0');

    private static int? Number(string? text) =>
        int.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out int number) ? number : null;
}
