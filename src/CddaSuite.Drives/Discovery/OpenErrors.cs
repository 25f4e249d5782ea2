using CddaSuite.Disc;

namespace CddaSuite.Drives;

/// <summary>Why a drive cannot be opened, in the same words on every system.</summary>
internal static class OpenErrors
{
    public static CddaException Missing(string device) => new(
        ErrorCodes.NoDrive,
        $"There is no drive at {device}. Check the name and that it is plugged in; 'cdda drives' lists them.");

    public static CddaException NotADrive(string device) => new(
        ErrorCodes.NoDrive,
        $"{device} is not a CD drive. 'cdda drives' lists the drives; an image must be a .cue, .toc or .flac file.");

    public static CddaException Busy(string device) => new(
        ErrorCodes.Busy, $"{device} is in use by another program. Close that program or wait for it to finish.");

    public static CddaException Denied(string device, string remedy) =>
        new(ErrorCodes.PermissionDenied, $"Cannot open {device}: permission denied. {remedy}");

    public static CddaException Other(string device, string cause) =>
        new(ErrorCodes.DriveFailed, $"Cannot open {device}: {cause}. Check the drive's cable and power.");

    public static CddaException UnsupportedSystem() => new(
        ErrorCodes.Unsupported, "CD drives are not supported here, only on Linux and Windows. Images and 'demo:' still work.");
}
