using CddaSuite.Audio;
using CddaSuite.Disc;
using CddaSuite.Storage;

namespace CddaSuite.Ripping;

/// <summary>
/// Turns a path into the rips that it stands for: those in and below a folder, or the one that a file belongs to.
/// </summary>
internal static class RipFinder
{
    internal const int MaxDepth = 32;

    /// <summary>Finds rips as they are asked for, so that checking a large library starts at once.</summary>
    public static IEnumerable<FoundRip> FindAll(string path)
    {
        path = FullPath(path);
        return Directory.Exists(path) ? Walk(path, [], depth: 0)
            : File.Exists(path) ? [FindOwner(path)]
            : throw new CddaException(ErrorCodes.NotFound, $"Cannot read {path}: no such file or folder. Check the path.");
    }

    public static string FullPath(string path) => path.Length > 0 && !path.Contains('\0')
        ? Path.TrimEndingDirectorySeparator(Path.GetFullPath(path))
        : throw new CddaException(ErrorCodes.Usage, "The path is empty. Name a rip's folder or cue sheet.");

    /// <exception cref="CddaException">There is none, or more than one, or it cannot be read.</exception>
    public static ExistingRip FindOne(string path)
    {
        FoundRip[] found = [.. FindAll(path).Take(100)];
        return found.Select(each => each.Rip).OfType<ExistingRip>().ToArray() switch
        {
            [var only] => only,
            [var one, var other, ..] => throw new CddaException(
                ErrorCodes.Usage,
                $"{path} holds several rips, such as {one.Path} and {other.Path}. Name the folder or a file of one."),
            [] => throw found.FirstOrDefault()?.Error ?? NothingIn(path),
        };
    }

    public static CddaException NothingIn(string path) => new(
        ErrorCodes.NotFound,
        $"There is no lossless rip in {path}. Name a folder of FLAC, WAV or other lossless tracks, or a cue sheet.");

    // Names that begin with a dot are unfinished output, a file manager's bin, or the "._" companions of macOS.
    // "...And Justice for All" and ".38 Special" are music.
    public static string[] FilesIn(string folder) => [.. Visible(Directory.EnumerateFiles(folder))];

    private static IEnumerable<string> Visible(IEnumerable<string> paths) =>
        paths.Where(path => Path.GetFileName(path) is not (['.', not ('.' or (>= '0' and <= '9')), ..] or "$RECYCLE.BIN"))
            .Order(StringComparer.Ordinal);

    private static IEnumerable<FoundRip> Walk(string folder, HashSet<string> claimed, int depth)
    {
        List<FoundRip> here;
        string[] below = [];
        try
        {
            // Following links could go round in circles, or count an album twice.
            below =
                [.. Visible(Directory.EnumerateDirectories(folder)).Where(child => new DirectoryInfo(child).LinkTarget is null)];
            string[] files = FilesIn(folder);
            here = new FolderSearch(folder, files, claimed).Run();
            claimed.ExceptWith(files);
        }
        catch (Exception error) when (FileErrors.IsFileError(error))
        {
            here = [new(folder, null, Unlisted(folder, error))];
        }

        if (depth == MaxDepth && below.Length > 0)
        {
            string message = $"{folder} is {MaxDepth} folders deep. Name it to check what is below.";
            return here.Append(new(folder, null, new(ErrorCodes.InvalidData, message)));
        }

        return here.Concat(below.SelectMany(child => Walk(child, claimed, depth + 1)));
    }

    private static FoundRip FindOwner(string file)
    {
        string folder = Path.GetDirectoryName(file)!;
        try
        {
            var search = new FolderSearch(folder, FilesIn(folder), []);
            List<FoundRip> found = search.Run();
            if (!ImageLoader.IsSheet(file))
            {
                return found.Find(each => each.Path == file || each.Rip?.AudioFiles.Contains(file) == true)
                    ?? (found is [var only] && !ImageFolder.IsAudioFile(file) ? only : null)
                    ?? found.Find(each => each.Error is not null)
                    ?? throw NothingIn(file);
            }

            // A sheet of ours stands for its report, which knows more, and can tell of a file that the sheet fails on.
            FoundRip? reported = found.Find(each => each.Path == Path.ChangeExtension(file, ReportFiles.JsonSuffix));
            if (reported is not null)
            {
                return reported;
            }

            ExistingRip sheet = search.OpenSheet(file);
            return found.Find(each => each.Rip is { Report: not null } rip && rip.AudioFiles.Intersect(sheet.AudioFiles).Any())
                ?? new(file, sheet);
        }
        catch (Exception error) when (FileErrors.IsFileError(error))
        {
            throw Unlisted(folder, error);
        }
    }

    private static CddaException Unlisted(string folder, Exception error) => error is UnauthorizedAccessException
        ? new(ErrorCodes.PermissionDenied, $"Cannot list {folder}: permission denied. Check the folder's permissions.", error)
        : FileErrors.Reading(folder, error);
}
