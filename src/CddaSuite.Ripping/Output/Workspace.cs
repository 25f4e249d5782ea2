using CddaSuite.Disc;
using CddaSuite.Storage;

namespace CddaSuite.Ripping;

/// <summary>
/// A hidden folder inside the output folder where one disc's files wait for their names. Its lock tells the files of a
/// running rip from those that a killed one left.
/// </summary>
internal sealed class Workspace : IDisposable
{
    private const string Prefix = ".cdda-rip-";
    private const string LockName = "lock";
    private const int LockAttempts = 10;
    private static readonly TimeSpan LockRetryDelay = TimeSpan.FromMilliseconds(100);

    private readonly FileStream _lock;

    private Workspace(string folder)
    {
        Folder = Directory.CreateDirectory(folder).FullName;
        _lock = new FileStream(Path.Combine(folder, LockName), FileMode.OpenOrCreate, FileAccess.Write, FileShare.None);
    }

    public string Folder { get; }

    /// <summary>The output folder.</summary>
    public string Root => Path.GetDirectoryName(Folder)!;

    /// <summary>A temporary name for use in any folder. It is the same for each attempt, so none is left for long.</summary>
    public string SpareName => PendingFile.SearchPattern.Replace("*", Path.GetFileName(Folder)[Prefix.Length..]);

    /// <summary>Takes the disc's workspace, and clears away the partial files of every killed rip in the output folder.</summary>
    /// <exception cref="CddaException">The folder cannot be written to, or the same disc is being ripped into it.</exception>
    public static async Task<Workspace> OpenAsync(string root, DiscIds ids, CancellationToken cancellationToken)
    {
        string folder = Path.Combine(root, Prefix + ids.MusicBrainz);
        for (int attempt = 1; ; attempt++)
        {
            try
            {
                Directory.CreateDirectory(root);
                Array.ForEach(Directory.GetDirectories(root, Prefix + "*"), ClearIfAbandoned);
                return new Workspace(folder);
            }
            catch (IOException error) when (error is DirectoryNotFoundException || File.Exists(Path.Combine(folder, LockName)))
            {
                // Another rip may have held the lock only to tidy up.
                if (attempt == LockAttempts)
                {
                    throw error is DirectoryNotFoundException ? FileErrors.Writing(root, error) : new CddaException(
                        ErrorCodes.Busy,
                        $"The same disc is being ripped into {root} already. Wait for that rip, or choose another folder.");
                }

                await Task.Delay(LockRetryDelay, cancellationToken).ConfigureAwait(false);
            }
            catch (Exception error) when (FileErrors.IsFileError(error))
            {
                throw FileErrors.Writing(root, error);
            }
        }
    }

    /// <summary>Removes the partial files, and the folder too unless it holds a journal.</summary>
    public void Dispose()
    {
        try
        {
            using (_lock)
            {
                Array.ForEach(Directory.GetFiles(Folder, PendingFile.SearchPattern), File.Delete);

                // Unix lets a held lock be unlinked, so that nobody can take it just before it goes. Windows is the reverse.
                if (OperatingSystem.IsWindows())
                {
                    _lock.Dispose();
                }

                File.Delete(_lock.Name);
            }

            Directory.Delete(Folder);
        }
        catch (Exception error) when (FileErrors.IsFileError(error))
        {
            // A journal stays for the next attempt; anything else is cleared by the next rip.
        }
    }

    private static void ClearIfAbandoned(string folder)
    {
        try
        {
            if (new DirectoryInfo(folder).LinkTarget is null && File.Exists(Path.Combine(folder, LockName)))
            {
                new Workspace(folder).Dispose();
            }
        }
        catch (Exception error) when (FileErrors.IsFileError(error))
        {
            // Its rip is running.
        }
    }
}
