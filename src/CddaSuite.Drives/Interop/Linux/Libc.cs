using System.Runtime.InteropServices;
using Microsoft.Win32.SafeHandles;

namespace CddaSuite.Drives;

/// <summary>Calls and constants of the C library, under their own names so that native-shims can check them.</summary>
internal static unsafe partial class Libc
{
    public const int O_RDONLY = 0, O_RDWR = 2, O_EXCL = 0x80, O_NONBLOCK = 0x800, O_CLOEXEC = 0x80000;
    public const int AF_UNIX = 1, SOCK_STREAM = 1, SOCK_CLOEXEC = 0x80000;
    public const int EPERM = 1, ENOENT = 2, EINTR = 4, EIO = 5, ENXIO = 6, EACCES = 13, EBUSY = 16, ENODEV = 19, ENOTDIR = 20;
    public const int EISDIR = 21, EINVAL = 22, ENOTTY = 25, EROFS = 30, ENOSYS = 38, EOPNOTSUPP = 95, EADDRINUSE = 98;
    public const int ENOMEDIUM = 123;

    /// <summary>The new descriptor, or null and the reason.</summary>
    public static SafeFileHandle? Open(string path, int flags, out int errno)
    {
        int descriptor = open(path, flags | O_CLOEXEC, 0);
        errno = descriptor < 0 ? Marshal.GetLastPInvokeError() : 0;
        return descriptor < 0 ? null : new SafeFileHandle(descriptor, ownsHandle: true);
    }

    /// <summary>The call's result, or minus its errno. A call that a signal interrupts is made again.</summary>
    public static int Ioctl(SafeFileHandle device, int request, nint argument)
    {
        while (true)
        {
            int result = ioctl(device, (nuint)request, argument);
            if (result >= 0 || (result = -Marshal.GetLastPInvokeError()) != -EINTR)
            {
                return result;
            }
        }
    }

    public static int Ioctl(SafeFileHandle device, int request, void* argument) => Ioctl(device, request, (nint)argument);

    /// <summary>The result for a call that failed before the drive could answer.</summary>
    public static ScsiResult Failure(int errno) => ScsiResult.Failed(
        errno switch
        {
            EPERM or EACCES or ENOTTY or ENOSYS or EOPNOTSUPP => ScsiOutcome.Forbidden,
            ENODEV or ENXIO => ScsiOutcome.Gone,
            _ => ScsiOutcome.TransportFailed,
        },
        Marshal.GetPInvokeErrorMessage(errno));

    [LibraryImport("libc", SetLastError = true)]
    public static partial int socket(int domain, int type, int protocol);

    [LibraryImport("libc", SetLastError = true)]
    public static partial int bind(SafeFileHandle socket, ReadOnlySpan<byte> address, int length);

    [LibraryImport("libc", SetLastError = true, StringMarshalling = StringMarshalling.Utf8)]
    private static partial int open(string path, int flags, int mode);

    [LibraryImport("libc", SetLastError = true)]
    private static partial int ioctl(SafeFileHandle device, nuint request, nint argument);
}
