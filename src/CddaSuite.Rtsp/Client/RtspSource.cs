using System.Globalization;
using System.Net;
using CddaSuite.Disc;
using CddaSuite.Pipeline;

namespace CddaSuite.Rtsp;

/// <summary>
/// A pipeline source that plays an RTSP URL. It is connected from <see cref="State.Paused"/> up. If the stream is live and the
/// server offers a clock, the pipeline runs on that, and speakers play in step with every other listener's.
/// </summary>
/// <param name="url">An <c>rtsp://</c> or <c>rtsps://</c> URL.</param>
/// <param name="options">How to connect.</param>
public sealed partial class RtspSource(string url, RtspClientOptions? options = null) : Source
{
    private static readonly TimeSpan StatusInterval = TimeSpan.FromMilliseconds(500);
    private static readonly TimeSpan ClockPatience = TimeSpan.FromSeconds(5);

    private readonly string _uri = RtspUrl.Parse(url).ToString();
    private volatile Connection? _connection;
    private volatile Cursor? _cursor;
    private volatile ServerStatus? _status;

    /// <summary>The server's last word on where it is; for a live stream, the only way to know the place on the disc.</summary>
    internal ServerStatus? Status => _status;

    /// <inheritdoc/>
    protected internal override PipelineClock? ProvidedClock => _connection?.Client.Reception.ServerClock;

    /// <summary>
    /// Seeks by asking the server. A live stream can be sought only to a track, which moves it for every listener.
    /// </summary>
    public override bool Seek(Seek seek)
    {
        if (_connection is not { } connection)
        {
            return false;
        }

        if (connection.Layout.Resolve(seek) is { } segment)
        {
            Restart(seek.Flush, () => _cursor = new Cursor(segment, seek.IsSegment));
            return true;
        }

        bool movesLive = connection.Layout.Length is null && seek is { Start.Format: Format.Track, Stop: null }
            && connection.Layout.ToSamples(seek.Start) is not null;
        _ = movesLive ? MoveLiveAsync(connection, seek.Start.Value) : null;
        return movesLive;
    }

    /// <summary>Ends a live stream here as though the server had, so that sinks finish their files.</summary>
    internal void Finish()
    {
        // A second end would break in on a sink that is finishing its file for the first.
        if (_cursor is { HasEnded: false } cursor)
        {
            Restart(flush: false, () => _cursor = new Cursor(new Segment(cursor.Next, cursor.Next), false));
        }
    }

    /// <inheritdoc/>
    protected internal override object? Answer(Query query)
    {
        if (_connection is not { Layout: var layout } connection || _cursor is not { } cursor)
        {
            return query is UriQuery ? _uri : base.Answer(query);
        }

        return (query, layout.Length) switch
        {
            (UriQuery, _) => _uri,
            (FormatsQuery, _) =>
                Enum.GetValues<Format>().Where(format => format != Format.Track || layout.Tracks.Count > 0).ToArray(),
            (LatencyQuery, _) => connection.Client.Reception.Latency,
            (PositionQuery { Format: Format.Track } or ConvertQuery { Format: Format.Track }, null) => (long?)_status?.Track,
            (PositionQuery position, _) => layout.FromSamples(cursor.Next, position.Format),
            (ConvertQuery convert, _) =>
                layout.ToSamples(convert.Position) is { } sample ? layout.FromSamples(sample, convert.Format) : null,
            (DurationQuery { Format: Format.Track }, _) => layout.Tracks.Count > 0 ? (long)layout.Tracks.Count : null,
            (DurationQuery duration, { } length) => layout.FromSamples(length, duration.Format),
            (SeekingQuery { Format: Format.Track }, _) =>
                layout.Tracks is [var first, ..] ? new StreamRange(first.Number, layout.Tracks[^1].Number) : null,
            (SeekingQuery seeking, { } length) => layout.ToRange(0, length, seeking.Format),
            (SegmentQuery segment, not null) => layout.ToRange(cursor.Segment.Start, cursor.Segment.Stop, segment.Format),
            (BufferingQuery buffering, not null) =>
                (_status?.Buffered ?? [new(cursor.Next, cursor.Next + connection.Client.Reception.Backlog)])
                .Select(range => layout.ToRange(range.Start, range.Stop, buffering.Format)).OfType<StreamRange>().ToArray(),
            _ => base.Answer(query),
        };
    }

