using CddaSuite.Disc;
using CddaSuite.Pipeline;

namespace CddaSuite.Rtsp;

/// <summary>
/// Where packets from any transport meet the one reader, who gets them as a stream with a beginning and an end.
/// </summary>
internal sealed class RtpReception(RtspUrl url, TimeSpan timeout)
{
    private const int MaxHeldPackets = 4096;

    private readonly Lock _gate = new();
    private readonly LiveSchedule _schedule = new();
    private TaskCompletionSource? _news;
    private List<(byte[] Packet, bool IsRtcp, TimeSpan Arrival)>? _held;
    private Run? _run;
    private CddaException? _failure;

    public static TimeSpan Now => SystemClock.Default.Now;

    public int PayloadType { get; set; }

    public TimeSpan Latency { get; set; }

    public bool IsLive { get; set; }

    /// <summary>The clock that sender reports are stamped with, if it is known and followed.</summary>
    public NetworkClock? ServerClock { get; set; }

    /// <summary>Samples that have come and have not been read.</summary>
    public long Backlog => _run?.Buffer.BufferedSamples ?? 0;

    /// <summary>Whether the server has said that it has sent everything.</summary>
    public bool HasEnded => _run?.EndedAt is not null;

    /// <summary>Sets packets aside, because they can outrun the reply that says where they belong.</summary>
    public void Hold() => Change(() => _held = []);

    /// <summary>Takes up the packets that were set aside: as a new range, or with null, as more of the old.</summary>
    public void Begin(PlayedRange? range) => Change(() =>
    {
        _run = range is null ? _run : new Run(range, new JitterBuffer(Latency / 2, range.First));
        (var held, _held) = (_held, null);
        held?.ForEach(each => Add(each.Packet, each.IsRtcp, each.Arrival));
    });

    /// <summary>Whether silence means trouble, as it does unless the server has been paused.</summary>
    public void SetExpecting(bool expecting) => Change(() => _run?.LastHeard = expecting ? Now : null);

    public void End() => Change(() => _run?.EndedAt ??= _held is null ? Now : null);

    /// <summary>Nothing more can come. The reader learns why, unless all has come already.</summary>
    public void Fail(CddaException error) => Change(() => _failure ??= error);

    public void AddRtp(ReadOnlySpan<byte> packet) => Add(packet, isRtcp: false, Now);

    public void AddRtcp(ReadOnlySpan<byte> packet) => Add(packet, isRtcp: true, Now);

    /// <summary>The next audio, or null at the end.</summary>
    public async ValueTask<(AudioBuffer Buffer, bool IsConcealed)?> ReadAsync(CancellationToken cancellationToken)
    {
        while (true)
        {
            Task news;
            TimeSpan wait;
            lock (_gate)
            {
                Run run = _run ?? throw new InvalidOperationException("Nothing is playing. Call PlayAsync first.");
                TimeSpan now = Now, gathered = run.FirstArrival + (IsLive ? Latency / 4 : Latency) ?? TimeSpan.MaxValue;
                if (now >= gathered && run.Buffer.Take(now) is { } audio)
                {
                    var buffer = new AudioBuffer(audio.Data, run.Position) { PlayAt = IsLive ? InstantOf(audio.RtpTime) : null };
                    run.Position += audio.SampleCount;
                    return (buffer, audio.IsConcealed);
                }

                TimeSpan? next = run.Buffer.ReadyAt is { } ready ? (ready > gathered ? ready : gathered) : EndsAt(run, now);
                if (next <= now)
                {
                    return null;
                }

                wait = next is { } due && due - now < timeout ? due - now : timeout;
                news = (_news = new(TaskCreationOptions.RunContinuationsAsynchronously)).Task;
            }

            await news.WaitAsync(wait + TimeSpan.FromMilliseconds(1), cancellationToken)
                .ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            cancellationToken.ThrowIfCancellationRequested();
        }
    }

    /// <summary>With nothing left to read: when the stream counts as over or as stalled. Throws if it has broken off.</summary>
    private TimeSpan? EndsAt(Run run, TimeSpan now)
    {
        bool isComplete = run.Position >= run.Range.Stop - PlayedRange.RoundingSamples;
        if (run.EndedAt is { } ended)
        {
            // The word that it is over can overtake the last packets.
            return run.Position == run.Range.Stop ? ended : ended + (Latency / 2);
        }

        if (isComplete)
        {
            return _failure is null ? run.LastHeard + Latency : now;
        }

        return _failure is not null ? throw _failure
            : run.LastHeard + timeout <= now ? throw new CddaException(
                ErrorCodes.Network,
                $"No audio has come from {url} for {timeout.TotalSeconds:0.#} s. Check the server; behind a firewall, use TCP.")
            : run.LastHeard + timeout;
    }

    private TimeSpan? InstantOf(uint rtpTime) => Latency + (
        ServerClock is not { } clock ? _schedule.ByArrival(rtpTime)
        : _schedule.ByReport(rtpTime) is { } sent ? clock.FromProvider(sent)
        : _schedule.ByArrival(rtpTime) - Now + clock.Now);

    private void Add(ReadOnlySpan<byte> packet, bool isRtcp, TimeSpan arrival)
    {
        lock (_gate)
        {
            if (_held is { Count: < MaxHeldPackets })
            {
                _held.Add((packet.ToArray(), isRtcp, arrival));
            }
            else if (_held is null && _run is { } run)
            {
                if (isRtcp)
                {
                    AddRtcp(run, packet, arrival);
                }
                else
                {
                    AddRtp(run, packet, arrival);
                }

                _news?.TrySetResult();
            }
        }
    }

    private void AddRtp(Run run, ReadOnlySpan<byte> packet, TimeSpan arrival)
    {
        if (RtpHeader.TryRead(packet, out RtpHeader header, out ReadOnlySpan<byte> payload) && header.PayloadType == PayloadType
            && header.Ssrc == (run.Ssrc ?? header.Ssrc) && run.Buffer.Add(header, payload, arrival))
        {
            (run.Ssrc, run.FirstArrival) = (header.Ssrc, run.FirstArrival ?? arrival);
            run.LastHeard = run.LastHeard is null ? null : Now;
            _schedule.NoteArrival(header.Timestamp, arrival);
        }
    }

    private void AddRtcp(Run run, ReadOnlySpan<byte> packet, TimeSpan arrival)
    {
        // In a group, the other listeners' reports and goodbyes come here too; they hold no sender report.
        if (Rtcp.Read(packet) is { Report: { } report } contents && report.Ssrc == (run.Ssrc ?? report.Ssrc))
        {
            _schedule.Report = report;

            // A goodbye before any audio ends the range that was playing before this one.
            run.EndedAt ??= contents.HasBye && run.Ssrc is not null ? arrival : null;
        }
    }

    private void Change(Action change)
    {
        lock (_gate)
        {
            change();
            _news?.TrySetResult();
        }
    }

    /// <summary>What has come of one PLAY.</summary>
    private sealed class Run(PlayedRange range, JitterBuffer buffer)
    {
        public PlayedRange Range => range;

        public JitterBuffer Buffer => buffer;

        public long Position { get; set; } = range.Start;

        public uint? Ssrc { get; set; }

        public TimeSpan? FirstArrival { get; set; }

        /// <summary>Null while the server is paused.</summary>
        public TimeSpan? LastHeard { get; set; } = Now;

        public TimeSpan? EndedAt { get; set; }
    }
}
