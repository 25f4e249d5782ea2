using CddaSuite.Disc;
using CddaSuite.Pipeline;
using CddaSuite.Rtsp;

namespace CddaSuite.Cli;

/// <summary>Where a pipeline is at one moment. Places are samples of the stream; for a live one, of the server's disc.</summary>
internal sealed record PlayerView
{
    public bool IsPaused { get; init; }

    public bool IsLive { get; init; }

    /// <summary>Whether it plays by the server's clock.</summary>
    public bool IsInStep { get; init; }

    public long Position { get; init; }

    public long? Length { get; init; }

    public int? Track { get; init; }

    /// <summary>The first and last track that can be sought.</summary>
    public StreamRange? Tracks { get; init; }

    public long TrackStart { get; init; }

    public long? TrackStop { get; init; }

    public IReadOnlyList<StreamRange> Buffered { get; init; } = [];

    public TagList DiscTags { get; init; } = TagList.Empty;

    public TagList? TrackTags { get; init; }

    public bool HasTags => Tracks is null ? DiscTags.Count > 0 : TrackTags is not null;

    public string Heading => Join(
        Track is null ? DiscTags[TagNames.Album] ?? "the stream" : $"track {Track}", ": ", TrackTags?[TagNames.Title]);

    public string Credits =>
        Join(TrackTags?[TagNames.Artist] ?? DiscTags[TagNames.AlbumArtist], " - ",
            Track is null ? null : DiscTags[TagNames.Album]);

    public static PlayerView Of(AudioPipeline pipeline, TagList discTags, Func<int, TagList?> trackTags)
    {
        long? length = Ask(new DurationQuery(Format.Sample));
        ServerStatus? live = length is null ? (pipeline.Source as RtspSource)?.Status : null;
        long position = live?.Position ?? Ask(new PositionQuery(Format.Sample)) ?? 0;
        int? track = (int?)Ask(new ConvertQuery(Pipeline.Position.Sample(position), Format.Track));
        return new PlayerView
        {
            IsPaused = pipeline.State != State.Playing,
            IsLive = length is null,
            IsInStep = pipeline.Clock is NetworkClock,
            Position = position,
            Length = length ?? live?.Length,
            Track = track,
            Tracks = Ask(new SeekingQuery(Format.Track)),
            TrackStart = StartOf(track) ?? 0,
            TrackStop = StartOf(track + 1) ?? length ?? live?.Length,
            Buffered = live?.Buffered
                ?? (pipeline.TryQuery(new BufferingQuery(Format.Sample), out IReadOnlyList<StreamRange>? ranges) ? ranges : []),
            DiscTags = discTags,
            TrackTags = track is { } number ? trackTags(number) : null,
        };

        T? Ask<T>(Query<T> query)
            where T : struct => pipeline.TryQuery(query, out T answer) ? answer : null;

        long? StartOf(int? number) =>
            number is null ? null : Ask(new ConvertQuery(Pipeline.Position.Track(number.Value), Format.Sample));
    }

    private static string Join(string? first, string separator, string? second) =>
        string.Join(separator, new[] { first, second }.OfType<string>());
}
