using System.Buffers.Binary;
using System.Runtime.InteropServices;
using System.Text;
using CddaSuite.Disc;
using Microsoft.Win32.SafeHandles;
using static CddaSuite.Drives.Kernel32;
using static CddaSuite.Drives.WindowsAbi;

namespace CddaSuite.Drives;

/// <summary>Windows' CD-ROM class driver, for where pass-through is refused.</summary>
internal sealed class CdromControls(SafeFileHandle device) : IDriverCalls
{
    /// <summary>IOCTL_CDROM_RAW_READ counts its offset in data sectors, even for audio.</summary>
    private const long CookedSectorBytes = 2048;

    private readonly AlignedBuffer _buffer = new();

    public DriveIdentity? Identify()
    {
        var query = new STORAGE_PROPERTY_QUERY { PropertyId = StorageDeviceProperty };
        var reply = new byte[1024];
        Control(device, IOCTL_STORAGE_QUERY_PROPERTY, Bytes(ref query), reply);
        var names = MemoryMarshal.Read<STORAGE_DEVICE_DESCRIPTOR>(reply);
        string? Text(uint at) =>
            at > 0 && at < reply.Length ? Encoding.ASCII.GetString(reply.AsSpan((int)at)).Split('\0')[0] : null;
        bool isCdDrive = names.DeviceType == DriveIdentity.CdDeviceType
            || -Control(device, IOCTL_CDROM_READ_TOC, default, new byte[TrackList.MaxReplyLength])
                is <= 0 or ERROR_NOT_READY or ERROR_NO_MEDIA_IN_DRIVE;
        string vendor = Text(names.VendorIdOffset) ?? "", model = Text(names.ProductIdOffset) ?? "Unknown drive";
        return isCdDrive ? new DriveIdentity(vendor, model, Text(names.ProductRevisionOffset) ?? "") : null;
    }

    public ScsiResult TestReady() => -Control(device, IOCTL_STORAGE_CHECK_VERIFY) switch
    {
        <= 0 => ScsiResult.Good(),
        ERROR_NOT_READY => ScsiResult.Check(Sense.NoMedium),
        var error => Failure(error),
    };

    public ScsiResult ReadToc(TocFormat format, Span<byte> reply)
    {
        bool full = format == TocFormat.Full;
        var request =
            new CDROM_READ_TOC_EX { FormatAndMsf = (byte)((int)format | (full ? 0x80 : 0)), SessionTrack = (byte)(full ? 1 : 0) };
        int result = Control(device, IOCTL_CDROM_READ_TOC_EX, Bytes(ref request), reply);
        if (result < 0 && format == TocFormat.Tracks && (result = Control(device, IOCTL_CDROM_READ_TOC, default, reply)) >= 0)
        {
            // The older call gives the drive's reply too, but always in MSF.
            for (int at = 8; at + 4 <= result; at += 8)
            {
                BinaryPrimitives.WriteInt32BigEndian(
                    reply[at..], SectorAddress.FromMsf(reply[at + 1], reply[at + 2], reply[at + 3]).Lba);
            }
        }

        return Result(result, Sense.InvalidField);
    }

    public ScsiResult ReadAudio(int lba, int sectorCount, Span<byte> audio)
    {
        if (lba < 0)
        {
            return ScsiResult.Check(Sense.AddressOutOfRange);
        }

        // The class driver insists on the adapter's alignment here as well.
        Span<byte> aligned = _buffer.Take(audio);
        var request =
            new RAW_READ_INFO { DiskOffset = lba * CookedSectorBytes, SectorCount = (uint)sectorCount, TrackMode = CDDA };
        int result = Control(device, IOCTL_CDROM_RAW_READ, Bytes(ref request), aligned);
        aligned.CopyTo(audio);
        return -result is ERROR_INVALID_PARAMETER or ERROR_INVALID_FUNCTION
            ? ScsiResult.Check(Sense.InvalidField)
            : Result(result < 0 ? result : audio.Length, Sense.UnrecoveredRead);
    }

    public ScsiResult MoveTray(bool open) =>
        Result(Control(device, open ? IOCTL_STORAGE_EJECT_MEDIA : IOCTL_STORAGE_LOAD_MEDIA), Sense.InvalidField);

    public ScsiResult LockTray(bool locked) =>
        Result(Control(device, IOCTL_STORAGE_MEDIA_REMOVAL, [locked ? (byte)1 : (byte)0]), Sense.InvalidField);

    public ScsiResult SetSpeed(int kilobytesPerSecond)
    {
        var request = new CDROM_SET_SPEED { ReadSpeed = (ushort)kilobytesPerSecond, WriteSpeed = MmcCommands.FastestSpeed };
        return Result(Control(device, IOCTL_CDROM_SET_SPEED, Bytes(ref request)), Sense.InvalidField);
    }

    // The driver keeps the sense data to itself and reports the drive's complaints in these few ways.
    private ScsiResult Result(int result, Sense likeliest) => -result switch
    {
        <= 0 => ScsiResult.Good(result),
        ERROR_CRC or ERROR_SECTOR_NOT_FOUND or ERROR_IO_DEVICE or ERROR_UNRECOGNIZED_MEDIA => ScsiResult.Check(likeliest),

        // Wine says this of any I/O error, so the drive's state has to tell a bad disc from none.
        ERROR_NOT_READY => TestReady() is { IsGood: false } state ? state : ScsiResult.Check(likeliest),
        var error => Failure(error),
    };
}
