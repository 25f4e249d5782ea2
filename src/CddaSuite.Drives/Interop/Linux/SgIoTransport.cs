using Microsoft.Win32.SafeHandles;
using static CddaSuite.Drives.LinuxAbi;

namespace CddaSuite.Drives;

/// <summary>Passes commands through SG_IO, which both /dev/sr* and /dev/sg* take.</summary>
internal sealed unsafe class SgIoTransport(SafeFileHandle device, List<SafeFileHandle> claims, int mostBytes) : IScsiTransport
{
    // The kernel's DID_* and DRIVER_* values, which no header for programs holds.
    private const int HostNoConnect = 1, HostTimedOut = 3, HostBadTarget = 4, DriverTimedOut = 6;

    public int MaxTransferBytes { get; } = Math.Min(mostBytes, AskTransferLimit(device));

    public ScsiResult Execute(ReadOnlySpan<byte> cdb, Span<byte> data, TimeSpan timeout)
    {
        Span<byte> sense = stackalloc byte[32];
        fixed (byte* command = cdb, buffer = data, senseBuffer = sense)
        {
            var request = new sg_io_hdr
            {
                interface_id = 'S',
                dxfer_direction = data.IsEmpty ? SG_DXFER_NONE : SG_DXFER_FROM_DEV,
                cmd_len = (byte)cdb.Length,
                cmdp = command,
                dxfer_len = (uint)data.Length,
                dxferp = buffer,
                mx_sb_len = (byte)sense.Length,
                sbp = senseBuffer,
                timeout = (uint)Math.Max(1, timeout.TotalMilliseconds),
            };
            int result = Libc.Ioctl(device, SG_IO, &request);
            return result < 0 ? Libc.Failure(-result) : Interpret(request, sense);
        }
    }

    public void Dispose()
    {
        device.Dispose();
        claims.ForEach(claim => claim.Dispose());
    }

    internal static ScsiResult Interpret(in sg_io_hdr reply, ReadOnlySpan<byte> sense)
    {
        sense = sense[..Math.Min(reply.sb_len_wr, sense.Length)];
        if (reply.host_status == HostTimedOut || (reply.driver_status & 15) == DriverTimedOut)
        {
            return new ScsiResult(ScsiOutcome.TimedOut);
        }

        // Some kernels add a host status of their own to sense data that explains the failure better.
        return reply.host_status == 0 || Sense.Parse(sense).Key > SenseKey.RecoveredError
            ? ScsiResult.FromStatus(reply.status, sense, (int)Math.Clamp(reply.dxfer_len - reply.resid, 0, reply.dxfer_len))
            : ScsiResult.Failed(
                reply.host_status is HostNoConnect or HostBadTarget ? ScsiOutcome.Gone : ScsiOutcome.TransportFailed,
                $"host status {reply.host_status}");
    }

    // Both drivers answer with the lesser of the size reserved and the adapter's limit.
    private static int AskTransferLimit(SafeFileHandle device)
    {
        int size = AudioReader.MaxTransferBytes;
        Libc.Ioctl(device, SG_SET_RESERVED_SIZE, &size);
        return Libc.Ioctl(device, SG_GET_RESERVED_SIZE, &size) == 0 && size >= 4096 ? size : AudioReader.MaxTransferBytes;
    }
}
