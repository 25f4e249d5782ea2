using System.Security.Cryptography;
using System.Text;
using System.Text.RegularExpressions;
using CddaSuite.Disc;
using CddaSuite.Storage;

namespace CddaSuite.Drives;

/// <summary>The folder of unfinished and doubtful rips, one journal for each table of contents.</summary>
internal static partial class JournalStore
{
    public const int MaxJournals = 8;

    public static readonly TimeSpan MaxAge = TimeSpan.FromDays(30);

    public static string DefaultFolder => Path.Combine(UserFolders.Cache, "spool");

    /// <summary>
    /// Null if the journal cannot be had: another drive is ripping a copy of the disc, or the folder is read-only.
    /// </summary>
    public static Journal? Open(string folder, TableOfContents toc)
    {
        string layout =
            string.Join(' ', toc.Tracks.Select(track => $"{track.Number}:{track.Start}:{track.SectorCount}:{track.IsAudio}"));
        string name = Convert.ToHexStringLower(SHA256.HashData(Encoding.ASCII.GetBytes(layout)), 0, 16);
        try
        {
            var journal = new Journal(Path.Combine(folder, name));
            RemoveStale(folder, keep: name);
            return journal;
        }
        catch (Exception error) when (FileErrors.IsFileError(error))
        {
            return null;
        }
    }

    /// <summary>Removes a journal unless it is in use. A failure is left for a later rip to clear.</summary>
    public static void Remove(string journalFolder)
    {
        try
        {
            File.OpenHandle(
                Path.Combine(journalFolder, Journal.RecordsName), FileMode.OpenOrCreate, FileAccess.Write, FileShare.None)
                .Dispose();
            Directory.Delete(journalFolder, recursive: true);
        }
        catch (Exception error) when (FileErrors.IsFileError(error))
        {
        }
    }

    private static void RemoveStale(string folder, string keep)
    {
        var others = new DirectoryInfo(folder).GetDirectories()
            .Where(other => other.Name != keep && JournalName().IsMatch(other.Name))
            .Select(
                other => (other.FullName, Written: File.GetLastWriteTimeUtc(Path.Combine(other.FullName, Journal.RecordsName))))
            .OrderByDescending(other => other.Written);
        foreach (var stale in others.Where((other, rank) => rank >= MaxJournals - 1 || DateTime.UtcNow - other.Written > MaxAge))
        {
            Remove(stale.FullName);
        }
    }

    [GeneratedRegex("^[0-9a-f]{32}$")]
    private static partial Regex JournalName();
}
