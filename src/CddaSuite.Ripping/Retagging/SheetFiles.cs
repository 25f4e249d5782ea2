using CddaSuite.Audio;
using CddaSuite.Disc;

namespace CddaSuite.Ripping;

/// <summary>What becomes of the files that one sheet names, found as they are when the sheet is read as an image.</summary>
/// <param name="changes">What becomes of the rip's audio files.</param>
/// <param name="sheet">The sheet's path.</param>
/// <param name="to">The folder that it goes to.</param>
internal sealed class SheetFiles(IReadOnlyList<FileChange> changes, string sheet, string to)
{
    private readonly string _from = Path.GetDirectoryName(sheet)!;
    private readonly ImageFolder _folder = new(sheet, new SheetDiagnostics(sheet));

    /// <summary>Whether a name so far was that of one of the rip's audio files.</summary>
    public bool NamesOurs { get; private set; }

    /// <summary>The data tracks and CD-Text that were named so far, which must stay with the sheet.</summary>
    public List<(string From, string To)> Followers { get; } = [];

    /// <summary>Lists go on naming the WAV files that were compressed long ago, in whatever case Windows let pass.</summary>
    public static FileChange? Find(IReadOnlyList<FileChange> changes, string name, string folder)
    {
        if (name.Length == 0 || name.Contains('\0'))
        {
            return null;
        }

        string path = Path.GetFullPath(name.Replace('\\', '/'), folder);
        string stem = Path.GetFileNameWithoutExtension(path);
        return changes.FirstOrDefault(change => File.Exists(path)
            ? change.File.Path.Equals(path, StringComparison.OrdinalIgnoreCase)
            : stem.Equals(Path.GetFileNameWithoutExtension(change.File.Path), StringComparison.OrdinalIgnoreCase));
    }

    /// <summary>The name that the sheet must have for a file; null to leave it as it is.</summary>
    public string? NewName(SheetFile file, bool isOnlyFile)
    {
        string? path = Locate(file, isOnlyFile);
        if ((path is null ? Find(changes, file.Name, _from) : changes.FirstOrDefault(own => own.File.Path == path)) is { } change)
        {
            NamesOurs = true;
            return Folders.Relative(to, change.NewPath);
        }

        if (path is null || to == _from)
        {
            return null;
        }

        if (FileFormats.TaggableExtensions.Contains(Path.GetExtension(path).ToLowerInvariant()))
        {
            return Folders.Relative(to, path);
        }

        Followers.Add((path, Path.Combine(to, Path.GetFileName(path))));
        return Path.GetFileName(path);
    }

    private string? Locate(SheetFile file, bool isOnlyFile)
    {
        try
        {
            return _folder.Locate(file, isOnlyFile);
        }
        catch (CddaException)
        {
            // The name could be either of two files, so it is not known to be the rip's.
            return null;
        }
    }
}
