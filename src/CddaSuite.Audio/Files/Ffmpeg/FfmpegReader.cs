using System.Globalization;
using CddaSuite.Disc;
using CddaSuite.Storage;

namespace CddaSuite.Audio;

/// <summary>
/// Reads ALAC, WavPack, Monkey's Audio and TTA. ffmpeg does not seek to the sample in all of them, so the first read decodes
/// the whole file into the cache folder.
/// </summary>
internal sealed class FfmpegReader : AudioFileReader
{
    private readonly Container _container;
    private readonly Ffmpeg _ffmpeg;
    private FileStream? _decoded;

    public FfmpegReader(string path, FileStream file, Container container, Ffmpeg ffmpeg)
        : base(path, file)
    {
        (_container, _ffmpeg) = (container, ffmpeg);
        string listing = ffmpeg.ReadText("ffprobe", $"read {path}",
        [
            "-select_streams", "a:0", "-show_entries",
            "stream=codec_name,sample_fmt,sample_rate,channels,bits_per_raw_sample,duration_ts",
            "-of", "default=noprint_wrappers=1", .. Ffmpeg.Input(path, container),
        ]);
        ILookup<string, string> fields = listing.Split('\n', StringSplitOptions.TrimEntries)
            .Select(line => line.Split('=', 2)).ToLookup(pair => pair[0], pair => pair[^1]);
        if (fields["codec_name"].FirstOrDefault() is not ("alac" or "wavpack" or "ape" or "tta") and var codec)
        {
            throw AudioErrors.NotCdAudio(path, codec is null ? "without audio" : $"coded as {codec}");
        }

        int bits = fields["sample_fmt"].FirstOrDefault() is "s16" or "s16p" ? 16 : 32;
        RequireCdAudio(
            (int)(Number("sample_rate") ?? 0), (int)(Number("channels") ?? 0), (int)(Number("bits_per_raw_sample") ?? bits));
        SampleCount = Number("duration_ts") ?? throw AudioErrors.Damaged(path, "it does not state its length");

        long? Number(string name) =>
            long.TryParse(fields[name].FirstOrDefault(), NumberStyles.None, CultureInfo.InvariantCulture, out long value)
                ? value
                : null;
    }

    public override long SampleCount { get; }

    /// <summary>Where the decoded audio is kept until the reader is disposed of.</summary>
    public string SpoolFolder { get; set; } = UserFolders.Cache;

    public override void Dispose()
    {
        _decoded?.Dispose();
        base.Dispose();
    }

    protected override void ReadExactly(long firstSample, Span<byte> destination)
    {
        _decoded ??= Decode();
        _decoded.Position = firstSample * CdAudio.BytesPerSample;
        _decoded.ReadExactly(destination);
    }

    private FileStream Decode()
    {
        string spoolPath = new PendingFile(SpoolFolder).TemporaryPath;
        FileStream? spool = null;
        try
        {
            Directory.CreateDirectory(SpoolFolder);
            spool = new FileStream(spoolPath, FileMode.CreateNew, FileAccess.ReadWrite, FileShare.Delete, bufferSize: 0);

            // The open file lives on without its name, so not even a killed process leaves it behind.
            File.Delete(spoolPath);
            _ffmpeg.Decode(Path, _container, SampleCount, spool.Write);
            (FileStream whole, spool) = spool.Length == SampleCount * CdAudio.BytesPerSample
                ? (spool, (FileStream?)null)
                : throw AudioErrors.Damaged(Path, "it is cut short");
            return whole;
        }
        catch (Exception error) when (FileErrors.IsFileError(error))
        {
            throw FileErrors.Writing(spoolPath, error);
        }
        finally
        {
            spool?.Dispose();
        }
    }
}
