using System.Runtime.InteropServices;
using Microsoft.Win32.SafeHandles;

namespace CddaSuite.Drives;

/// <summary>Calls and constants of Win32, under their own names so that native-shims can check them.</summary>
internal static unsafe partial class Kernel32
{
    public const uint GENERIC_READ = 0x80000000, GENERIC_WRITE = 0x40000000;
    public const uint FILE_SHARE_READ = 1, FILE_SHARE_WRITE = 2, OPEN_EXISTING = 3, SEM_FAILCRITICALERRORS = 1;
    public const int ERROR_INVALID_FUNCTION = 1, ERROR_FILE_NOT_FOUND = 2, ERROR_PATH_NOT_FOUND = 3, ERROR_ACCESS_DENIED = 5;
    public const int ERROR_WRITE_PROTECT = 19, ERROR_NOT_READY = 21, ERROR_CRC = 23, ERROR_SECTOR_NOT_FOUND = 27;
    public const int ERROR_SHARING_VIOLATION = 32, ERROR_NOT_SUPPORTED = 50, ERROR_DEV_NOT_EXIST = 55;
    public const int ERROR_INVALID_PARAMETER = 87, ERROR_SEM_TIMEOUT = 121, ERROR_INVALID_NAME = 123, ERROR_BUSY = 170;
    public const int ERROR_NO_SUCH_DEVICE = 433, ERROR_MEDIA_CHANGED = 1110, ERROR_NO_MEDIA_IN_DRIVE = 1112;
    public const int ERROR_IO_DEVICE = 1117, ERROR_DEVICE_NOT_CONNECTED = 1167, ERROR_DEVICE_REMOVED = 1617;
    public const int ERROR_UNRECOGNIZED_MEDIA = 1785;

    /// <summary>Opens a device for sharing; the handle is invalid if there is an error.</summary>
    public static SafeFileHandle Open(string path, uint access, out int error)
    {
        // Without this, Windows may put up a "no disk" dialog for an empty drive.
        SetThreadErrorMode(SEM_FAILCRITICALERRORS, out uint mode);
        SafeFileHandle handle = CreateFileW(path, access, FILE_SHARE_READ | FILE_SHARE_WRITE, 0, OPEN_EXISTING, 0, 0);
        error = handle.IsInvalid ? Marshal.GetLastPInvokeError() : 0;
        SetThreadErrorMode(mode, out _);
        return handle;
    }

    /// <summary>The number of bytes returned, or minus the error.</summary>
    public static int Control(SafeFileHandle device, uint code, ReadOnlySpan<byte> input = default, Span<byte> output = default)
    {
        fixed (byte* given = input, returned = output)
        {
            return DeviceIoControl(device, code, given, input.Length, returned, output.Length, out int length, 0)
                ? length
                : -Marshal.GetLastPInvokeError();
        }
    }

    public static Span<byte> Bytes<T>(ref T value)
        where T : unmanaged => MemoryMarshal.AsBytes(new Span<T>(ref value));

    /// <summary>The result for a call that failed with no sense data.</summary>
    public static ScsiResult Failure(int error) => error switch
    {
        ERROR_SEM_TIMEOUT => new ScsiResult(ScsiOutcome.TimedOut),
        ERROR_MEDIA_CHANGED => ScsiResult.Check(Sense.MediumChanged),
        ERROR_NO_MEDIA_IN_DRIVE => ScsiResult.Check(Sense.NoMedium),
        ERROR_BUSY => ScsiResult.Check(Sense.OperationInProgress),
        ERROR_ACCESS_DENIED or ERROR_INVALID_FUNCTION or ERROR_NOT_SUPPORTED =>
            ScsiResult.Failed(ScsiOutcome.Forbidden, Describe(error)),
        ERROR_FILE_NOT_FOUND or ERROR_DEV_NOT_EXIST or ERROR_NO_SUCH_DEVICE or ERROR_DEVICE_NOT_CONNECTED
            or ERROR_DEVICE_REMOVED => ScsiResult.Failed(ScsiOutcome.Gone, Describe(error)),
        _ => ScsiResult.Failed(ScsiOutcome.TransportFailed, Describe(error)),
    };

    public static string Describe(int error) =>
        $"{Marshal.GetPInvokeErrorMessage(error).TrimEnd('.', '\r', '\n')}, error {error}";

    [LibraryImport("kernel32", SetLastError = true, StringMarshalling = StringMarshalling.Utf16)]
    private static partial SafeFileHandle CreateFileW(
        string path, uint access, uint share, nint security, uint disposition, uint flags, nint template);

    [LibraryImport("kernel32", SetLastError = true)]
    [return: MarshalAs(UnmanagedType.Bool)]
    private static partial bool DeviceIoControl(
        SafeFileHandle device, uint code, byte* input, int inputSize, byte* output, int outputSize, out int length,
        nint overlapped);

    [LibraryImport("kernel32")]
    [return: MarshalAs(UnmanagedType.Bool)]
    private static partial bool SetThreadErrorMode(uint mode, out uint previous);
}
