using System.Runtime.InteropServices;
using System.Runtime.Versioning;
using CddaSuite.Disc;
using NAudio.CoreAudioApi;
using NAudio.Wave;

namespace CddaSuite.Audio;

/// <summary>A Windows output in shared mode. Windows converts the rate if its mixer runs at another.</summary>
[SupportedOSPlatform("windows")]
internal sealed class WasapiDevice : SoundDevice
{
    private readonly Lock _gate = new();
    private readonly AudioClient _client;
    private long _written;
    private bool _started;
    private bool _paused;

    /// <param name="name">Part of the output's name, or null for the default output.</param>
    public WasapiDevice(string? name)
    {
        try
        {
            using var outputs = new MMDeviceEnumerator();
            using MMDevice output = name is null
                ? outputs.GetDefaultAudioEndpoint(DataFlow.Render, Role.Multimedia)
                : Find(outputs, name);
            _client = output.CreateAudioClient();
            _client.Initialize(
                AudioClientShareMode.Shared, AudioClientStreamFlags.AutoConvertPcm | AudioClientStreamFlags.SrcDefaultQuality,
                QueueTime.Ticks, 0, new WaveFormat(CdAudio.SampleRate, 16, CdAudio.Channels), Guid.Empty);
        }
        catch (COMException error)
        {
            _client?.Dispose();
            throw Failed(error);
        }
    }

    public override long Delay
    {
        get
        {
            lock (_gate)
            {
                try
                {
                    return _written == 0 || _client.CurrentPadding == 0 ? 0 : Math.Max(_written - Heard(), 0);
                }
                catch (COMException)
                {
                    // The next write reports it.
                    return 0;
                }
            }
        }
    }

    public override int TryWrite(ReadOnlySpan<byte> audio)
    {
        lock (_gate)
        {
            try
            {
                return _paused ? 0 : Queue(audio) * CdAudio.BytesPerSample;
            }
            catch (COMException error)
            {
                throw Failed(error);
            }
        }
    }

    public override void SetPaused(bool paused) => Control(() =>
    {
        if (_started && paused != _paused)
        {
            (paused ? (Action)_client.Stop : _client.Start)();
        }

        _paused = paused;
    });

    public override void Clear() => Control(Rewind);

    public override async ValueTask DrainAsync(CancellationToken cancellationToken)
    {
        Control(Start);
        while (Delay > 0)
        {
            await WaitForRoomAsync(cancellationToken).ConfigureAwait(false);
        }

        // The last period has left the queue, but not yet the mixer.
        await Task.Delay(QueueTime / 2, cancellationToken).ConfigureAwait(false);
    }

    public override void Dispose()
    {
        lock (_gate)
        {
            _written = 0;
            _client.Dispose();
        }
    }

    private static MMDevice Find(MMDeviceEnumerator outputs, string name)
    {
        MMDevice[] all = [.. outputs.EnumerateAudioEndPoints(DataFlow.Render, DeviceState.Active)];
        return Array.Find(all, output => output.FriendlyName.Contains(name, StringComparison.OrdinalIgnoreCase))
            ?? throw new CddaException(
                ErrorCodes.NotFound,
                $"No sound device is called '{name}'. There are: {string.Join("; ", all.Select(output => output.FriendlyName))}.");
    }

    private static CddaException Failed(COMException error) => new(
        ErrorCodes.NotFound,
        $"Cannot play: the sound device is missing or has gone (0x{error.HResult:X8}). Connect one, or play to a file.",
        error);

    private long Heard()
    {
        _client.AudioClockClient.GetPosition(out ulong position, out _);
        return (long)((UInt128)position * CdAudio.SampleRate / _client.AudioClockClient.Frequency);
    }

    private unsafe int Queue(ReadOnlySpan<byte> audio)
    {
        if (_started && _client.CurrentPadding == 0)
        {
            // It has run dry, and its clock no longer counts what was written.
            Rewind();
        }

        int room = _client.BufferSize - _client.CurrentPadding, count = Math.Min(room, audio.Length / CdAudio.BytesPerSample);
        if (count > 0)
        {
            int length = count * CdAudio.BytesPerSample;
            audio[..length].CopyTo(new Span<byte>((void*)_client.AudioRenderClient.GetBuffer(count), length));
            _client.AudioRenderClient.ReleaseBuffer(count, AudioClientBufferFlags.None);
            _written += count;
        }

        if (count == room)
        {
            Start();
        }

        return count;
    }

    private void Start()
    {
        if (!_started && !_paused)
        {
            _client.Start();
        }

        _started = true;
    }

    private void Rewind()
    {
        _client.Stop();
        _client.Reset();
        (_written, _started) = (0, false);
    }

    private void Control(Action change)
    {
        lock (_gate)
        {
            try
            {
                change();
            }
            catch (COMException)
            {
                // The device has gone, which the next write reports.
            }
        }
    }
}
