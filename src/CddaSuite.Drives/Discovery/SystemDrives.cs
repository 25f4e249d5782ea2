namespace CddaSuite.Drives;

/// <summary>The one place that chooses between operating systems.</summary>
internal static class SystemDrives
{
    public static bool IsSupported => OperatingSystem.IsLinux() || OperatingSystem.IsWindows();

    /// <summary>Opens a drive. One that is not exclusive may only be looked at, as another program may be reading it.</summary>
    public static IScsiTransport Open(string device, bool exclusive) =>
        OperatingSystem.IsLinux() ? LinuxDrives.Open(device, exclusive)
        : OperatingSystem.IsWindows() ? WindowsDrives.Open(device, exclusive)
        : throw OpenErrors.UnsupportedSystem();

    /// <summary>The names of the machine's drives, found without opening them.</summary>
    public static IReadOnlyList<string> Names() =>
        OperatingSystem.IsLinux() ? LinuxDrives.Names()
        : OperatingSystem.IsWindows() ? WindowsDrives.Names()
        : throw OpenErrors.UnsupportedSystem();
}
