using CddaSuite.Audio;
using CddaSuite.Disc;
using CddaSuite.Pipeline;

namespace CddaSuite.Ripping;

/// <summary>The output folder as one rip finds it: which names are free, and whose the others are.</summary>
internal sealed class Destination
{
    private readonly CddaBaseSrc _source;
    private readonly RipOptions _options;

    public Destination(CddaBaseSrc source, Workspace workspace, RipOptions options)
    {
        (_source, _options, Workspace) = (source, options, workspace);

        // A rip to other formats is another job, which neither goes on from this one nor supersedes it.
        IEnumerable<string> formats = options.Formats.Distinct().Order().Select(FileFormats.Name);
        string job = string.Join('-', options.SingleFile ? formats.Append("single") : formats);
        Journal = new OutputJournal(Path.Combine(workspace.Folder, $"{job}.journal"), workspace.Root);
    }

    public Workspace Workspace { get; }

    public OutputJournal Journal { get; }

    public bool MayWrite(string path) =>
        !Path.Exists(path) || Journal.Intact.ContainsKey(path) || (_options.Overwrite && File.Exists(path));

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
            : EarlierRip.Find(plan, _source, _options) ?? throw InTheWay(blocked.Path);
    }

    public static CddaException InTheWay(string path, string cause = "") => new(
        ErrorCodes.FileExists,
        Directory.Exists(path)
            ? $"{path} is a folder where a file is needed. Move it, or choose another --output."
            : $"{path} already exists{cause}. Choose another --output, or pass --overwrite to replace it.");
}
