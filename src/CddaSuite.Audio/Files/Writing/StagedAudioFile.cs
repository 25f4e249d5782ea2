using CddaSuite.Disc;
using CddaSuite.Storage;

namespace CddaSuite.Audio;

/// <summary>
/// An audio file that is written now under a temporary name, and tagged and named later, when titles and album gain are
/// known. Disposing of it uncommitted removes it.
/// </summary>
internal sealed class StagedAudioFile : IDisposable
{
    private readonly PendingFile _pending;
    private readonly IAudioEncoder _encoder;
    private readonly AudioDigest _written = new();
    private readonly string _description;
    private bool _isFinished;

    /// <summary>Starts a file in <paramref name="folder"/>, which must be on the file system of the final path.</summary>
    public StagedAudioFile(string folder, FileFormat format, EncodingOptions? options = null)
    {
        (Format, _pending, _description) = (format, new PendingFile(folder), $"{format.Name()} files in {folder}");
        options ??= new EncodingOptions();
        FileStream? file = null;
        try
        {
            file = _pending.Create();
            _encoder = format switch
            {
                FileFormat.Flac => new FlacEncoder(file, options),
                FileFormat.Wav => new WaveEncoder(file),
                FileFormat.Aiff => new AiffEncoder(file),
                _ => new FfmpegEncoder(file, format, options),
            };
        }
        catch (Exception error)
        {
            file?.Dispose();
            _pending.Dispose();
            if (FileErrors.IsFileError(error))
            {
                throw FileErrors.Writing(_description, error);
            }

            throw;
        }
    }

    public FileFormat Format { get; }

    public long SampleCount => _written.SampleCount;

    /// <summary>Of the audio that went in.</summary>
    public uint Crc32 => _written.Crc32;

    /// <summary>Adds whole samples.</summary>
    public async ValueTask WriteAsync(ReadOnlyMemory<byte> audio, CancellationToken cancellationToken)
    {
        if (_isFinished || audio.Length % CdAudio.BytesPerSample != 0)
        {
            throw new InvalidOperationException("Only whole samples can be written, and only until the file is finished.");
        }

        try
        {
            _written.Add(audio.Span);
            await _encoder.WriteAsync(audio, cancellationToken).ConfigureAwait(false);
        }
        catch (Exception error) when (FileErrors.IsFileError(error))
        {
            throw FileErrors.Writing(_description, error);
        }
    }

    public async ValueTask FinishAsync(CancellationToken cancellationToken)
    {
        try
        {
            await _encoder.FinishAsync(cancellationToken).ConfigureAwait(false);
            _isFinished = true;
        }
        catch (Exception error) when (FileErrors.IsFileError(error))
        {
            throw FileErrors.Writing(_description, error);
        }
    }

    /// <summary>Tags the finished file, checks its audio after that last change, and only then gives it its name.</summary>
    public void Commit(string path, TagList tags, CoverImage? cover, bool overwrite)
    {
        if (!_isFinished)
        {
            throw new InvalidOperationException("The audio is not finished.");
        }

        try
        {
            TagWriter.Write(_pending.TemporaryPath, path, tags.With(_encoder.OwnTags(SampleCount)), cover);
            if (!_encoder.Verify(_pending.TemporaryPath, _written))
            {
                throw AudioErrors.NotAsWritten(path);
            }
        }
        catch (Exception error) when (FileErrors.IsFileError(error))
        {
            throw FileErrors.Writing(path, error);
        }
        catch (CddaException error) when (error.Code == ErrorCodes.InvalidData)
        {
            throw AudioErrors.NotAsWritten(path);
        }

        _pending.Commit(path, overwrite);
    }

    public void Dispose()
    {
        _encoder.Dispose();
        _pending.Dispose();
    }
}
