using CddaSuite.Audio;
using CddaSuite.Disc;
using CddaSuite.Storage;

namespace CddaSuite.Ripping;

/// <summary>
/// Writes a whole rip again: mended files, copies of the others, its sheets, logs and pictures, and a new report.
/// </summary>
internal sealed class RepairedFolder(ExistingRip rip, string destination)
{
    private const string ForeignReportName = "cdda repair";
    private const string StagingSuffix = ".repair";

    private static readonly string[] CompanionExtensions =
        [".cue", ".toc", ".cdt", ".log", ".m3u", ".m3u8", ".jpg", ".jpeg", ".png"];

    /// <summary>Returns the report with the new files' paths. No file gets its name before all are written.</summary>
    public async Task<RipReport> WriteAsync(
        IReadOnlyList<MendedCopy> copies, RipReport report, CancellationToken cancellationToken)
    {
        Dictionary<string, (MendedFile File, string Name)> audio = (
            from copy in copies
            from file in copy.Copy.Image.Extents.Select(extent => extent.File).Distinct()
            let mended = new MendedFile(copy, file)
            select (file.Path, Entry: (mended, Path.ChangeExtension(NameOf(file.Path), mended.Extension))))
            .DistinctBy(file => file.Path).ToDictionary(file => file.Path, file => file.Entry);
        report = report.WithFiles(
            file => Path.Combine(destination, audio.TryGetValue(file, out var entry) ? entry.Name : NameOf(file)));

        // Another ripper's files need not be cut where tracks are, which our JSON takes for granted; its sheet stays their guide.
        string stem = rip.Report is null ? ForeignReportName : Path.GetFileNameWithoutExtension(rip.Path);
        string[] reports =
        [
            .. ReportFiles.Suffixes.Where(suffix => rip.Report is not null || suffix != ReportFiles.JsonSuffix)
                .Select(suffix => stem + suffix),
        ];
        string parent = Directory.Exists(destination) ? destination : Path.GetDirectoryName(destination)!;
        string staging = new PendingFile(parent).TemporaryPath + StagingSuffix;
        try
        {
            RemoveAbandoned(Directory.CreateDirectory(parent));
            string[] companions = [.. Companions().Where(file => !reports.Contains(NameOf(file)))];
            string[] names = [.. audio.Values.Select(entry => entry.Name), .. companions.Select(NameOf), .. reports];
            if (names.Select(name => Path.Combine(destination, name)).FirstOrDefault(Path.Exists) is { } taken)
            {
                throw new CddaException(
                    ErrorCodes.FileExists, $"{taken} already exists. Move it, or name another folder with --output.");
            }

            foreach ((MendedFile file, string name) in audio.Values)
            {
                await file.WriteAsync(Prepare(staging, name), cancellationToken).ConfigureAwait(false);
            }

            Array.ForEach(companions, file => File.Copy(file, Prepare(staging, NameOf(file))));
            Array.ForEach(reports, name => PendingFile.WriteAllBytes(
                Path.Combine(staging, name), ReportFiles.Render(report, destination, Path.GetExtension(name)), overwrite: false));
            cancellationToken.ThrowIfCancellationRequested();
            Publish(staging, names);
            return report;
        }
        catch (Exception error) when (FileErrors.IsFileError(error))
        {
            throw FileErrors.Writing(destination, error);
        }
        finally
        {
            if (Directory.Exists(staging))
            {
                Directory.Delete(staging, recursive: true);
            }
        }
    }

    /// <summary>Only a killed repair leaves its folder behind, and none that still runs is a day old.</summary>
    private static void RemoveAbandoned(DirectoryInfo parent)
    {
        foreach (DirectoryInfo folder in parent.GetDirectories(PendingFile.SearchPattern + StagingSuffix))
        {
            if (folder.LastWriteTimeUtc < DateTime.UtcNow.AddDays(-1))
            {
                folder.Delete(recursive: true);
            }
        }
    }

    private static string Prepare(string folder, string name)
    {
        string path = Path.Combine(folder, name);
        Directory.CreateDirectory(Path.GetDirectoryName(path)!);
        return path;
    }

    private void Publish(string staging, string[] names)
    {
        if (Directory.Exists(destination))
        {
            Array.ForEach(names, name => File.Move(Path.Combine(staging, name), Prepare(destination, name)));
        }
        else
        {
            Directory.Move(staging, destination);
        }
    }

    /// <summary>A file's place within the rip. One that a sheet names outside its folder comes inside.</summary>
    private string NameOf(string file) =>
        Path.GetRelativePath(rip.Folder, file) is var name
            && (Path.IsPathRooted(name) || name.StartsWith($"..{Path.DirectorySeparatorChar}", StringComparison.Ordinal))
            ? Path.GetFileName(file)
            : name;

    /// <summary>In a folder that other rips share, only the files that are named like this one.</summary>
    private IEnumerable<string> Companions()
    {
        string[] files = RipFinder.FilesIn(rip.Folder);
        bool isShared = rip.Path != rip.Folder && files.Except(rip.AudioFiles).Any(ImageFolder.IsAudioFile);
        string stem = isShared ? Path.GetFileNameWithoutExtension(rip.Path) : "";
        return files.Where(file => CompanionExtensions.Contains(Path.GetExtension(file).ToLowerInvariant())
            && Path.GetFileName(file).StartsWith(stem, StringComparison.Ordinal)
            && File.Exists(file) && InputFile.LengthOf(file) > 0);
    }
}
