using System.Buffers;
using CddaSuite.Disc;
using CddaSuite.Storage;
using NAudio.Wave;

namespace CddaSuite.Audio;

/// <summary>Writes WAV and AIFF.</summary>
internal sealed class PcmEncoder(FileStream file, FileFormat format) : IAudioEncoder
{
    /// <summary>Three hours. Sizes in both formats have 32 bits, which many readers take as signed.</summary>
    public const long MaxBytes = 3L * 60 * 60 * CdAudio.SampleRate * CdAudio.BytesPerSample;

    private static readonly WaveFormat CdFormat = new(CdAudio.SampleRate, 16, CdAudio.Channels);

    private readonly Stream _writer = format == FileFormat.Wav ? new WaveFileWriter(file, CdFormat) : new AiffFileWriter(file, CdFormat);

    public ValueTask WriteAsync(ReadOnlyMemory<byte> audio, CancellationToken cancellationToken)
    {
        if (_writer.Length + audio.Length > MaxBytes)
        {
            throw new CddaException(ErrorCodes.Unsupported, $"A {format.Name()} file holds at most 3 hours. Choose flac.");
        }

        _writer.Write(audio.Span);
        return default;
    }

    public ValueTask FinishAsync(CancellationToken cancellationToken)
    {
        _writer.Dispose();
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

    public void Dispose()
    {
        try
        {
            _writer.Dispose();
        }
        catch (Exception error) when (FileErrors.IsFileError(error))
        {
            // The writer tried to complete the header of a file that is being thrown away.
        }

        file.Dispose();
    }
}
