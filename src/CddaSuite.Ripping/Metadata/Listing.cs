using System.Globalization;
using CddaSuite.Disc;
using CddaSuite.Lookup;

namespace CddaSuite.Ripping;

/// <summary>Where a disc's titles came from.</summary>
internal enum MetadataOrigin
{
    None,
    MusicBrainz,

    /// <summary>CD-Text, a cue sheet, or the tags that the files had.</summary>
    Source,
    Cddb,
    CdStub,
}

/// <summary>What one database says of a disc, as tags under Picard's names.</summary>
/// <param name="Origin">The database.</param>
/// <param name="Album">The tags of every track.</param>
/// <param name="Tracks">By the disc's own track numbers.</param>
internal sealed record Listing(MetadataOrigin Origin, TagList Album, IReadOnlyDictionary<int, TagList> Tracks)
{
    internal const int MaxGenres = 3;

    /// <summary>Nothing beyond what the source itself says.</summary>
    public static Listing Of(TableOfContents toc) =>
        new(toc.Tags[TagNames.Album] is null ? MetadataOrigin.None : MetadataOrigin.Source, TagList.Empty,
            new Dictionary<int, TagList>());

    public static Listing Of(Candidate candidate, TableOfContents toc)
    {
        (Release release, Medium medium, _) = candidate;
        TagList album = TagList.Empty
            .With(TagNames.Album, release.Title)
            .With(TagNames.AlbumArtist, release.Artist.Name)
            .With(PicardTags.AlbumArtistSort, release.Artist.SortName)
            .With(TagNames.Date, release.Date)
            .With(PicardTags.OriginalDate, release.OriginalDate)
            .With(TagNames.Genre, release.Genres.Take(MaxGenres).Select(CultureInfo.InvariantCulture.TextInfo.ToTitleCase))
            .With(TagNames.DiscNumber, Text(medium.Position))
            .With(TagNames.DiscCount, Text(Math.Max(release.Media.Count, medium.Position)))
            .With(PicardTags.DiscSubtitle, medium.Title)
            .With(PicardTags.Compilation, release.Artist.IsVariousArtists ? "1" : null)
            .With(PicardTags.Label, release.Labels)
            .With(PicardTags.CatalogueNumber, release.CatalogueNumbers)
            .With(TagNames.Barcode, release.Barcode)
            .With(PicardTags.Asin, release.Asin)
            .With(PicardTags.Media, medium.Format)
            .With(PicardTags.ReleaseCountry, release.Country)
            .With(PicardTags.ReleaseStatus, release.Status?.ToLowerInvariant())
            .With(PicardTags.ReleaseType, release.Types.Select(type => type.ToLowerInvariant()))
            .With(PicardTags.Script, release.Script)
            .With(PicardTags.ReleaseId, release.Id.ToString())
            .With(PicardTags.ReleaseGroupId, release.GroupId?.ToString())
            .With(PicardTags.AlbumArtistId, Ids(release.Artist));
        return new(MetadataOrigin.MusicBrainz, album, candidate.Tracks(toc)
            .ToDictionary(pair => pair.OnDisc.Number, pair => TagsOf(pair.Listed, release.Artist)));
    }

    public static Listing Of(CdStub stub, TableOfContents toc) => new(
        MetadataOrigin.CdStub,
        TagList.Empty.With(TagNames.Album, stub.Title).With(TagNames.AlbumArtist, stub.Artist)
            .With(TagNames.Barcode, stub.Barcode),
        toc.Tracks.Zip(stub.Tracks)
            .ToDictionary(pair => pair.First.Number, pair => TagsOf(pair.Second.Title, pair.Second.Artist)));

    public static Listing Of(CddbRecord record, TableOfContents toc) => new(
        MetadataOrigin.Cddb,
        TagList.Empty.With(TagNames.Album, record.Album).With(TagNames.AlbumArtist, record.Artist)
            .With(TagNames.Date, record.Year)
            .With(TagNames.Genre, record.Genre).With(PicardTags.Compilation, record.IsCompilation ? "1" : null),
        toc.Tracks.Zip(record.Tracks)
            .ToDictionary(pair => pair.First.Number, pair => TagsOf(pair.Second.Title, pair.Second.Artist)));

    private static TagList TagsOf(string? title, string? artist) =>
        TagList.Empty.With(TagNames.Title, title).With(TagNames.Artist, artist);

    private static TagList TagsOf(ReleaseTrack track, ArtistCredit albumArtist)
    {
        ArtistCredit credit = track.Artist.IsEmpty ? albumArtist : track.Artist;
        return TagsOf(track.Title, credit.Name)
            .With(PicardTags.ArtistSort, credit.SortName)
            .With(PicardTags.Artists, credit.Artists.Select(artist => artist.Name))
            .With(TagNames.Composer, track.Composers.Select(artist => artist.Name))
            .With(PicardTags.ComposerSort, track.Composers.Select(artist => artist.SortName))
            .With(PicardTags.Lyricist, track.Lyricists.Select(artist => artist.Name))
            .With(PicardTags.Conductor, track.Conductors.Select(artist => artist.Name))
            .With(PicardTags.Work, track.Works)
            .With(TagNames.Isrc, track.Isrcs)
            .With(PicardTags.ArtistId, Ids(credit))
            .With(PicardTags.RecordingId, track.RecordingId?.ToString())
            .With(PicardTags.ReleaseTrackId, track.Id?.ToString());
    }

    private static IEnumerable<string?> Ids(ArtistCredit credit) => credit.Artists.Select(artist => artist.Id?.ToString());

    private static string Text(int number) => number.ToString(CultureInfo.InvariantCulture);
}
