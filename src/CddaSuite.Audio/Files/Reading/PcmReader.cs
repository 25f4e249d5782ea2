using CddaSuite.Disc;
using NAudio.Wave;

namespace CddaSuite.Audio;

/// <summary>Reads WAV (RF64 too) and AIFF.</summary>
internal sealed class PcmReader : AudioFileReader
{
    private readonly WaveStream _audio;

    public PcmReader(string path, FileStream file, FileFormat format)
        : base(path, file)
    {
        try
        {
            _audio = format == FileFormat.Wav ? new WaveFileReader(file) : new AiffFileReader(file);
        }
        catch (Exception error) when (AudioErrors.IsParserFailure(error))
        {
            throw AudioErrors.Damaged(path, $"its header is malformed ({error.Message.TrimEnd('.')})", error);
        }

        WaveFormat found = _audio.WaveFormat;
        RequireCdAudio(found.SampleRate, found.Channels, found.BitsPerSample);
        if (found.Encoding is not (WaveFormatEncoding.Pcm or WaveFormatEncoding.Extensible) || found.BlockAlign != CdAudio.BytesPerSample)
        {
            throw AudioErrors.NotCdAudio(path, "not plain PCM");
        }

        SampleCount = Math.Max(0, _audio.Length / CdAudio.BytesPerSample);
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
