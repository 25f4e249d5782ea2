using System.Runtime.Versioning;
using CddaSuite.Disc;

namespace CddaSuite.Audio;

/// <summary>An ALSA PCM, which on a desktop is usually the way into PipeWire or PulseAudio.</summary>
[SupportedOSPlatform("linux")]
internal sealed class AlsaDevice : SoundDevice
{
    private readonly Lock _gate = new();
    private readonly string _name;
    private readonly Alsa.PcmHandle _pcm;
    private bool _paused;

    public AlsaDevice(string name)
    {
        _name = name;
        nint handler;
        try
        {
            handler = Alsa.Silence();
        }
        catch (DllNotFoundException error)
        {
            throw new CddaException(
                ErrorCodes.NotFound, "Cannot play: the ALSA library is missing. Install libasound2 (or alsa-lib).", error);
        }

        int result = Alsa.Open(out _pcm, name, Alsa.StreamPlayback, Alsa.OpenNonBlocking);
        if (result >= 0)
        {
            result = Alsa.SetParameters(
                _pcm, Alsa.FormatS16LE, Alsa.AccessReadWriteInterleaved, CdAudio.Channels, CdAudio.SampleRate,
                softResample: 1, (uint)QueueTime.TotalMicroseconds);
        }

        Alsa.SetThreadErrorHandler(handler);
        if (result < 0)
        {
            _pcm.Dispose();
            throw Failed(result);
        }
    }

    public override long Delay
    {
        get
        {
            lock (_gate)
            {
                return !_pcm.IsClosed && Alsa.GetDelay(_pcm, out nint frames) == 0 ? Math.Max(frames, 0) : 0;
            }
        }
    }

    public override int TryWrite(ReadOnlySpan<byte> audio)
    {
        lock (_gate)
        {
            int result = _paused ? 0 : (int)Alsa.WriteInterleaved(_pcm, audio, (nuint)(audio.Length / CdAudio.BytesPerSample));

            // Running dry and a suspended machine are mended here; anything else is the device going away.
            return result >= 0 ? result * CdAudio.BytesPerSample
                : result == -Alsa.Eagain || Alsa.Recover(_pcm, result, silent: 1) == 0 ? 0
                : throw Failed(result);
        }
    }

    public override void SetPaused(bool paused)
    {
        lock (_gate)
        {
            // This fails, harmlessly, if the device is not running or cannot pause.
            _ = Alsa.Pause(_pcm, paused ? 1 : 0);
            _paused = paused;
        }
    }

    public override void Clear()
    {
        lock (_gate)
        {
            _ = Alsa.Drop(_pcm);
            _ = Alsa.Prepare(_pcm);
        }
    }

    // Plugins disagree on what draining without blocking means, so this blocks, for the length of the queue at most.
    public override ValueTask DrainAsync(CancellationToken cancellationToken)
    {
        lock (_gate)
        {
            _ = Alsa.SetNonBlocking(_pcm, 0);
            _ = Alsa.Drain(_pcm);
            _ = Alsa.SetNonBlocking(_pcm, 1);
            _ = Alsa.Prepare(_pcm);
            return default;
        }
    }

    public override void Dispose()
    {
        lock (_gate)
        {
            _pcm.Dispose();
        }
    }

    private CddaException Failed(int error)
    {
        (string code, string remedy) = -error switch
        {
            Alsa.Ebusy => (ErrorCodes.Busy, "Close the program that holds it, or play through 'default'."),
            Alsa.Eacces => (ErrorCodes.PermissionDenied, "Join the group 'audio' and log in again."),
            _ => (ErrorCodes.NotFound, "Choose one that 'aplay -L' lists, or send the audio to a file or pipe."),
        };
        return new CddaException(code, $"Cannot play on the sound device '{_name}': {Alsa.Explain(error)}. {remedy}");
    }
}
