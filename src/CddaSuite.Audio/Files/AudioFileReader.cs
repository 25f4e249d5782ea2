using CddaSuite.Disc;
using CddaSuite.Storage;

namespace CddaSuite.Audio;

/// <summary>A lossless file of CD audio, read at any position and from any thread.</summary>
internal abstract class AudioFileReader(string path, FileStream file) : IDisposable
{
    /// <summary>A day of audio.</summary>
    public const long MaxSamples = 24L * 60 * 60 * CdAudio.SampleRate;

    private readonly Lock _reading = new();
    private readonly Lazy<FileTags> _tags = new(() => ReadTags(path));

    /// <summary>The usual extensions of the files that can be read.</summary>
    public static IReadOnlyList<string> Extensions { get; } = [".flac", ".wav", ".aiff", ".aif", ".m4a", ".wv", ".ape", ".tta"];

    public string Path => path;

    public abstract long SampleCount { get; }

    /// <summary>Empty if they cannot be read: broken tags are no reason to refuse the audio.</summary>
    public TagList Tags => _tags.Value.Tags;

    public CoverImage? Cover => _tags.Value.Cover;

    /// <summary>FLAC's binary cue sheet. One stored as text is the tag <c>cuesheet</c>.</summary>
    public virtual FlacCueSheet? CueSheet => null;

    /// <summary>Opens a file by its content, whatever its name.</summary>
    public static AudioFileReader Open(string path, Ffmpeg? ffmpeg = null)
    {
        FileStream? file = null;
        try
        {
            file = Containers.OpenFile(path, FileAccess.Read);
            AudioFileReader reader = Containers.Identify(file, path) switch
            {
                (Container.Flac, long start) => new FlacReader(path, file, start),
                (Container.Wav, _) => new WaveReader(path, file),
                (Container.Aiff, _) => new AiffReader(path, file),
                (Container.Mpeg or Container.Ogg, _) => throw AudioErrors.NotCdAudio(path, "an MP3 or Ogg file"),
                (var other, _) => new FfmpegReader(path, file, other, ffmpeg ?? Ffmpeg.Installed),
            };
            file = reader.SampleCount <= MaxSamples
                ? null
                : throw AudioErrors.Damaged(path, "it claims to last more than 24 hours");
            return reader;
        }
        catch (Exception error) when (FileErrors.IsFileError(error))
        {
            throw FileErrors.Reading(path, error);
        }
        finally
        {
            file?.Dispose();
        }
    }

    /// <summary>
    /// Fills <paramref name="destination"/> with whole samples, unless the audio ends first. Returns the bytes read.
    /// </summary>
    public int Read(long firstSample, Span<byte> destination)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(firstSample);
        int length =
            (int)Math.Clamp(SampleCount - firstSample, 0, destination.Length / CdAudio.BytesPerSample) * CdAudio.BytesPerSample;
        try
        {
            lock (_reading)
            {
                if (length > 0)
                {
                    ReadExactly(firstSample, destination[..length]);
                }
            }
        }
        catch (Exception error) when (FileErrors.IsFileError(error))
        {
            throw FileErrors.Reading(path, error);
        }

        return length;
    }

    public virtual void Dispose() => file.Dispose();

    /// <summary>Called by one thread at a time, for audio that the file claims to hold.</summary>
    protected abstract void ReadExactly(long firstSample, Span<byte> destination);

    protected void RequireCdAudio(int sampleRate, int channels, int bitsPerSample)
    {
        if ((sampleRate, channels, bitsPerSample) != (CdAudio.SampleRate, CdAudio.Channels, 16))
        {
            throw AudioErrors.NotCdAudio(
                path, $"{sampleRate} Hz, {channels} channel{(channels == 1 ? "" : "s")}, {bitsPerSample} bits");
        }
    }

    private static FileTags ReadTags(string path)
    {
        try
        {
            return TagReader.Read(path);
        }
        catch (CddaException)
        {
            return new FileTags(TagList.Empty, null);
        }
    }
}
