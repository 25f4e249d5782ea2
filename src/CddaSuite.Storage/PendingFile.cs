using System.Security.Cryptography;

namespace CddaSuite.Storage;

/// <summary>
/// A file that appears whole or not at all: it is written under a temporary name, which <see cref="Commit"/> replaces
/// with the final one. Disposing it uncommitted removes it.
/// </summary>
internal sealed class PendingFile : IDisposable
{
    /// <summary>Matches the temporary names, so that those left by a killed process can be found.</summary>
    public const string SearchPattern = ".cdda-*.part";

    /// <summary>Reserves a name in <paramref name="folder"/>, which must be on the file system of the final path.</summary>
    public PendingFile(string folder) =>
        TemporaryPath = Path.Combine(folder, SearchPattern.Replace("*", RandomNumberGenerator.GetHexString(16, lowercase: true)));

    /// <summary>Takes a temporary name that the caller knows no one else to be using.</summary>
    public PendingFile(string folder, string temporaryName) => TemporaryPath = Path.Combine(folder, temporaryName);

    public string TemporaryPath { get; }

    public static void WriteAllBytes(string path, ReadOnlySpan<byte> content, bool overwrite)
    {
        using var file = new PendingFile(FolderOf(path));
        try
        {
            using FileStream stream = file.Create();
            stream.Write(content);
        }
        catch (Exception error) when (FileErrors.IsFileError(error))
        {
            throw FileErrors.Writing(path, error);
        }

        file.Commit(path, overwrite);
    }

    /// <summary>Creates the temporary file, and its folder, for unbuffered reading and writing.</summary>
    public FileStream Create()
    {
        Directory.CreateDirectory(FolderOf(TemporaryPath));
        return new FileStream(TemporaryPath, FileMode.CreateNew, FileAccess.ReadWrite, FileShare.Read, bufferSize: 0);
    }

    /// <summary>Gives the closed file its final name.</summary>
    public void Commit(string path, bool overwrite)
    {
        SpecialFile.RefuseToReplace(path);
        try
        {
            // Without the flush, a power cut could leave the new name on a file whose content never reached the disk.
            using (var handle = File.OpenHandle(TemporaryPath, FileMode.Open, FileAccess.Write))
            {
                RandomAccess.FlushToDisk(handle);
            }

            Directory.CreateDirectory(FolderOf(path));
            File.Move(TemporaryPath, path, overwrite);
        }
        catch (Exception error) when (FileErrors.IsFileError(error))
        {
            throw !overwrite && Path.Exists(path) ? FileErrors.Exists(path) : FileErrors.Writing(path, error);
        }
    }

    public void Dispose()
    {
        try
        {
            File.Delete(TemporaryPath);
        }
        catch (Exception error) when (FileErrors.IsFileError(error))
        {
            // The folder is gone or was never writable; the error that led here is the one to report.
        }
    }

    private static string FolderOf(string path) => Path.GetDirectoryName(Path.GetFullPath(path)) ?? path;
}
