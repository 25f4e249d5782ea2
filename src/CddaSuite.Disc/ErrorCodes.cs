namespace CddaSuite.Disc;

/// <summary>Values of <see cref="CddaException.Code"/>. Later releases may add more.</summary>
public static class ErrorCodes
{
    /// <summary>An option, setting or argument is wrong.</summary>
    public const string Usage = "usage";

    /// <summary>The drive does not exist, or there is none.</summary>
    public const string NoDrive = "no-drive";

    /// <summary>The tray is empty or open, or the disc was taken out.</summary>
    public const string NoDisc = "no-disc";

    /// <summary>The disc is blank or holds only data.</summary>
    public const string NoAudio = "no-audio";

    /// <summary>The user may not open a device or file.</summary>
    public const string PermissionDenied = "permission-denied";

    /// <summary>Another program holds the drive, port or file.</summary>
    public const string Busy = "busy";

    /// <summary>The drive refused a command, timed out or went away.</summary>
    public const string DriveFailed = "drive-failed";

    /// <summary>A table of contents, sheet, file or reply is malformed or past a limit.</summary>
    public const string InvalidData = "invalid-data";

    /// <summary>A file, folder or program that is needed is missing.</summary>
    public const string NotFound = "not-found";

    /// <summary>Going on would replace a file.</summary>
    public const string FileExists = "file-exists";

    /// <summary>There is no room to write.</summary>
    public const string DiskFull = "disk-full";

    /// <summary>Reading or writing a file failed for another reason.</summary>
    public const string FileFailed = "file-failed";

    /// <summary>A server could not be reached, or refused.</summary>
    public const string Network = "network";

    /// <summary>This system, drive or file format cannot do what was asked.</summary>
    public const string Unsupported = "unsupported";
}
