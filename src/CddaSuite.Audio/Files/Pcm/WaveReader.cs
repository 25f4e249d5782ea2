using CddaSuite.Disc;
using NAudio.Wave;

namespace CddaSuite.Audio;

/// <summary>Reads WAV and RF64.</summary>
internal sealed class WaveReader : AudioFileReader
{
    private readonly WaveFileReader _audio;

    public WaveReader(string path, FileStream file)
        : base(path, file)
    {
        // NAudio would take a file that is cut short for a shorter one.
        SampleCount = new ChunkList(file, path).Audio.Size / CdAudio.BytesPerSample;
        try
        {
            _audio = new WaveFileReader(file);
        }
        catch (Exception error) when (AudioErrors.IsParserFailure(error))
        {
            throw AudioErrors.Damaged(path, $"its header is malformed ({error.Message.TrimEnd('.')})", error);
        }

        WaveFormat found = _audio.WaveFormat;
        RequireCdAudio(found.SampleRate, found.Channels, found.BitsPerSample);
        if (found.Encoding is not (WaveFormatEncoding.Pcm or WaveFormatEncoding.Extensible)
            || found.BlockAlign != CdAudio.BytesPerSample)
        {
            throw AudioErrors.NotCdAudio(path, "not plain PCM");
        }
    }

    public override long SampleCount { get; }

    public override void Dispose()
    {
        _audio.Dispose();
        base.Dispose();
    }

    protected override void ReadExactly(long firstSample, Span<byte> destination)
    {
        _audio.Position = firstSample * CdAudio.BytesPerSample;
        if (_audio.Read(destination) < destination.Length)
        {
            throw AudioErrors.Damaged(Path, "it is cut short");
        }
    }
}