    /// <inheritdoc/>
    protected override async ValueTask OnStateChangeAsync(State previous, State current, CancellationToken cancellationToken)
    {
        if ((previous, current) is (State.Ready, State.Paused))
        {
            _connection = await ConnectAsync(cancellationToken).ConfigureAwait(false);
        }
        else if ((previous, current) is (State.Paused, State.Ready) && Interlocked.Exchange(ref _connection, null) is { } closing)
        {
            await closing.Closing.CancelAsync().ConfigureAwait(false);
            await closing.Watching.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            await closing.Client.DisposeAsync().ConfigureAwait(false);
            closing.Client.Reception.ServerClock?.Dispose();
            (_cursor, _status) = (null, null);
        }
    }

    private async Task<Connection> ConnectAsync(CancellationToken cancellationToken)
    {
        RtspClient client = await RtspClient.ConnectAsync(url, options, cancellationToken).ConfigureAwait(false);
        try
        {
            // Other servers advertise a clock too, but only one that states a latency stamps its reports with it.
            if (client is { Length: null, Description: { Clock: { } clock, Latency: not null } })
            {
                // The advertised host is passed over: it may be a wildcard, or someone the server has no right to send us to.
                var provider = new IPEndPoint(client.ServerAddress, clock.Port);
                client.Reception.ServerClock =
                    await NetworkClock.ConnectAsync(provider, ClockPatience, cancellationToken).ConfigureAwait(false);
            }
        }
        catch (CddaException error)
        {
            Post(new WarningMessage($"{error.Message} Playing on, but not in step with other rooms."));
        }
        catch (OperationCanceledException)
        {
            await client.DisposeAsync().ConfigureAwait(false);
            throw;
        }

        var connection = new Connection(client, new RemoteLayout(client.Description, client.Length));
        _cursor = new Cursor(new Segment(0, client.Length ?? long.MaxValue), false);
        connection.Watching = connection.Layout.Tracks.Count > 0 ? WatchAsync(connection) : Task.CompletedTask;
        return connection;
    }

    // Only our own servers list tracks, and only they know these parameters. A failure ends the watch, not the audio.
    private async Task WatchAsync(Connection connection)
    {
        using var timer = new PeriodicTimer(StatusInterval);
        do
        {
            _status = await ServerStatus.AskAsync(connection.Client, connection.Closing.Token).ConfigureAwait(false);
        }
        while (await timer.WaitForNextTickAsync(connection.Closing.Token).ConfigureAwait(false));
    }

    private async Task MoveLiveAsync(Connection connection, long track)
    {
        try
        {
            await connection.Client.SetParameterAsync("track", track.ToString(CultureInfo.InvariantCulture))
                .ConfigureAwait(false);
        }
        catch (CddaException error)
        {
            Post(new WarningMessage(error.Message));
        }
    }

    private sealed record Connection(RtspClient Client, RemoteLayout Layout)
    {
        public CancellationTokenSource Closing { get; } = new();

        public Task Watching { get; set; } = Task.CompletedTask;

        public bool IsAnnounced { get; set; }
    }

    /// <summary>The outcome of one seek, and how far the stream has come since.</summary>
    private sealed record Cursor(Segment Segment, bool IsSegmentSeek)
    {
        private long _next = Segment.Start;

        public bool HasEnded { get => Volatile.Read(ref field); set => Volatile.Write(ref field, value); }

        public long Next { get => Volatile.Read(ref _next); set => Volatile.Write(ref _next, value); }
    }
}
