using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Microsoft.Win32.SafeHandles;
using static CddaSuite.Drives.WindowsAbi;

namespace CddaSuite.Drives;

/// <summary>Passes commands through IOCTL_SCSI_PASS_THROUGH_DIRECT.</summary>
internal sealed unsafe class PassThroughTransport(SafeFileHandle device, IDisposable? claim) : IScsiTransport
{
    private const int SenseBytes = 32;

    private readonly AlignedBuffer _buffer = new();

    public int MaxTransferBytes { get; } = AskTransferLimit(device);

    public ScsiResult Execute(ReadOnlySpan<byte> cdb, Span<byte> data, TimeSpan timeout)
    {
        // The driver counts locks by handle and undoes them when the process ends; the drive itself would stay locked.
        if ((Opcode)cdb[0] == Opcode.PreventAllowRemoval
            && Kernel32.Control(device, IOCTL_STORAGE_EJECTION_CONTROL, cdb[4..5]) >= 0
            && cdb[4] != 0)
        {
            return ScsiResult.Good();
        }

        Span<byte> aligned = _buffer.Take(data);
        var request = new Request
        {
            Command = new SCSI_PASS_THROUGH_DIRECT
            {
                Length = (ushort)sizeof(SCSI_PASS_THROUGH_DIRECT),
                CdbLength = (byte)cdb.Length,
                DataIn = data.IsEmpty ? SCSI_IOCTL_DATA_UNSPECIFIED : SCSI_IOCTL_DATA_IN,
                DataTransferLength = (uint)data.Length,
                DataBuffer = data.IsEmpty ? null : (byte*)Unsafe.AsPointer(ref aligned[0]),
                TimeOutValue = (uint)Math.Max(1, Math.Ceiling(timeout.TotalSeconds)),
                SenseInfoLength = SenseBytes,
                SenseInfoOffset = (uint)sizeof(SCSI_PASS_THROUGH_DIRECT),
            },
        };
        cdb.CopyTo(new Span<byte>(request.Command.Cdb, 16));
        int result = Kernel32.Control(
            device, IOCTL_SCSI_PASS_THROUGH_DIRECT, Kernel32.Bytes(ref request), Kernel32.Bytes(ref request));
        aligned.CopyTo(data);
        return result < 0 ? Kernel32.Failure(-result) : ScsiResult.FromStatus(
            request.Command.ScsiStatus,
            new ReadOnlySpan<byte>(request.Sense, SenseBytes),
            (int)Math.Min(request.Command.DataTransferLength, data.Length));
    }

    public void Dispose()
    {
        device.Dispose();
        claim?.Dispose();
    }

    private static int AskTransferLimit(SafeFileHandle device)
    {
        var query = new STORAGE_PROPERTY_QUERY { PropertyId = StorageAdapterProperty };
        STORAGE_ADAPTER_DESCRIPTOR adapter = default;
        Kernel32.Control(device, IOCTL_STORAGE_QUERY_PROPERTY, Kernel32.Bytes(ref query), Kernel32.Bytes(ref adapter));
        long limit = Math.Min(adapter.MaximumTransferLength, (long)adapter.MaximumPhysicalPages * AlignedBuffer.PageBytes);
        return limit is >= AlignedBuffer.PageBytes and < AudioReader.MaxTransferBytes ? (int)limit : AudioReader.MaxTransferBytes;
    }

    [StructLayout(LayoutKind.Sequential)]
    private struct Request
    {
        public SCSI_PASS_THROUGH_DIRECT Command;
        public fixed byte Sense[SenseBytes];
    }
}
