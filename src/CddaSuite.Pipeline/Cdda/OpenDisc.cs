using System.Globalization;
using CddaSuite.Disc;

namespace CddaSuite.Pipeline;

/// <summary>A table of contents with the IDs and tags that follow from it, worked out once for all who share it.</summary>
internal sealed class OpenDisc
{
    public OpenDisc(TableOfContents toc)
    {
        Toc = toc;
        Ids = new DiscIds(toc);
        AudioTracks = toc.AudioTracks;
        DiscTags = toc.Tags.With(new TagList(
        [
            new(TagNames.CddbId, Ids.Cddb),
            new(TagNames.CddbIdFull, Ids.CddbFull),
            new(TagNames.MusicBrainzId, Ids.MusicBrainz),
            new(TagNames.MusicBrainzIdFull, Ids.MusicBrainzFull),
            new(TagNames.TrackCount, AudioTracks.Count.ToString(CultureInfo.InvariantCulture)),
        ]));
    }

    public TableOfContents Toc { get; }

    public DiscIds Ids { get; }

    public IReadOnlyList<Track> AudioTracks { get; }

    public TagList DiscTags { get; }

    public TagList TrackTags(int number)
    {
        Track track = Toc.FindTrack(number) ?? throw new ArgumentOutOfRangeException(nameof(number));
        return track.Tags.With(new TagList(
        [
            new(TagNames.TrackNumber, number.ToString(CultureInfo.InvariantCulture)),
            new(TagNames.TrackCount, AudioTracks.Count.ToString(CultureInfo.InvariantCulture)),
            new(TagNames.Duration, track.Duration.TotalSeconds.ToString("0.0######", CultureInfo.InvariantCulture)),
            new(TagNames.Isrc, track.Isrc ?? ""),
        ]));
    }
}
