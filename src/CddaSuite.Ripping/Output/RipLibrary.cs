using CddaSuite.Disc;
using CddaSuite.Storage;

namespace CddaSuite.Ripping;

/// <summary>The rips below an output folder, as their reports describe them. Safe to use from several threads.</summary>
internal sealed class RipLibrary(string root)
{
    /// <summary>How far below the output folder reports are looked for. It also ends a loop of links.</summary>
    internal const int MaxDepth = 8;

    // Each report is parsed once, so that asking about a disc costs a walk of the folders and no more.
    private readonly Dictionary<string, (DateTime Written, string? DiscId)> _seen = [];

    /// <summary>
    /// The undoubted rips of every track of a disc with this ID whose files are all still there.
    /// </summary>
    public IEnumerable<(string Path, RipReport Report)> FindFinished(TableOfContents toc)
    {
        string id = new DiscIds(toc).MusicBrainz;
        return
            from path in Find(Path.GetFullPath(root), MaxDepth)
            where DiscIdOf(path) == id
            let report = TryRead(path)
            where report is { IsDoubtful: false }
                && toc.AudioTracks.All(track => report.Tracks.Any(entry => entry.Number == track.Number))
                && report.Tracks.All(entry => entry.Files.Count > 0 && entry.Files.All(File.Exists))
            select (path, report);
    }

    public static IEnumerable<(string Path, RipReport Report)> ReportsIn(string folder) =>
        Find(folder, depth: 0).Order(StringComparer.Ordinal).Select(path => (path, Report: TryRead(path)))
            .Where(file => file.Report is not null)!;

    /// <summary>Whether another disc's rip has some of these paths, or has a folder that was meant for this disc alone.</summary>
    public static bool IsTakenByAnother(string folder, IEnumerable<string> paths, AlbumNames names)
    {
        ILookup<bool, RipReport> byIsOurs = ReportsIn(folder).Select(file => file.Report)
            .Where(report => report.Tracks.SelectMany(track => track.Files).Any(File.Exists))
            .ToLookup(report => report.Disc.Ids.Musicbrainz == names.DiscId);
        return !byIsOurs[true].Any() && byIsOurs[false].Any(other => names.ClaimsFolder
            || other.Tracks.SelectMany(track => track.Files).Intersect(paths, StringComparer.OrdinalIgnoreCase).Any());
    }

    /// <summary>Null for a file that is no report, or a damaged one, which then vouches for nothing.</summary>
    public static RipReport? TryRead(string path)
    {
        try
        {
            return ReportFiles.Read(path);
        }
        catch (CddaException)
        {
            return null;
        }
    }

    private static string[] Find(string folder, int depth)
    {
        try
        {
            var search = new EnumerationOptions { RecurseSubdirectories = depth > 0, MaxRecursionDepth = depth };
            return Directory.GetFiles(folder, "*" + ReportFiles.JsonSuffix, search);
        }
        catch (Exception error) when (FileErrors.IsFileError(error))
        {
            return [];
        }
    }

    private string? DiscIdOf(string path)
    {
        lock (_seen)
        {
            DateTime written = File.GetLastWriteTimeUtc(path);
            if (!_seen.TryGetValue(path, out (DateTime Written, string? DiscId) known) || known.Written != written)
            {
                _seen[path] = known = (written, TryRead(path)?.Disc.Ids.Musicbrainz);
            }

            return known.DiscId;
        }
    }
}
