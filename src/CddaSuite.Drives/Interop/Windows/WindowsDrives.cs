using Microsoft.Win32.SafeHandles;
using static CddaSuite.Drives.Kernel32;

namespace CddaSuite.Drives;

/// <summary>Finds and opens drives on Windows.</summary>
internal static class WindowsDrives
{
    private const string DevicePrefix = @"\\.\";

    public static IReadOnlyList<string> Names() =>
        [.. DriveInfo.GetDrives().Where(drive => drive.DriveType == DriveType.CDRom).Select(drive => drive.Name[..2])];

    public static IScsiTransport Open(string device, bool exclusive)
    {
        string name = DeviceName(device)
            ?? throw (Path.Exists(device) ? OpenErrors.NotADrive(device) : OpenErrors.Missing(device));

        // Pass-through needs write access, which a policy may deny; the class driver's calls need only read access.
        SafeFileHandle handle = Kernel32.Open(DevicePrefix + name, GENERIC_READ | GENERIC_WRITE, out int error);
        if (error is ERROR_ACCESS_DENIED or ERROR_WRITE_PROTECT)
        {
            handle = Kernel32.Open(DevicePrefix + name, GENERIC_READ, out error);
        }

        if (error != 0)
        {
            throw error switch
            {
                ERROR_FILE_NOT_FOUND or ERROR_PATH_NOT_FOUND or ERROR_INVALID_NAME => OpenErrors.Missing(device),
                ERROR_SHARING_VIOLATION => OpenErrors.Busy(device),
                _ when name is [_, ':'] && new DriveInfo(name).DriveType != DriveType.CDRom => OpenErrors.NotADrive(device),
                ERROR_ACCESS_DENIED => OpenErrors.Denied(device, "A policy may keep you from it; try as an administrator."),
                _ => OpenErrors.Other(device, Describe(error)),
            };
        }

        EventWaitHandle? claim = null;
        if (exclusive && !TryClaim(name, out claim))
        {
            handle.Dispose();
            throw OpenErrors.Busy(device);
        }

        return new FallbackTransport(new PassThroughTransport(handle, claim), new CdromControls(handle));
    }

    /// <summary>The name after <c>\\.\</c>, for a letter written in any usual way or a device path; otherwise null.</summary>
    internal static string? DeviceName(string device)
    {
        string path = device.Replace('/', '\\').TrimEnd('\\').ToUpperInvariant();
        bool isDevicePath = path.StartsWith(DevicePrefix, StringComparison.Ordinal)
            || path.StartsWith(@"\\?\", StringComparison.Ordinal);
        return (isDevicePath ? path[DevicePrefix.Length..] : path) switch
        {
            ([>= 'A' and <= 'Z'] or [>= 'A' and <= 'Z', ':']) and var letter => $"{letter[0]}:",
            var name when isDevicePath && !name.Contains('\\') => name,
            _ => null,
        };
    }

    // Explorer keeps drives open, so they must be shared. A named event is seen from every session, and ends with its process.
    private static bool TryClaim(string name, out EventWaitHandle? claim)
    {
        try
        {
            claim = new EventWaitHandle(false, EventResetMode.ManualReset, $@"Global\cdda-drive-{name}", out bool isFirst);
            if (!isFirst)
            {
                claim.Dispose();
            }

            return isFirst;
        }
        catch (UnauthorizedAccessException)
        {
            claim = null;
            return false; // It exists, and is another user's.
        }
    }
}
