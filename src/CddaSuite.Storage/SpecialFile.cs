using System.Runtime.InteropServices;
using CddaSuite.Disc;

namespace CddaSuite.Storage;

/// <summary>Pipes, devices and sockets, which .NET shows as empty files.</summary>
internal static partial class SpecialFile
{
    public static readonly TimeSpan MaxWait = TimeSpan.FromSeconds(10);

    // statx(2), whose structure is the same on every processor.
    private const int AtWorkingFolder = -100, WantType = 1, StatxBytes = 256, ModeOffset = 28;
    private const int TypeMask = 0xF000, RegularType = 0x8000, FolderType = 0x4000;

    /// <summary>Whether a path leads to one, through any links. On Windows they are not in folders.</summary>
    public static bool Exists(string path)
    {
        Span<byte> status = stackalloc byte[StatxBytes];
        return OperatingSystem.IsLinux() && Path.Exists(path) && statx(AtWorkingFolder, path, flags: 0, WantType, status) == 0
            && (BitConverter.ToUInt16(status[ModeOffset..]) & TypeMask) is not (RegularType or FolderType);
    }

    /// <summary>Keeps a rename from putting a file in the place of one, such as /dev/null.</summary>
    public static void RefuseToReplace(string path)
    {
        if (Exists(path))
        {
            throw new CddaException(
                ErrorCodes.FileExists, $"{path} is a pipe or a device, which is never replaced. Name a file.");
        }
    }

    /// <summary>Opens or reads a path. If it is special, the other end has <see cref="MaxWait"/> to play its part.</summary>
    /// <exception cref="IOException">It did not.</exception>
    public static T Use<T>(string path, Func<T> use, TimeSpan? maxWait = null)
    {
        if (!Exists(path))
        {
            return use();
        }

        // A blocked open cannot be cancelled, so its thread is left behind.
        Task<T> work = Task.Factory.StartNew(use, CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default);
        return Task.WaitAny([work], maxWait ?? MaxWait) == 0
            ? work.GetAwaiter().GetResult()
            : throw new IOException($"it is a pipe or a device, and still waits after {(maxWait ?? MaxWait).TotalSeconds} s.");
    }

    [LibraryImport("libc", StringMarshalling = StringMarshalling.Utf8)]
    private static partial int statx(int folder, string path, int flags, int mask, Span<byte> status);
}
