using System.Text;
using CddaSuite.Disc;
using CddaSuite.Pipeline;

namespace CddaSuite.Audio;

/// <summary>
/// A disc image as a source. <see cref="CddaBaseSrc.Device"/> is the path of a cue sheet, a cdrdao .toc file, or a FLAC
/// file with an embedded cue sheet. Whatever had to be assumed about the sheet is posted as warnings on opening.
/// </summary>
public sealed class ImageSource : CddaBaseSrc
{
    private readonly Func<DiscImage>? _load;
    private DiscImage? _image;
    private ImageReader? _reader;

    /// <summary>Creates a source that is not yet open.</summary>
    public ImageSource()
    {
    }

    private ImageSource(Func<DiscImage> load) => _load = load;

    /// <summary>The encoding of a sheet that is not in Unicode, or null to have it guessed.</summary>
    public Encoding? SheetEncoding { get; init; }

    internal DiscImage Image => _image ?? throw new InvalidOperationException($"{Name} is not open. Call OpenAsync first.");

    /// <summary>Whether a device is, by its name, an image rather than a drive.</summary>
    internal static bool IsImage(string device) =>
        ImageLoader.IsSheet(device) || ImageFolder.IsAudioFile(device) || ImageFolder.IsRawFile(device);

    /// <summary>
    /// A source over one file for each track. With no table, the files are taken to be a whole disc without data tracks.
    /// </summary>
    internal static ImageSource FromTrackFiles(IReadOnlyList<(int Number, string Path)> files, TableOfContents? toc) =>
        new(() => TrackFilesImage.Build(files, toc));

    /// <inheritdoc/>
    protected override ValueTask<TableOfContents> OpenDeviceAsync(string? device, CancellationToken cancellationToken)
    {
        _image = _load?.Invoke()
            ?? Load(device ?? throw new CddaException(ErrorCodes.Usage, "No image was named. Set Device to its path."));
        _reader = new ImageReader(_image);
        return new(_image.Toc);
    }

    /// <inheritdoc/>
    protected override ValueTask CloseDeviceAsync()
    {
        _reader?.Dispose();
        return default;
    }

    /// <inheritdoc/>
    protected override ValueTask<int> ReadSectorsAsync(
        SectorAddress start, Memory<byte> destination, CancellationToken cancellationToken)
    {
        _reader!.Read(start, destination.Span);
        return new(destination.Length / CdAudio.BytesPerSector);
    }

    /// <inheritdoc/>
    protected override CddaBaseSrc CreateShare() => new ImageSource(() => Image);

    private DiscImage Load(string path)
    {
        var diagnostics = new SheetDiagnostics(path);
        DiscImage image = ImageLoader.Load(path, SheetEncoding, diagnostics);
        if (image.MissingFiles is [var missing, ..] && TagReading != TagReading.TagsOnly)
        {
            throw diagnostics.Missing(missing);
        }

        IEnumerable<string> gone = image.MissingFiles.Select(file => diagnostics.Missing(file).Message);
        foreach (string warning in diagnostics.Warnings.Concat(gone))
        {
            Post(new WarningMessage(warning));
        }

        return image;
    }
}
