using System.IO.Hashing;
using System.Runtime.InteropServices;
using System.Text;
using CddaSuite.Disc;
using Microsoft.Win32.SafeHandles;
using static CddaSuite.Drives.Libc;

namespace CddaSuite.Drives;

/// <summary>Finds and opens drives on Linux.</summary>
internal static class LinuxDrives
{
    /// <summary>About a second: udev and desktops hold a drive for a moment after each disc change.</summary>
    private const int BusyPolls = 10;

    /// <summary>
    /// libata moves a length that is no multiple of 16 bytes by PIO, not DMA (atapi_check_dma). This holds exactly 16 sectors
    /// in every mode with C2 pointers; the other modes' sectors are such multiples themselves.
    /// </summary>
    private const int AtaTransferBytes = 43 * 1024;

    public static IReadOnlyList<string> Names() =>
    [
        .. Directory.EnumerateFiles("/dev", "sr*")
            .Where(path => path.Length > "/dev/sr".Length && path["/dev/sr".Length..].All(char.IsAsciiDigit))
            .OrderBy(path => path.Length).ThenBy(path => path, StringComparer.Ordinal),
    ];

    public static IScsiTransport Open(string device, bool exclusive)
    {
        string node = BlockNode(device);
        List<SafeFileHandle> claims = [];
        try
        {
            if (exclusive)
            {
                ClaimName(device, node, claims);
                ClaimBlockNode(device, node, claims);
            }

            SafeFileHandle handle = OpenNode(device, exclusive, node);
            int mostBytes = TransferLimit(FinalPath($"/sys/class/block/{Path.GetFileName(node)}"));
            return new FallbackTransport(new SgIoTransport(handle, claims, mostBytes), new CdromIoctls(handle, node));
        }
        catch
        {
            claims.ForEach(claim => claim.Dispose());
            throw;
        }
    }

    /// <summary>The names that the kernel noted when the drive appeared.</summary>
    public static DriveIdentity Identify(string node)
    {
        string Read(string name) => ReadOrEmpty($"/sys/class/block/{Path.GetFileName(node)}/device/{name}").Trim();
        return new DriveIdentity(Read("vendor"), Read("model") is { Length: > 0 } model ? model : "Unknown drive", Read("rev"));
    }

    /// <summary>The largest transfer that suits a drive, by its place under /sys/devices.</summary>
    internal static int TransferLimit(string sysPath) =>
        sysPath.Split('/').Any(part => part is ['a', 't', 'a', >= '0' and <= '9', ..])
            ? AtaTransferBytes
            : AudioReader.MaxTransferBytes;

    private static SafeFileHandle OpenNode(string device, bool exclusive, string node)
    {
        // O_NONBLOCK opens an empty drive. The kernel lets only a writer set the speed or lock the tray through SG_IO.
        int flags = O_NONBLOCK | (exclusive ? O_RDWR | O_EXCL : O_RDONLY);
        for (int polls = 0; ;)
        {
            if (Libc.Open(device, flags, out int errno) is { } handle)
            {
                return handle;
            }

            if (errno is EACCES or EROFS or EPERM && (flags & O_RDWR) != 0)
            {
                flags &= ~O_RDWR;
            }
            else if ((flags & O_EXCL) != 0 && (errno == EPERM || (errno == EBUSY && IsMounted(node))))
            {
                // The sg driver keeps O_EXCL for writers, and a desktop mounts the data session of an enhanced CD unasked.
                flags &= ~O_EXCL;
            }
            else if (errno == EBUSY && polls < BusyPolls)
            {
                MmcLink.Pause(polls++);
            }
            else
            {
                throw errno switch
                {
                    ENOENT or ENXIO or ENODEV or ENOTDIR => OpenErrors.Missing(device),
                    EISDIR => OpenErrors.NotADrive(device),
                    EACCES or EPERM => OpenErrors.Denied(device, "Join the group that owns it (often 'cdrom') and log in again."),
                    EBUSY => OpenErrors.Busy(device),
                    _ => OpenErrors.Other(device, Marshal.GetPInvokeErrorMessage(errno)),
                };
            }
        }
    }

    // O_EXCL covers neither a drive's other node nor a mounted disc. An abstract socket's name needs no file, is seen by
    // every user, and is freed however the process ends. Nothing listens on it.
    private static void ClaimName(string device, string node, List<SafeFileHandle> claims)
    {
        int descriptor = socket(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0);
        if (descriptor < 0)
        {
            return;
        }

        claims.Add(new SafeFileHandle(descriptor, ownsHandle: true));
        ulong hash = XxHash64.HashToUInt64(Encoding.UTF8.GetBytes(node));
        byte[] address = [AF_UNIX, 0, 0, .. Encoding.ASCII.GetBytes($"cdda-drive-{hash:x16}")];
        if (bind(claims[^1], address, address.Length) < 0 && Marshal.GetLastPInvokeError() == EADDRINUSE)
        {
            throw OpenErrors.Busy(device);
        }
    }

    // Other programs hold the block node, so it is held as well when the generic one is used, where the user may open it.
    private static void ClaimBlockNode(string device, string node, List<SafeFileHandle> claims)
    {
        try
        {
            if (FinalPath(device) != node)
            {
                claims.Add(OpenNode(node, exclusive: true, node));
            }
        }
        catch (CddaException error) when (error.Code != ErrorCodes.Busy)
        {
            // The generic node serves by itself.
        }
    }

    /// <summary>One name for a drive, whether it was given as a link, its generic node or its block node.</summary>
    private static string BlockNode(string device)
    {
        string path = FinalPath(device), blocks = $"/sys/class/scsi_generic/{Path.GetFileName(path)}/device/block";
        return Directory.Exists(blocks) && Directory.GetDirectories(blocks) is [var block]
            ? "/dev/" + Path.GetFileName(block)
            : path;
    }

    private static string FinalPath(string device)
    {
        try
        {
            string path = Path.GetFullPath(device);
            return File.ResolveLinkTarget(path, returnFinalTarget: true)?.FullName ?? path;
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException)
        {
            return device; // Opening it gives the better message.
        }
    }

    private static bool IsMounted(string node) =>
        ReadOrEmpty("/proc/self/mounts").Split('\n').Any(line => line.StartsWith(node + " ", StringComparison.Ordinal));

    private static string ReadOrEmpty(string path)
    {
        try
        {
            return File.ReadAllText(path);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            return "";
        }
    }
}
