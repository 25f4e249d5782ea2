using CddaSuite.Disc;

namespace CddaSuite.Storage;

/// <summary>Turns the file system's exceptions into messages that say what to do.</summary>
internal static class FileErrors
{
    // .NET reports errno as the HRESULT on Unix, and wraps the Win32 code on Windows.
    private const int Enospc = 28;
    private const int Edquot = 122;
    private const int ErrorHandleDiskFull = unchecked((int)0x80070027);
    private const int ErrorDiskFull = unchecked((int)0x80070070);

    public static bool IsFileError(Exception error) => error is IOException or UnauthorizedAccessException;

    public static CddaException Writing(string path, Exception error) => error switch
    {
        { HResult: Enospc or Edquot or ErrorHandleDiskFull or ErrorDiskFull } =>
            new(ErrorCodes.DiskFull, $"Cannot write {path}: the disk is full. Free some space and run the command again.", error),
        UnauthorizedAccessException =>
            new(ErrorCodes.PermissionDenied, $"Cannot write {path}: permission denied. Choose a folder you can write to.", error),
        _ => new(
            ErrorCodes.FileFailed, $"Cannot write {path}: {error.Message.TrimEnd('.')}. Check the path and the disk.", error),
    };

    public static CddaException Reading(string path, Exception error) => error switch
    {
        FileNotFoundException or DirectoryNotFoundException =>
            new(ErrorCodes.NotFound, $"Cannot read {path}: no such file. Check the path.", error),
        UnauthorizedAccessException when Directory.Exists(path) =>
            new(ErrorCodes.FileFailed, $"Cannot read {path}: it is a folder. Name a file.", error),
        UnauthorizedAccessException =>
            new(ErrorCodes.PermissionDenied, $"Cannot read {path}: permission denied. Check the file's permissions.", error),
        _ => new(ErrorCodes.FileFailed, $"Cannot read {path}: {error.Message.TrimEnd('.')}. Check the path and the disk.", error),
    };

    public static CddaException Exists(string path) =>
        new(ErrorCodes.FileExists, $"{path} already exists. Move it, choose another folder, or ask to overwrite it.");
}
