using CddaSuite.Audio;
using CddaSuite.Disc;
using CddaSuite.Pipeline;

namespace CddaSuite.Ripping;

/// <summary>The output folder as one rip finds it: which names are free, and whose the others are.</summary>
internal sealed class Destination
{
    private readonly CddaBaseSrc _source;
    private readonly RipOptions _options;
    private readonly string[] _imageFiles;

    public Destination(CddaBaseSrc source, Workspace workspace, RipOptions options)
    {
        (_source, _options, Workspace) = (source, options, workspace);

        // A rip to other formats is another job, which neither goes on from this one nor supersedes it.
        IEnumerable<string> formats = options.Formats.Distinct().Order().Select(FileFormats.Name);
        string job = string.Join('-', options.SingleFile ? formats.Append("single") : formats);
        _imageFiles = source is ImageSource image
            ? [.. image.Image.Extents.Select(extent => extent.File.Path).Append(image.Device).OfType<string>()
                .Select(Path.GetFullPath)]
            : [];

        // Nor is converting a doubtful rip a retry of it: that would replace its files, and the record of their doubt.
        Journal = Enumerable.Range(1, int.MaxValue)
            .Select(copy => new OutputJournal(
                Path.Combine(workspace.Folder, $"{job}{(copy == 1 ? "" : $"-{copy}")}.journal"), workspace.Root))
            .First(journal => !journal.Intact.Keys.Any(IsOfImage));
    }

    public Workspace Workspace { get; }

    public OutputJournal Journal { get; }

    public bool MayWrite(string path) =>
        !Path.Exists(path) || Journal.Intact.ContainsKey(path) || (_options.Overwrite && File.Exists(path) && !IsOfImage(path));

    /// <summary>Names the files, apart from those of any other disc with the same titles.</summary>
    public AlbumPlan Plan(AlbumMetadata metadata, IReadOnlyList<Track> tracks)
    {
        var template = new PathTemplate(_options.Template);
        AlbumPlan plan = Make(setApart: false);
        return RipLibrary.IsTakenByAnother(plan.Folder, plan.Files.Select(file => file.Path), plan.Names)
            ? Make(setApart: true)
            : plan;

        AlbumPlan Make(bool setApart) =>
            new(new AlbumNames(Workspace.Root, template, _source.Toc, metadata, setApart), tracks, _options);
    }

    /// <summary>Null if the way is clear; otherwise the finished rip that seems to have made these very files.</summary>
    /// <exception cref="CddaException">Anything else is in the way, or a folder cannot be written to.</exception>
    public EarlierRip? Check(AlbumPlan plan)
    {
        plan.CheckFolders(Workspace.SpareName);
        return plan.Files.FirstOrDefault(file => !MayWrite(file.Path)) is not { } blocked ? null
            : (_options.Overwrite ? null : EarlierRip.Find(plan, _source, _options)) ?? throw (IsOfImage(blocked.Path)
                ? new CddaException(
                    ErrorCodes.FileExists, $"{blocked.Path} is part of the image that is being read. Choose another --output.")
                : InTheWay(blocked.Path));
    }

    public static CddaException InTheWay(string path, string cause = "") => new(
        ErrorCodes.FileExists,
        Directory.Exists(path)
            ? $"{path} is a folder where a file is needed. Move it, or choose another --output."
            : $"{path} already exists{cause}. Choose another --output, or pass --overwrite to replace it.");

    private bool IsOfImage(string path) => _imageFiles.Contains(path, StringComparer.OrdinalIgnoreCase);
}
