using System.Text;
using CddaSuite.Audio;
using CddaSuite.Disc;
using CddaSuite.Storage;

namespace CddaSuite.Ripping;

/// <summary>
/// The files beside a rip's audio that must follow it when it is retagged: sheets, playlists, reports, logs and covers.
/// </summary>
internal sealed class Companions
{
    private static readonly string[] Logs = [".log", ".accurip", ".toc"];
    private static readonly string[] CoverNames = ["cover", "folder", "front"];
    private static readonly string[] Pictures = [".jpg", ".jpeg", ".png", ".gif", ".webp"];

    private readonly List<(string From, string To)> _moves = [];
    private readonly Dictionary<string, ReadOnlyMemory<byte>> _contents = [];
    private readonly HashSet<string> _sheets = [];
    private readonly AlbumNames? _names;
    private readonly string? _reportStem;

    /// <param name="rip">The rip where it is, with the new titles in its report.</param>
    /// <param name="changes">What becomes of its audio files.</param>
    /// <param name="names">Names the files of our own rips anew; null keeps their names.</param>
    /// <param name="editor">Brings sheets up to date.</param>
    public Companions(ExistingRip rip, IReadOnlyList<FileChange> changes, AlbumNames? names, SheetEditor editor)
    {
        (_names, _reportStem) = (names, rip.Report is null ? null : Path.GetFileNameWithoutExtension(rip.Path));
        Dictionary<string, string> folders = [];
        foreach (IGrouping<string, FileChange> format in changes.GroupBy(change => change.File.Format))
        {
            folders.TryAdd(
                AlbumNames.CommonFolder(format.Select(change => change.File.Path)),
                AlbumNames.CommonFolder(format.Select(change => change.NewPath)));
        }

        folders.TryAdd(rip.Folder, folders.All(folder => folder.Key == folder.Value) ? rip.Folder : folders.Values.First());
        if (rip.Report is { } report)
        {
            AddReport(rip, report, changes, folders[rip.Folder]);
        }

        foreach ((string from, string to) in folders)
        {
            string[] files = [.. RipFinder.FilesIn(from).Except(_moves.Select(move => move.From))
                .Except(changes.Select(change => change.File.Path))];
            bool isOursAlone = !files.Any(file => FileFormats.TaggableExtensions.Contains(ExtensionOf(file)));
            foreach (string file in files)
            {
                if (!AddSheet(file, editor, to) && isOursAlone && (Logs.Contains(ExtensionOf(file)) || IsCover(file)))
                {
                    _moves.Add((file, Path.Combine(to, Path.GetFileName(file))));
                }
            }

            AddCover(changes, files, to, isOursAlone);
        }

        if (ImageLoader.IsSheet(rip.Path) && File.Exists(rip.Path) && !_sheets.Contains(rip.Path)
            && changes.Any(change => change.NewPath != change.File.Path))
        {
            throw new CddaException(
                ErrorCodes.Unsupported,
                $"{rip.Path} cannot be given the new names of its files, so nothing was changed. Pass --no-rename.");
        }
    }

    public IEnumerable<(string From, string To)> Moves => _moves.Distinct();

    /// <summary>By their new paths, the files that are rewritten or added.</summary>
    public IReadOnlyDictionary<string, ReadOnlyMemory<byte>> Contents => _contents;

    private static string ExtensionOf(string path) => Path.GetExtension(path).ToLowerInvariant();

    private static bool IsCover(string path) =>
        CoverNames.Contains(Path.GetFileNameWithoutExtension(path).ToLowerInvariant()) && Pictures.Contains(ExtensionOf(path));

    private static byte[]? ReadUpTo(string path, long maxBytes)
    {
        try
        {
            return new FileInfo(path) is { LinkTarget: null, Length: > 0 and long length } && length <= maxBytes
                ? File.ReadAllBytes(path)
                : null;
        }
        catch (Exception error) when (FileErrors.IsFileError(error))
        {
            throw FileErrors.Reading(path, error);
        }
    }

