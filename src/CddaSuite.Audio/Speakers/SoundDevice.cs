using CddaSuite.Disc;

namespace CddaSuite.Audio;

/// <summary>
/// An open sound card, with a queue that it plays at its own crystal's pace. It starts when the queue is first full, and again
/// so after running dry. Its members may be called from any thread.
/// </summary>
internal abstract class SoundDevice : IDisposable
{
    /// <summary>The queue's length: enough to ride out a busy machine, and well inside the latency that rooms play at.</summary>
    protected static readonly TimeSpan QueueTime = TimeSpan.FromMilliseconds(200);

    /// <summary>How many samples will be heard before one that is written now, converter and sound server included.</summary>
    public abstract long Delay { get; }

    public static SoundDevice Open(string? name) =>
        OperatingSystem.IsLinux() ? new AlsaDevice(name ?? "default")
        : OperatingSystem.IsWindows() ? new WasapiDevice(name)
        : throw new CddaException(
            ErrorCodes.Unsupported, "Speakers are not supported on this system. Send the audio to a file or pipe.");

    /// <summary>Queues as many whole samples as there is room for, and returns their length in bytes.</summary>
    public abstract int TryWrite(ReadOnlySpan<byte> audio);

    /// <summary>Holds the queue where it is. A device that cannot do so plays it out.</summary>
    public abstract void SetPaused(bool paused);

    public abstract void Clear();

    /// <summary>Plays what is queued, however little, and waits until it has been heard.</summary>
    public abstract ValueTask DrainAsync(CancellationToken cancellationToken);

    public abstract void Dispose();

    public async ValueTask WriteAsync(ReadOnlyMemory<byte> audio, CancellationToken cancellationToken)
    {
        while (!(audio = audio[TryWrite(audio.Span)..]).IsEmpty)
        {
            await WaitForRoomAsync(cancellationToken).ConfigureAwait(false);
        }
    }

    protected virtual Task WaitForRoomAsync(CancellationToken cancellationToken) => Task.Delay(QueueTime / 10, cancellationToken);
}
