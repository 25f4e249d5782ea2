using CddaSuite.Disc;

namespace CddaSuite.Lookup;

/// <summary>Reads replies of the MusicBrainz web service, version 2, in JSON or XML.</summary>
internal static class MusicBrainzParser
{
    /// <summary>Reads each shape of a <c>discid</c> reply: a known ID, the release list of a search by TOC, or a stub.</summary>
    /// <exception cref="CddaException">The reply is none of these.</exception>
    public static DiscReply ParseDisc(ReadOnlyMemory<byte> reply) => ReplyNode.Read(reply, root =>
    {
        ReplyNode body = root.Child("disc") ?? root.Child("cdstub") ?? root;
        if (body.List("releases", "release-list") is { } releases)
        {
            return new DiscReply([.. releases.Select(ReadRelease).OfType<Release>()]);
        }

        IEnumerable<ReplyNode> tracks = body.List("tracks", "track-list") ?? throw Unexpected("a disc");
        return new DiscReply([], new CdStub(
            body.Text("title"), body.Text("artist"), body.Text("barcode"),
            [.. tracks.Select(track => (track.Text("title"), track.Text("artist")))]));
    });

    /// <exception cref="CddaException">The reply is not a release.</exception>
    public static Release ParseRelease(ReadOnlyMemory<byte> reply) =>
        ReplyNode.Read(reply, root => ReadRelease(root.Child("release") ?? root) ?? throw Unexpected("a release"));

    private static Release? ReadRelease(ReplyNode release)
    {
        if (release.Id() is not { } id)
        {
            return null;
        }

        ReplyNode? group = release.Child("release-group");
        ReplyNode[] labels = [.. release.List("label-info", "label-info-list") ?? []];
        return new Release(id)
        {
            Title = release.Text("title"),
            Disambiguation = release.Text("disambiguation"),
            Artist = ReadCredit(release) ?? ArtistCredit.None,
            Status = release.Text("status"),
            Date = release.Text("date"),
            Country = release.Text("country"),
            Barcode = release.Text("barcode"),
            Asin = release.Text("asin"),
            Script = release.Child("text-representation")?.Text("script"),
            Labels = Distinct(labels.Select(label => label.Child("label")?.Text("name"))),
            CatalogueNumbers = Distinct(labels.Select(label => label.Text("catalog-number"))),
            Genres = Distinct(Genres(release).Concat(Genres(group))
                .OrderByDescending(genre => genre.Number("count")).Select(genre => genre.Text("name"))),
            GroupId = group?.Id(),
            Types = Distinct([group?.Text("primary-type"), .. group?.Texts("secondary-types", "secondary-type-list") ?? []]),
            OriginalDate = group?.Text("first-release-date"),
            HasFrontCover = bool.TryParse(release.Child("cover-art-archive")?.Text("front"), out bool front) ? front : null,
            Media = [.. release.List("media", "medium-list")?.Select(ReadMedium) ?? []],
        };

        static IEnumerable<ReplyNode> Genres(ReplyNode? owner) => owner?.List("genres", "genre-list") ?? [];
    }

    private static Medium ReadMedium(ReplyNode medium, int index)
    {
        ReleaseTrack[] tracks = [.. medium.List("tracks", "track-list")?.Select(ReadTrack) ?? []];
        int trackCount = tracks.Length > 0 ? tracks.Length
            : medium.Number("track-count") ?? medium.Child("track-list")?.Number("count") ?? 0;
        return new Medium(medium.Number("position") ?? index + 1, trackCount)
        {
            Title = medium.Text("title"),
            Format = medium.Text("format"),
            DiscIds = Distinct(medium.List("discs", "disc-list")?.Select(disc => disc.Text("id")) ?? []),
            Pregap = medium.Child("pregap") is { } pregap ? ReadTrack(pregap) : null,
            Tracks = tracks,
        };
    }

    // XML leaves out whatever of a track equals its recording's.
    private static ReleaseTrack ReadTrack(ReplyNode track)
    {
        ReplyNode? recording = track.Child("recording");
        ReplyNode[] works = [.. Relations(recording, "performance").Select(link => link.Child("work")).OfType<ReplyNode>()];
        return new ReleaseTrack(
            track.Text("title") ?? recording?.Text("title"),
            ReadCredit(track) ?? ReadCredit(recording) ?? ArtistCredit.None,
            (track.Number("length") ?? recording?.Number("length")) is { } length ? TimeSpan.FromMilliseconds(length) : null)
        {
            Id = track.Id(),
            RecordingId = recording?.Id(),
            Isrcs = Distinct(recording?.Texts("isrcs", "isrc-list") ?? []),
            Works = Distinct(works.Select(work => work.Text("title"))),
            Composers = RelatedArtists(works, "composer"),
            Lyricists = RelatedArtists(works, "lyricist"),
            Conductors = RelatedArtists([recording], "conductor"),
        };
    }

    private static ArtistCredit? ReadCredit(ReplyNode? owner) =>
        owner?.List("artist-credit", "artist-credit")?.Select(ReadArtist).OfType<CreditedArtist>()
            .ToList() is { Count: > 0 } artists
            ? new ArtistCredit(artists)
            : null;

    private static CreditedArtist? ReadArtist(ReplyNode credit)
    {
        ReplyNode? artist = credit.Child("artist");
        return (credit.Text("name") ?? artist?.Text("name")) is { } name
            ? new CreditedArtist(name, artist?.Text("sort-name"), artist?.Id(), credit.Text("joinphrase"))
            : null;
    }

    private static CreditedArtist[] RelatedArtists(IEnumerable<ReplyNode?> owners, string role) =>
        [.. owners.SelectMany(owner => Relations(owner, role)).Select(ReadArtist).OfType<CreditedArtist>().Distinct()];

    private static IEnumerable<ReplyNode> Relations(ReplyNode? owner, string type) =>
        owner?.List("relations", "relation-list")?.Where(relation => relation.Text("type") == type) ?? [];

    private static string[] Distinct(IEnumerable<string?> values) => [.. values.OfType<string>().Distinct()];

    private static CddaException Unexpected(string wanted) => new(ErrorCodes.InvalidData, $"it does not describe {wanted}");
}
