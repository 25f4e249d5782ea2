using System.Runtime.InteropServices;
using CddaSuite.Disc;
using CddaSuite.Pipeline;

namespace CddaSuite.Audio;

/// <summary>
/// Has each sample heard at its instant on a clock. It jumps to the right place once, under a fade, and from then on holds it
/// by resampling.
/// </summary>
internal sealed class ScheduledPlayer(SoundDevice device)
{
    private const int FadeSamples = 220;
    private const double JumpSeconds = 0.02;
    private const double SureJumpSeconds = 0.25;
    private const int ReadingsToJump = 25;

    /// <summary>No server's latency is longer, so a longer wait is a wrong timestamp.</summary>
    private const double MaxWaitSeconds = 15;

    /// <summary>A device that takes this many tenths of a second at once is a file or a null device, and keeps no time.</summary>
    private const int MaxPrimingWrites = 20;

    private static readonly byte[] Silence = new byte[CdAudio.SampleRate / 10 * CdAudio.BytesPerSample];

    private readonly DriftServo _servo = new();
    private FineResampler? _resampler;
    private int _farReadings;
    private int _fadedIn;
    private bool _keepsNoTime;

    /// <summary>Forgets its place, after the device's queue has been cleared.</summary>
    public void Reset() => _resampler = null;

    /// <summary>Queues audio, and returns false if all of it was too late to play.</summary>
    public async ValueTask<bool> PlayAsync(
        ReadOnlyMemory<byte> audio, TimeSpan instant, PipelineClock clock, CancellationToken cancellationToken)
    {
        if (device.Delay == 0 && !_keepsNoTime)
        {
            Reset();
            _keepsNoTime = !Prime();
        }

        double lateness = (clock.Now - instant).TotalSeconds + ((device.Delay + (_resampler?.Held ?? 0)) / CdAudio.SampleRate);
        if (_keepsNoTime || lateness < -MaxWaitSeconds)
        {
            await device.WriteAsync(audio, cancellationToken).ConfigureAwait(false);
            return true;
        }

        if (_resampler is null)
        {
            long lateBytes = (long)Math.Round(Math.Min(lateness, MaxWaitSeconds) * CdAudio.SampleRate) * CdAudio.BytesPerSample;
            if (lateBytes >= audio.Length)
            {
                return false;
            }

            for (long early = -lateBytes; early > 0; early -= Silence.Length)
            {
                await device.WriteAsync(Silence.AsMemory(0, (int)Math.Min(early, Silence.Length)), cancellationToken)
                    .ConfigureAwait(false);
            }

            audio = audio[(int)Math.Max(lateBytes, 0)..];
            (_resampler, _fadedIn, _farReadings, lateness) = (new FineResampler(), 0, 0, 0);
            _servo.Realigned();
        }

        await device.WriteAsync(Resample(_resampler, audio.Span, lateness), cancellationToken).ConfigureAwait(false);
        return true;
    }

    // A device's delay means nothing until it runs, and it runs once it is full. Recovering from running dry also takes a write.
    private bool Prime()
    {
        device.TryWrite(Silence.AsSpan(0, CdAudio.BytesPerSample));
        return Enumerable.Range(0, MaxPrimingWrites).Any(_ => device.TryWrite(Silence) < Silence.Length);
    }

    private Memory<byte> Resample(FineResampler resampler, ReadOnlySpan<byte> audio, double lateness)
    {
        double seconds = (double)audio.Length / CdAudio.BytesPerSample / CdAudio.SampleRate;
        Memory<byte> output = resampler.Process(audio, _servo.Update(lateness, seconds));
        Span<short> values = MemoryMarshal.Cast<byte, short>(output.Span);
        for (int index = 0; index < values.Length && _fadedIn < FadeSamples * CdAudio.Channels; index++)
        {
            values[index] = (short)(values[index] * (_fadedIn++ / CdAudio.Channels) / FadeSamples);
        }

        _farReadings = Math.Abs(lateness) > JumpSeconds ? _farReadings + 1 : 0;
        if (_farReadings >= ReadingsToJump || Math.Abs(lateness) > SureJumpSeconds)
        {
            for (int index = 0; index < values.Length; index++)
            {
                values[index] = (short)((long)values[index] * (values.Length - index) / values.Length);
            }

            Reset();
        }

        return output;
    }
}
