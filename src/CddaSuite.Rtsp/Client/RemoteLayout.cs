using System.Globalization;
using CddaSuite.Disc;
using CddaSuite.Pipeline;

namespace CddaSuite.Rtsp;

/// <summary>The tracks and tags of a described stream, and conversions between its units. It may have no tracks.</summary>
internal sealed class RemoteLayout(SessionDescription description, long? length)
{
    private readonly DescribedTrack[] _tracks = [.. description.Tracks.OrderBy(track => track.Start)];

    /// <summary>Null if the stream is live.</summary>
    public long? Length => length;

    public IReadOnlyList<DescribedTrack> Tracks => _tracks;

    public TagList DiscTags { get; } =
        TagList.Empty.With(TagNames.Album, description.Title).With(TagNames.AlbumArtist, description.Artist)
            .With(description.Tags);

    public static TagList TrackTags(int number, string? title) =>
        TagList.Empty.With(TagNames.TrackNumber, number.ToString(CultureInfo.InvariantCulture)).With(TagNames.Title, title);

    public DescribedTrack? TrackAt(long sample) => Array.FindLast(_tracks, track => track.Start <= sample);

    public long? NextTrackStart(long sample) => Array.Find(_tracks, track => track.Start > sample)?.Start;

    public long? ToSamples(Position position) =>
        position.ToSamples() ?? Array.Find(_tracks, track => track.Number == position.Value)?.Start;

    /// <summary>Null if the seek cannot be made. A live stream can only be joined afresh, at 0, to give it a stop.</summary>
    public Segment? Resolve(Seek seek)
    {
        long end = length ?? long.MaxValue, stop = Math.Min(seek.Stop is { } position ? ToSamples(position) ?? end : end, end);
        long? start = length is not null ? ToSamples(seek.Start) : seek.Start.ToSamples() == 0 ? 0 : null;
        return start >= 0 && start <= stop ? new Segment(start.Value, stop) : null;
    }

    public long? FromSamples(long sample, Format format) => Position.FromSamples(sample, format) ?? TrackAt(sample)?.Number;

    public StreamRange? ToRange(long start, long stop, Format format) =>
        (FromSamples(start, format), FromSamples(format == Format.Track ? stop - 1 : stop, format)) is ({ } first, { } last)
            ? new StreamRange(first, last)
            : null;
}
