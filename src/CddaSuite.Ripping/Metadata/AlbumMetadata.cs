using System.Globalization;
using CddaSuite.Disc;

namespace CddaSuite.Ripping;

/// <summary>
/// A disc's tags, in layers: what the source says, then a database, then the user. Each method takes the table of
/// contents anew, since the subchannel adds to it until the last sector is read.
/// </summary>
internal sealed record AlbumMetadata(Listing Listing, IReadOnlyList<TagOverride> Overrides)
{
    internal const int MaxValueLength = 4096;
    internal const int MaxValuesPerTag = 64;

    private const string VariousArtists = "Various Artists";

    /// <summary>What a source's tags may say of an edition, and which must not outlive the choice of another.</summary>
    private static readonly string[] EditionTags =
    [
        PicardTags.AlbumArtistSort, PicardTags.ArtistSort, PicardTags.Artists, PicardTags.Asin, PicardTags.CatalogueNumber,
        PicardTags.Compilation, PicardTags.DiscSubtitle, PicardTags.Label, PicardTags.ReleaseCountry, PicardTags.ReleaseStatus,
        PicardTags.AlbumArtistId, PicardTags.ArtistId, PicardTags.RecordingId, PicardTags.ReleaseTrackId,
    ];

    /// <summary>The front cover, as JPEG or PNG.</summary>
    public byte[]? Cover { get; init; }

    /// <summary>The tags that all tracks share.</summary>
    public TagList AlbumTags(TableOfContents toc) => Finish(Overridden(Found(toc), track: null), toc);

    /// <summary>All the tags of one track, the album's among them.</summary>
    public TagList TrackTags(TableOfContents toc, Track track)
    {
        TagList album = Found(toc), found = FoundForTrack(toc, track);
        TagList tags = Found(toc, track.Tags).With(found)
            .With(TagNames.TrackNumber, track.Number.ToString(CultureInfo.InvariantCulture))
            .With(TagNames.TrackCount, toc.AudioTracks.Count.ToString(CultureInfo.InvariantCulture));

        // The code pressed into the disc outranks those of a recording, which gathers one for each reissue.
        tags = track.Isrc is null ? tags : tags.With(TagNames.Isrc, track.Isrc);
        tags = track.Number == 0 && tags[TagNames.Title] is null ? tags.With(TagNames.Title, "Hidden Track") : tags;

        // A track by the album's artist follows the user's correction of that name.
        if (tags[TagNames.Artist] is not { } artist || artist == album[TagNames.AlbumArtist])
        {
            tags = Replace(tags, TagNames.Artist, [.. AlbumTags(toc).GetAll(TagNames.AlbumArtist)]);
        }

        return Finish(Overridden(Overridden(tags, track: null), track.Number), toc);
    }

    /// <summary>The table with these tags in place of its own.</summary>
    public TableOfContents ApplyTo(TableOfContents toc)
    {
        TagList album = AlbumTags(toc);
        return toc with
        {
            Tags = album,
            Tracks = [.. toc.Tracks.Select(track => track.IsAudio
                ? track with { Tags = new(TrackTags(toc, track).Where(tag => !album.GetAll(tag.Name).Contains(tag.Value))) }
                : track)],
        };
    }

    /// <summary>Sets a tag, and drops the other spellings of its old value.</summary>
    private static TagList Replace(TagList tags, string name, IReadOnlyList<string> values) => name switch
    {
        _ when tags.GetAll(name).SequenceEqual(values) => tags,
        TagNames.Artist => tags.With(PicardTags.ArtistSort).With(PicardTags.Artists).With(name, values),
        TagNames.AlbumArtist => tags.With(PicardTags.AlbumArtistSort).With(name, values),
        TagNames.Composer => tags.With(PicardTags.ComposerSort).With(name, values),
        _ => tags.With(name, values),
    };

    private static TagList Finish(TagList tags, TableOfContents toc)
    {
        var ids = new DiscIds(toc);
        return new TagList(tags.GroupBy(tag => tag.Name).SelectMany(same => same.Take(MaxValuesPerTag)))
            .With(TagNames.CddbId, ids.Cddb)
            .With(TagNames.MusicBrainzId, ids.MusicBrainz);
    }

    private static TagList Tidy(TagList tags) => new(tags.Select(tag =>
    {
        int length = tag.Value.Length <= MaxValueLength ? tag.Value.Length
            : char.IsHighSurrogate(tag.Value[MaxValueLength - 1]) ? MaxValueLength - 1
            : MaxValueLength;
        return tag with { Value = PlainText.OneLine(tag.Value[..length]).Trim() };
    }));

    private TagList FoundForTrack(TableOfContents toc, Track track) =>
        Tidy(Listing.Tracks.GetValueOrDefault(track.Number, TagList.Empty));

    /// <summary>The album's tags before the user has had a say, over those that the source has for one track.</summary>
    private TagList Found(TableOfContents toc, TagList? ofTrack = null)
    {
        TagList tags = TagList.Empty.With(TagNames.Barcode, toc.Mcn?.Trim('0') is "" ? null : toc.Mcn).With(toc.Tags)
            .With(ofTrack ?? TagList.Empty);
        if (Listing is { Origin: MetadataOrigin.MusicBrainz, Tracks.Count: > 0 })
        {
            tags = EditionTags.Aggregate(tags, (rest, name) => rest.With(name));
        }

        tags = tags.With(Tidy(Listing.Album));
        if (tags[TagNames.AlbumArtist] is null)
        {
            string[] artists = [.. toc.AudioTracks
                .Select(track => FoundForTrack(toc, track)[TagNames.Artist] ?? track.Tags[TagNames.Artist]).OfType<string>()
                .Distinct()];
            tags = tags.With(TagNames.AlbumArtist, artists.Length > 1 ? VariousArtists : artists.FirstOrDefault());
        }

        return tags[TagNames.AlbumArtist]?.ToUpperInvariant() is "VARIOUS ARTISTS" or "VARIOUS"
            ? tags.With(PicardTags.Compilation, "1")
            : tags;
    }

    private TagList Overridden(TagList tags, int? track)
    {
        // Sort names go last, or setting the name that they sort would drop them again.
        foreach (TagOverride change in Overrides.Where(change => change.Track == track)
            .OrderBy(change => change.Name is not (TagNames.Artist or TagNames.AlbumArtist or TagNames.Composer)))
        {
            tags = Replace(tags, change.Name, change.Values);
        }

        // An artist that the user gives every track is the album's too, if nothing else names one.
        bool lacksArtist = tags[TagNames.AlbumArtist] is null && !Overrides.Any(change => change.Name == TagNames.AlbumArtist);
        return lacksArtist && Overrides.LastOrDefault(change => change is { Track: null, Name: TagNames.Artist }) is { } artist
            ? tags.With(TagNames.AlbumArtist, artist.Values)
            : tags;
    }
}
