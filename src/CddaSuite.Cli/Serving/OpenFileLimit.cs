using System.Runtime.InteropServices;

namespace CddaSuite.Cli;

/// <summary>
/// A UDP listener takes three descriptors, and Linux usually starts a process with a limit of 1,024. The .NET runtime
/// raises that by itself, but a native build does not.
/// </summary>
internal static partial class OpenFileLimit
{
    /// <summary>RLIMIT_NOFILE.</summary>
    private const int OpenFiles = 7;

    /// <summary>For the runtime's threads and assemblies, and for the next disc.</summary>
    private const int Reserve = 64;

    /// <summary>Raises the limit as far as it goes, and returns how many descriptors clients may fill.</summary>
    public static long Raise()
    {
        if (!OperatingSystem.IsLinux() || GetLimit(OpenFiles, out Limit limit) != 0)
        {
            return long.MaxValue;
        }

        nuint granted = SetLimit(OpenFiles, limit with { Soft = limit.Hard }) == 0 ? limit.Hard : limit.Soft;
        return long.CreateSaturating(granted) - Reserve;
    }

    [LibraryImport("libc", EntryPoint = "getrlimit")]
    private static partial int GetLimit(int resource, out Limit limit);

    [LibraryImport("libc", EntryPoint = "setrlimit")]
    private static partial int SetLimit(int resource, in Limit limit);

    private readonly record struct Limit(nuint Soft, nuint Hard);
}
