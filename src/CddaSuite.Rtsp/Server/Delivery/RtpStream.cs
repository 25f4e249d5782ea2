using CddaSuite.Disc;

namespace CddaSuite.Rtsp;

/// <summary>Where a stream stands: the next sample, the one to stop before, and the next packet's header.</summary>
internal readonly record struct StreamPoint(long Position, long Stop, RtpHeader Next, bool IsCutShort);

/// <summary>One who receives a stream.</summary>
/// <param name="Link">The way to them; multicast listeners share one.</param>
/// <param name="WantsByeAtStop">Whether a stop short of the media's end calls for a BYE too.</param>
/// <param name="Ended">Called on the pacer's thread, just before the BYE.</param>
internal sealed record Subscriber(RtpLink Link, bool WantsByeAtStop, Action<StreamPoint> Ended);

/// <summary>
/// One position in the audio, sent in real time to its subscribers. A live stream waits for nobody and never
/// breaks its timeline; any other has one subscriber, and waits for them.
/// </summary>
internal sealed class RtpStream(RtpSink sink, long length, bool isLive, Pacer pacer)
{
    private static readonly TimeSpan ReportInterval = TimeSpan.FromSeconds(5);

    private readonly Lock _gate = new();
    private readonly long _length = length;
    private readonly RtpTimeline _timeline = new();
    private readonly List<Subscriber> _subscribers = [];
    private RtpLink[] _links = [];
    private long _stop = length;
    private long _dueTicks;
    private TimeSpan? _byeAt;
    private bool _isPaced;
    private bool _awaitsSeek;
    private bool _isCutShort;

    /// <summary>A visit before this time would do nothing.</summary>
    public TimeSpan DueAt { get => new(Volatile.Read(ref _dueTicks)); private set => Volatile.Write(ref _dueTicks, value.Ticks); }

    public int LinkCount => _links.Length;

    /// <summary>Whether the stream has run to its stop, and has not been moved since.</summary>
    public bool HasEnded { get; private set; }

    public StreamPoint Point
    {
        get
        {
            lock (_gate)
            {
                return new StreamPoint(sink.NextSample, _stop, _timeline.Next, _isCutShort);
            }
        }
    }

    /// <summary>Adds a subscriber. No packet is sent while <paramref name="announce"/> runs, so a reply can go first.</summary>
    public void Join(Subscriber subscriber, Action<StreamPoint> announce)
    {
        lock (_gate)
        {
            if (_subscribers.Count == 0)
            {
                _timeline.Restart(pacer.Clock.Now);
                (_byeAt, DueAt) = (null, TimeSpan.MinValue);
            }

            announce(Point);
            _subscribers.Add(subscriber);
            _links = _links.Contains(subscriber.Link) ? _links : [.. _links, subscriber.Link];
            subscriber.Link.ReportDueAt = TimeSpan.MinValue;
            if (!_isPaced)
            {
                _isPaced = true;
                pacer.Add(this);
            }
        }
    }

    public void Leave(Subscriber subscriber)
    {
        lock (_gate)
        {
            _subscribers.Remove(subscriber);
            if (!_subscribers.Exists(other => other.Link == subscriber.Link))
            {
                _links = Array.FindAll(_links, link => link != subscriber.Link);
            }
        }
    }

    public bool Has(Subscriber subscriber)
    {
        lock (_gate)
        {
            return _subscribers.Contains(subscriber);
        }
    }

    public void Move(long position, long stop)
    {
        lock (_gate)
        {
            sink.Expect(position);
            (_stop, _byeAt, _awaitsSeek, _isCutShort, HasEnded) = (stop, null, true, false, false);
        }
    }

    /// <summary>Ends the stream after the audio that the sink holds, since no more will come.</summary>
    public void CutShort()
    {
        lock (_gate)
        {
            (_stop, _isCutShort) = (Math.Min(_stop, sink.NextSample + sink.Available), true);
        }
    }

    /// <summary>Sends what falls due within <paramref name="lead"/>. False once there is nobody to send to.</summary>
    public bool Visit(TimeSpan lead, PacketBatch batch)
    {
        lock (_gate)
        {
            TimeSpan now = pacer.Clock.Now;
            if (_links.Length > 0 && sink.NextSample < _stop)
            {
                SendAudio(now, lead, batch);
            }
            else if (_links.Length > 0 && now >= (_byeAt ??= now + pacer.ByeDelay))
            {
                End(now);
            }

            return _isPaced = _links.Length > 0;
        }
    }

    private void SendAudio(TimeSpan now, TimeSpan lead, PacketBatch batch)
    {
        if (!isLive && _links[0].IsBacklogged)
        {
            _stop = _isCutShort ? sink.NextSample : _stop;
            return;
        }

        int available = sink.Available;
        long left = _stop - sink.NextSample;
        int ready = available >= left ? (int)left : available - (available % PacketBatch.SamplesPerPacket);
        bool fillsWithSilence = ready == 0 && isLive && _awaitsSeek && _timeline.DueAt is not null;
        if (ready == 0 && !fillsWithSilence)
        {
            return;
        }

        if (_timeline.DueAt is null)
        {
            _timeline.Start(now);
        }

        long duePackets = (CdAudio.ToSamples(now + lead - _timeline.DueAt!.Value) / PacketBatch.SamplesPerPacket) + 1;
        int count =
            (int)Math.Clamp(duePackets * PacketBatch.SamplesPerPacket, 0, fillsWithSilence ? PacketBatch.MaxSamples : ready);
        if (count == 0)
        {
            return;
        }

        Span<byte> audio = batch.Begin(_timeline.Next, count);
        if (fillsWithSilence)
        {
            audio.Clear();
        }
        else
        {
            sink.Take(audio);
            _awaitsSeek = false;
        }

        Deliver(now, batch);
        _timeline.Advance(batch.PacketCount, count);

        // A stream that is behind catches up at about double speed: a burst would overflow the listener's socket.
        DueAt = new TimeSpan(Math.Max(_timeline.DueAt.Value.Ticks, (now + CdAudio.ToTime(count / 2)).Ticks));
    }

    private void Deliver(TimeSpan now, PacketBatch batch)
    {
        Span<byte> report = stackalloc byte[Rtcp.MaxSize];
        foreach (RtpLink link in _links)
        {
            if (isLive && link.IsBacklogged)
            {
                continue;
            }

            if (now >= link.ReportDueAt)
            {
                // RFC 3550 section 6.3.1 varies the interval by half either way, which also spreads the reports out.
                link.ReportDueAt = now + (ReportInterval * (0.5 + Random.Shared.NextDouble()));
                link.SendRtcp(_timeline.WriteReport(report, now, bye: false));
            }

            link.SendRtp(batch);
        }
    }

    private void End(TimeSpan now)
    {
        HasEnded = true;
        foreach (Subscriber subscriber in _subscribers)
        {
            subscriber.Ended(Point);
        }

        if (_isCutShort || _stop == _length || _subscribers[0].WantsByeAtStop)
        {
            ReadOnlySpan<byte> bye = _timeline.WriteReport(stackalloc byte[Rtcp.MaxSize], now, bye: true);
            foreach (RtpLink link in _links)
            {
                link.SendRtcp(bye);
            }

            _timeline.ChangeSsrc();
        }

        _subscribers.Clear();
        _links = [];
    }
}
