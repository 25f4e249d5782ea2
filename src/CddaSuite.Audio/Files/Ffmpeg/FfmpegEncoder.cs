using CddaSuite.Disc;

namespace CddaSuite.Audio;

/// <summary>Pipes audio to ffmpeg. It writes to the file itself, since it must seek back to record the gapless length.</summary>
internal sealed class FfmpegEncoder : IAudioEncoder
{
    private const int AacFrameSamples = 1024;

    // Resampling for Opus rounds the length, and some versions of ffmpeg decode AAC and Vorbis to the end of their last frame.
    private const int LossyLengthTolerance = 2 * AacFrameSamples;

    private readonly FileFormat _format;
    private readonly FfmpegCodec _codec;
    private readonly Ffmpeg _ffmpeg;
    private readonly FfmpegProcess _process;

    public FfmpegEncoder(FileStream file, FileFormat format, EncodingOptions options)
    {
        (_format, _ffmpeg) = (format, options.Ffmpeg);
        _codec = FfmpegCodec.For(format) ?? throw new ArgumentOutOfRangeException(nameof(format));
        file.Dispose();
        string[] quality = options.BitRate is { } rate && !format.IsLossless() ? ["-b:a", $"{rate}k"] : _codec.Quality;
        _process = _ffmpeg.Start("ffmpeg", $"write {format.Name()} files in {Path.GetDirectoryName(file.Name)}",
        [
            "-xerror", "-f", "s16le", "-ar", "44100", "-ac", "2", "-i", "pipe:0",
            "-c:a", _codec.Encoder, .. quality, .. _codec.Muxer, "-y", "file:" + file.Name,
        ]);
    }

    /// <summary>Apple's players, and many after them, trim AAC by this tag rather than by the edit list.</summary>
    public TagList OwnTags(long sampleCount) => _format == FileFormat.Aac
        ? TagList.Empty.With(
            AppleTagStore.GaplessName,
            $" 00000000 {AacFrameSamples:X8} {-sampleCount & (AacFrameSamples - 1):X8} {sampleCount:X16}"
                + string.Concat(Enumerable.Repeat(" 00000000", 8)))
        : TagList.Empty;

    public ValueTask WriteAsync(ReadOnlyMemory<byte> audio, CancellationToken cancellationToken) =>
        _process.WriteAsync(audio, cancellationToken);

    public async ValueTask FinishAsync(CancellationToken cancellationToken)
    {
        await _process.FinishAsync(cancellationToken).ConfigureAwait(false);
        Dispose();
    }

    public bool Verify(string path, AudioDigest written)
    {
        var decoded = new AudioDigest();
        _ffmpeg.Decode(path, _codec.Container, written.SampleCount + LossyLengthTolerance, decoded.Add);
        return _format.IsLossless()
            ? decoded.Matches(written)
            : decoded.SampleCount >= written.SampleCount - LossyLengthTolerance;
    }

    public void Dispose() => _process.Dispose();
}
