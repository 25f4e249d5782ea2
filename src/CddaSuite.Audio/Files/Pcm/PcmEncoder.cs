using System.Buffers;
using CddaSuite.Disc;

namespace CddaSuite.Audio;

/// <summary>What writing WAV and AIFF have in common.</summary>
internal abstract class PcmEncoder(FileStream file) : IAudioEncoder
{
    /// <summary>Three hours. Sizes in both formats have 32 bits, which many readers take as signed.</summary>
    public const int MaxBytes = 3 * 60 * 60 * CdAudio.SampleRate * CdAudio.BytesPerSample;

    protected FileStream File => file;

    protected int AudioBytes { get; private set; }

    public ValueTask WriteAsync(ReadOnlyMemory<byte> audio, CancellationToken cancellationToken)
    {
        if (audio.Length > MaxBytes - AudioBytes)
        {
            throw new CddaException(ErrorCodes.Unsupported, "A wav or aiff file holds at most 3 hours. Choose flac.");
        }

        Write(audio.Span);
        AudioBytes += audio.Length;
        return default;
    }

    public ValueTask FinishAsync(CancellationToken cancellationToken)
    {
        CompleteHeader();
        file.Dispose();
        return default;
    }

    public bool Verify(string path, AudioDigest written)
    {
        using var reader = AudioFileReader.Open(path);
        var read = new AudioDigest();
        byte[] buffer = ArrayPool<byte>.Shared.Rent(1 << 16);
        while (reader.Read(read.SampleCount, buffer) is > 0 and int length)
        {
            read.Add(buffer.AsSpan(0, length));
        }

        ArrayPool<byte>.Shared.Return(buffer);
        return read.Matches(written);
    }

    public virtual void Dispose() => file.Dispose();

    protected abstract void Write(ReadOnlySpan<byte> audio);

    protected abstract void CompleteHeader();
}
