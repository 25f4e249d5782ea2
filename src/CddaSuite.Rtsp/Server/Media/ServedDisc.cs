using CddaSuite.Pipeline;

namespace CddaSuite.Rtsp;

/// <summary>A source for as long as it is being served, and every playout that reads it.</summary>
internal sealed class ServedDisc
{
    private const int MaxPlayoutsWithLargeBuffers = 256;
    private static readonly TimeSpan WarningInterval = TimeSpan.FromSeconds(10);

    private readonly HashSet<Playout> _playouts = [];
    private readonly List<Task> _closing = [];
    private readonly StreamMap _wholeDisc;
    private readonly Pacer _pacer;
    private readonly Bus _bus;
    private long _quietUntil = long.MinValue;

    public ServedDisc(CddaBaseSrc source, Pacer pacer, Bus bus)
    {
        (Source, _pacer, _bus) = (source, pacer, bus);
        _wholeDisc = new StreamMap(Open.AudioTracks);
        Live = Add(new Presentation(this, MediaPath.Live, _wholeDisc));
    }

    public CddaBaseSrc Source { get; }

    /// <summary>Read anew each time, since titles may arrive after the disc does.</summary>
    public OpenDisc Open => Source.Disc;

    public Playout Live { get; }

    public bool IsWithdrawn { get; private set; }

    /// <summary>What fits a pooled array of 64 or 32 KiB. Larger buffers save time, but each playout holds two.</summary>
    public int SectorsPerBuffer => _playouts.Count <= MaxPlayoutsWithLargeBuffers ? 27 : 13;

    /// <exception cref="RtspException">The disc has no such audio track.</exception>
    public Presentation Find(MediaPath path) => path.Track is not { } number ? new(this, path, _wholeDisc)
        : Open.Toc.FindTrack(number) is { IsAudio: true } track ? new(this, path, new StreamMap([track]))
        : throw new RtspException(
            RtspStatus.NotFound,
            $"There is no audio track {number}. Choose from {_wholeDisc.Tracks[0].Number} to {_wholeDisc.Tracks[^1].Number}.");

    public Playout Acquire(Presentation presentation) => presentation.Path.IsLive ? Live : Add(presentation);

    public void Release(Playout playout)
    {
        if (playout != Live && _playouts.Remove(playout))
        {
            _closing.RemoveAll(task => task.IsCompleted);
            _closing.Add(playout.CloseAsync());
        }
    }

    /// <summary>Every listener meets the same scratch, so warnings that follow closely on one are left out.</summary>
    public void Warn(WarningMessage warning)
    {
        TimeSpan now = _pacer.Clock.Now;
        long quietUntil = Volatile.Read(ref _quietUntil);
        if (now.Ticks >= quietUntil
            && Interlocked.CompareExchange(ref _quietUntil, (now + WarningInterval).Ticks, quietUntil) == quietUntil)
        {
            _bus.Post(warning);
        }
    }

    /// <summary>Ends every stream at once. The task completes when nothing reads the source any more.</summary>
    public Task WithdrawAsync()
    {
        IsWithdrawn = true;
        _closing.AddRange(_playouts.Select(playout => playout.CloseAsync()));
        _playouts.Clear();
        return Task.WhenAll(_closing);
    }

    private Playout Add(Presentation presentation)
    {
        var playout = new Playout(presentation, _pacer);
        _playouts.Add(playout);
        return playout;
    }
}