    private static string Decode(byte[] sheet, string folder)
    {
        string[] names = [.. RipFinder.FilesIn(folder).Select(file => Path.GetFileNameWithoutExtension(file))];
        return SheetText.Decode(sheet, namesFiles: reading =>
            names.Any(name => !Ascii.IsValid(name) && reading.Contains(name, StringComparison.Ordinal))).Text;
    }

    // A file that had been renamed or converted by hand is named correctly again.
    private static IReadOnlyList<string> FilesOf(ReportTrack entry, IReadOnlyList<FileChange> changes)
    {
        string[] present = [.. changes
            .Where(change => entry.Files.Contains(change.File.Path)
                || change.File.Tracks.Any(track => track.Number == entry.Number))
            .Select(change => change.NewPath)];
        return present.Length > 0 ? present : entry.Files;
    }

    /// <summary>False unless the file is a sheet or playlist that names some of the rip's files.</summary>
    private bool AddSheet(string path, SheetEditor editor, string to)
    {
        if (ExtensionOf(path) is not (".cue" or ".toc" or ".m3u" or ".m3u8")
            || ReadUpTo(path, SheetText.MaxBytes) is not { } bytes)
        {
            return false;
        }

        string from = Path.GetDirectoryName(path)!;
        bool isShared = !ImageLoader.IsSheet(path) && editor.NamesOtherFiles(Decode(bytes, from), from);
        var files = new SheetFiles(editor.Changes, path, to);
        string? edited = ExtensionOf(path) switch
        {
            ".toc" => TocFileEditor.Edit(bytes, files),
            ".cue" => editor.EditCue(Decode(bytes, from), files.NewName),
            _ => editor.EditPlaylist(Decode(bytes, from), from, isShared ? from : to),
        };
        if (edited is null || (ImageLoader.IsSheet(path) && !files.NamesOurs))
        {
            return false;
        }

        // A playlist of other music too is not the album's to take along.
        Add(path, isShared ? path : NewPath(path, to), Encoding.UTF8.GetBytes(edited));
        _moves.AddRange(files.Followers);
        _sheets.Add(path);
        return true;
    }

    private void AddReport(ExistingRip rip, RipReport report, IReadOnlyList<FileChange> changes, string folder)
    {
        report = report with { Tracks = [.. report.Tracks.Select(entry => entry with { Files = FilesOf(entry, changes) })] };
        foreach (string suffix in ReportFiles.Suffixes.Where(suffix => File.Exists(Path.ChangeExtension(rip.Path, suffix))))
        {
            string old = Path.ChangeExtension(rip.Path, suffix);
            Add(old, NewPath(old, folder), ReportFiles.Render(report, folder, suffix));
        }
    }

    // A picture beside the audio is replaced only if it is the one that was embedded, and that one is going.
    private void AddCover(IReadOnlyList<FileChange> changes, string[] files, string folder, bool isOursAlone)
    {
        if (!isOursAlone || changes.FirstOrDefault(change => change.NewCover is not null) is not { NewCover: { } cover } change)
        {
            return;
        }

        string path = Path.Combine(folder, "cover" + cover.Extension);
        string? old = Array.Find(files, IsCover);
        if (old is null && !Path.Exists(path))
        {
            _contents[path] = cover.Data;
        }
        else if (old is not null && change.File.Old.Cover is { } embedded
            && embedded.Data.Span.SequenceEqual(ReadUpTo(old, CoverImage.MaxBytes)))
        {
            _moves.RemoveAll(move => move.From == old);
            Add(old, path, cover.Data);
        }
    }

    private string NewPath(string path, string folder) =>
        Path.GetFileName(path) is var name && _names is not null && _reportStem is not null
            && name.StartsWith(_reportStem, StringComparison.Ordinal)
            ? _names.ForAlbumFile(folder, name[_reportStem.Length..])
            : Path.Combine(folder, name);

    private void Add(string from, string to, ReadOnlyMemory<byte> content)
    {
        _moves.Add((from, to));
        if (from != to || !content.Span.SequenceEqual(ReadUpTo(from, content.Length)))
        {
            _contents[to] = content;
        }
    }
}
