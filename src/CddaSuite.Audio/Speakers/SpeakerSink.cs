using CddaSuite.Disc;
using CddaSuite.Pipeline;

namespace CddaSuite.Audio;

/// <summary>
/// Plays through ALSA on Linux and WASAPI on Windows. A disc's samples reach the device unchanged; a live stream's are each
/// heard at their instant on the pipeline's clock.
/// </summary>
public sealed class SpeakerSink : Sink
{
    private const int LateSamplesToWarn = 3 * CdAudio.SampleRate;

    private volatile SoundDevice? _device;
    private ScheduledPlayer? _player;
    private long _segmentStart;
    private long _lateSamples;
    private TimeSpan? _lateSince;

    /// <summary>An ALSA PCM name, or part of a Windows output's name; null for the default.</summary>
    public string? Device { get; init; }

    /// <summary>Delay beyond what the device reports, such as an amplifier's. Live audio is sent that much earlier.</summary>
    public TimeSpan ExtraDelay { get; init; }

    /// <inheritdoc/>
    protected internal override object? Answer(Query query) => (query, _device) switch
    {
        (LatencyQuery, { } device) => CdAudio.ToTime(device.Delay) + ExtraDelay,
        (PositionQuery position, { } device) when base.Answer(new PositionQuery(Format.Sample)) is long written =>
            base.Answer(new ConvertQuery(
                Position.Sample(Math.Max(written - device.Delay, Math.Min(written, _segmentStart))), position.Format)),
        _ => base.Answer(query),
    };

    /// <inheritdoc/>
    protected override ValueTask OnStateChangeAsync(State previous, State current, CancellationToken cancellationToken)
    {
        switch (previous, current)
        {
            case (State.Ready, State.Paused):
                _device = SoundDevice.Open(Device);
                _player = new ScheduledPlayer(_device);
                break;
            case (State.Paused, State.Ready):
                Interlocked.Exchange(ref _device, null)?.Dispose();
                break;
            case (State.Playing, _) or (_, State.Playing):
                _device?.SetPaused(current != State.Playing);
                break;
        }

        return default;
    }

    /// <inheritdoc/>
    protected override async ValueTask RenderAsync(AudioBuffer buffer, CancellationToken cancellationToken)
    {
        if (buffer.PlayAt is not { } instant)
        {
            await _device!.WriteAsync(buffer.Data, cancellationToken).ConfigureAwait(false);
        }
        else if (await _player!.PlayAsync(buffer.Data, instant - ExtraDelay, Pipeline!.Clock, cancellationToken)
            .ConfigureAwait(false))
        {
            (_lateSamples, _lateSince) = (0, null);
        }
        else
        {
            NoteLate(buffer, Pipeline.Clock.Now);
        }
    }

    /// <inheritdoc/>
    protected override ValueTask OnEventAsync(StreamEvent streamEvent, CancellationToken cancellationToken)
    {
        switch (streamEvent)
        {
            case FlushEvent:
                _device!.Clear();
                _player!.Reset();
                break;
            case SegmentEvent segment:
                _segmentStart = segment.Segment.Start;
                break;
            case EndOfStreamEvent:
                return _device!.DrainAsync(cancellationToken);
        }

        return default;
    }

    // Catching up after a pause drops much audio in no time; only lateness that lasts deserves a word.
    private void NoteLate(AudioBuffer buffer, TimeSpan now)
    {
        _lateSince ??= now;
        _lateSamples += buffer.SampleCount;
        if (_lateSamples >= LateSamplesToWarn && now - _lateSince >= CdAudio.ToTime(LateSamplesToWarn))
        {
            Post(new WarningMessage("The audio arrives too late to be played in step. Raise the latency in every room."));
            _lateSamples = long.MinValue;
        }
    }
}
