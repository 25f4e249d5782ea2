using System.Runtime.InteropServices;

namespace CddaSuite.Drives;

/// <summary>From ntddscsi.h, ntddcdrm.h and winioctl.h, under their own names so that native-shims can check them.</summary>
internal static unsafe class WindowsAbi
{
    public const uint IOCTL_SCSI_PASS_THROUGH_DIRECT = 0x4D014, IOCTL_STORAGE_QUERY_PROPERTY = 0x2D1400;
    public const uint IOCTL_STORAGE_CHECK_VERIFY = 0x2D4800, IOCTL_STORAGE_MEDIA_REMOVAL = 0x2D4804;
    public const uint IOCTL_STORAGE_EJECT_MEDIA = 0x2D4808, IOCTL_STORAGE_LOAD_MEDIA = 0x2D480C;
    public const uint IOCTL_STORAGE_EJECTION_CONTROL = 0x2D0940;
    public const uint IOCTL_CDROM_READ_TOC = 0x24000, IOCTL_CDROM_RAW_READ = 0x2403E, IOCTL_CDROM_READ_TOC_EX = 0x24054;
    public const uint IOCTL_CDROM_SET_SPEED = 0x24060, FSCTL_SET_SPARSE = 0x900C4;
    public const byte SCSI_IOCTL_DATA_IN = 1, SCSI_IOCTL_DATA_UNSPECIFIED = 2;
    public const int StorageDeviceProperty = 0, StorageAdapterProperty = 1, CDDA = 2;

    [StructLayout(LayoutKind.Sequential)]
    public struct SCSI_PASS_THROUGH_DIRECT
    {
        public ushort Length;
        public byte ScsiStatus, PathId, TargetId, Lun, CdbLength, SenseInfoLength, DataIn;
        public uint DataTransferLength, TimeOutValue;
        public byte* DataBuffer;
        public uint SenseInfoOffset;
        public fixed byte Cdb[16];
    }

    [StructLayout(LayoutKind.Sequential)]
    public struct STORAGE_PROPERTY_QUERY
    {
        public int PropertyId, QueryType;
        public byte AdditionalParameters;
    }

    [StructLayout(LayoutKind.Sequential)]
    public struct STORAGE_ADAPTER_DESCRIPTOR
    {
        public uint Version, Size, MaximumTransferLength, MaximumPhysicalPages, AlignmentMask;
        public byte AdapterUsesPio, AdapterScansDown, CommandQueueing, AcceleratedTransfer, BusType;
        public ushort BusMajorVersion, BusMinorVersion;
    }

    [StructLayout(LayoutKind.Sequential)]
    public struct STORAGE_DEVICE_DESCRIPTOR
    {
        public uint Version, Size;
        public byte DeviceType, DeviceTypeModifier, RemovableMedia, CommandQueueing;
        public uint VendorIdOffset, ProductIdOffset, ProductRevisionOffset, SerialNumberOffset, BusType, RawPropertiesLength;
        public byte RawDeviceProperties;
    }

    [StructLayout(LayoutKind.Sequential)]
    public struct CDROM_READ_TOC_EX
    {
        /// <summary>Bit fields: Format in the low half, Msf in the top bit.</summary>
        public byte FormatAndMsf;
        public byte SessionTrack, Reserved2, Reserved3;
    }

    [StructLayout(LayoutKind.Sequential)]
    public struct RAW_READ_INFO
    {
        public long DiskOffset;
        public uint SectorCount;
        public int TrackMode;
    }

    [StructLayout(LayoutKind.Sequential)]
    public struct CDROM_SET_SPEED
    {
        public int RequestType;
        public ushort ReadSpeed, WriteSpeed;
        public int RotationControl;
    }
}
