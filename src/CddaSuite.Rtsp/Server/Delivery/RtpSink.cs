using CddaSuite.Disc;
using CddaSuite.Pipeline;

namespace CddaSuite.Rtsp;

/// <summary>
/// Holds a pipeline's audio until the pacer takes it. A buffer is judged by its position alone, so one that was on
/// its way during a seek is either dropped or happens to be the right audio.
/// </summary>
internal sealed class RtpSink : Sink
{
    private readonly Lock _gate = new();
    private readonly byte[] _ring = new byte[PacketBatch.MaxSamples * CdAudio.BytesPerSample];
    private long _taken;
    private long _filled;
    private AudioBuffer? _waiting;
    private TaskCompletionSource? _consumed;

    /// <summary>The next sample that <see cref="Take"/> gives.</summary>
    public long NextSample => Volatile.Read(ref _taken);

    /// <summary>How many samples can be taken now; never more than one batch.</summary>
    public int Available
    {
        get
        {
            lock (_gate)
            {
                return (int)(_filled - _taken);
            }
        }
    }

    protected override int QueueLength => 1;

    /// <summary>Forgets what is held and waits for audio from another place. Seek the source after this.</summary>
    public void Expect(long position)
    {
        lock (_gate)
        {
            _taken = _filled = position;
            Refill();
        }
    }

    public void Take(Span<byte> destination)
    {
        lock (_gate)
        {
            Span<byte> untilWrap = RingFrom(_taken);
            int first = Math.Min(untilWrap.Length, destination.Length);
            untilWrap[..first].CopyTo(destination);
            _ring.AsSpan(0, destination.Length - first).CopyTo(destination[first..]);
            _taken += destination.Length / CdAudio.BytesPerSample;
            Refill();
        }
    }

    protected override async ValueTask RenderAsync(AudioBuffer buffer, CancellationToken cancellationToken)
    {
        var consumed = new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously);
        lock (_gate)
        {
            (_waiting, _consumed) = (buffer, consumed);
            Refill();
        }

        using (cancellationToken.UnsafeRegister(static sink => ((RtpSink)sink!).Abandon(), this))
        {
            await consumed.Task.ConfigureAwait(false);
        }
    }

    private Span<byte> RingFrom(long position) => _ring.AsSpan((int)(position % PacketBatch.MaxSamples) * CdAudio.BytesPerSample);

    private void Refill()
    {
        while (_waiting is { } buffer)
        {
            if (_filled < buffer.Position || _filled >= buffer.Position + buffer.SampleCount)
            {
                Release();
                return;
            }

            Span<byte> untilWrap = RingFrom(_filled);
            ReadOnlySpan<byte> rest = buffer.Data.Span[((int)(_filled - buffer.Position) * CdAudio.BytesPerSample)..];
            int room = _ring.Length - ((int)(_filled - _taken) * CdAudio.BytesPerSample);
            if (room == 0)
            {
                return;
            }

            int length = Math.Min(room, Math.Min(untilWrap.Length, rest.Length));
            rest[..length].CopyTo(untilWrap);
            _filled += length / CdAudio.BytesPerSample;
        }
    }

    private void Abandon()
    {
        lock (_gate)
        {
            Release();
        }
    }

    private void Release()
    {
        _waiting = null;
        _consumed?.TrySetResult();
    }
}
