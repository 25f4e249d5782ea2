using CddaSuite.Disc;
using CddaSuite.Pipeline;
using CddaSuite.Storage;

namespace CddaSuite.Audio;

/// <summary>
/// Writes the stream to a tagged audio file. The file appears at the end of the stream, once it has been decoded and compared
/// with what was sent; a pipeline that stops sooner leaves nothing. A flushing seek starts the file again.
/// </summary>
/// <param name="path">Where the file goes. Missing folders are made.</param>
/// <param name="format">The kind of file.</param>
public sealed class FileSink(string path, FileFormat format) : Sink
{
    private readonly CoverImage? _cover;
    private readonly HashSet<TagList> _trackTags = [];
    private TagList _discTags = TagList.Empty, _currentTrackTags = TagList.Empty;
    private long? _expectedSamples;
    private StagedAudioFile? _file;

    /// <summary>Takes the format from the extension; <c>.m4a</c> means AAC.</summary>
    public FileSink(string path)
        : this(path, FileFormats.Parse(System.IO.Path.GetExtension(path)))
    {
    }

    /// <summary>The file's full path.</summary>
    public string Path { get; } = System.IO.Path.GetFullPath(path);

    /// <summary>The kind of file.</summary>
    public FileFormat Format => format;

    /// <summary>Whether an existing file may be replaced.</summary>
    public bool Overwrite { get; init; }

    /// <summary>Tags that add to or replace the stream's: the disc's, and the track's if the file holds just one.</summary>
    public TagList Tags { get; init; } = TagList.Empty;

    /// <summary>A JPEG, PNG, GIF or WebP image to embed as the front cover, or empty.</summary>
    public ReadOnlyMemory<byte> Cover
    {
        get => _cover?.Data ?? default;
        init => _cover = value.IsEmpty ? null : CoverImage.TryCreate(value)
            ?? throw new ArgumentException("A cover must be a JPEG, PNG, GIF or WebP image of at most 16 MB.", nameof(value));
    }

    /// <inheritdoc/>
    protected override ValueTask OnStateChangeAsync(State previous, State current, CancellationToken cancellationToken)
    {
        if ((previous, current) is (State.Ready, State.Paused))
        {
            SpecialFile.RefuseToReplace(Path);
            if (!Overwrite && System.IO.Path.Exists(Path))
            {
                throw FileErrors.Exists(Path);
            }

            FileFormats.Check([format]);
        }
        else if (current == State.Ready)
        {
            Discard();
            (_discTags, _currentTrackTags) = (TagList.Empty, TagList.Empty);
        }

        return default;
    }

    /// <inheritdoc/>
    protected override ValueTask RenderAsync(AudioBuffer buffer, CancellationToken cancellationToken) =>
        OpenFile().WriteAsync(buffer.Data, cancellationToken);

    /// <inheritdoc/>
    protected override async ValueTask OnEventAsync(StreamEvent streamEvent, CancellationToken cancellationToken)
    {
        switch (streamEvent)
        {
            case TagEvent { Scope: TagScope.Disc } disc:
                _discTags = disc.Tags;
                break;
            case TagEvent track:
                _currentTrackTags = track.Tags;
                _trackTags.Add(track.Tags);
                break;
            case SegmentEvent { Segment: var segment }:
                _expectedSamples = segment.Stop - segment.Start is >= 0 and <= AudioFileReader.MaxSamples and long length
                    ? length
                    : null;
                break;
            case FlushEvent:
                Discard();
                break;
            case EndOfStreamEvent:
                StagedAudioFile file = OpenFile();
                await file.FinishAsync(cancellationToken).ConfigureAwait(false);
                file.Commit(
                    Path, _discTags.With(_trackTags.Count > 1 ? TagList.Empty : _currentTrackTags).With(Tags), _cover, Overwrite);
                Discard();
                break;
        }
    }

    private StagedAudioFile OpenFile() => _file ??= new StagedAudioFile(
        System.IO.Path.GetDirectoryName(Path) ?? Path,
        format,
        new EncodingOptions { ExpectedSamples = _expectedSamples, ExpectedTagBytes = Cover.Length });

    private void Discard()
    {
        _file?.Dispose();
        _file = null;
        _trackTags.Clear();
    }
}
