using System.Runtime.InteropServices;

namespace CddaSuite.Drives;

/// <summary>From scsi/sg.h and linux/cdrom.h, under their own names so that native-shims can check them.</summary>
internal static unsafe class LinuxAbi
{
    public const int SG_IO = 0x2285, SG_GET_RESERVED_SIZE = 0x2272, SG_SET_RESERVED_SIZE = 0x2275;
    public const int SG_DXFER_NONE = -1, SG_DXFER_FROM_DEV = -3;
    public const int CDROMREADTOCHDR = 0x5305, CDROMREADTOCENTRY = 0x5306, CDROMEJECT = 0x5309, CDROMREADAUDIO = 0x530E;
    public const int CDROMCLOSETRAY = 0x5319, CDROM_SELECT_SPEED = 0x5322, CDROM_DRIVE_STATUS = 0x5326, CDROM_LOCKDOOR = 0x5329;
    public const int CDROM_GET_CAPABILITY = 0x5331, CDROM_LBA = 1, CDROM_LEADOUT = 0xAA, CDSL_CURRENT = int.MaxValue;
    public const int CDS_NO_DISC = 1, CDS_TRAY_OPEN = 2, CDS_DRIVE_NOT_READY = 3;

    [StructLayout(LayoutKind.Sequential)]
    public struct sg_io_hdr
    {
        public int interface_id, dxfer_direction;
        public byte cmd_len, mx_sb_len;
        public ushort iovec_count;
        public uint dxfer_len;
        public byte* dxferp, cmdp, sbp;
        public uint timeout, flags;
        public int pack_id;
        public void* usr_ptr;
        public byte status, masked_status, msg_status, sb_len_wr;
        public ushort host_status, driver_status;
        public int resid;
        public uint duration, info;
    }

    [StructLayout(LayoutKind.Sequential)]
    public struct cdrom_tochdr
    {
        public byte cdth_trk0, cdth_trk1;
    }

    [StructLayout(LayoutKind.Sequential)]
    public struct cdrom_tocentry
    {
        public byte cdte_track;

        /// <summary>Two bit fields: cdte_adr in the low half, cdte_ctrl in the high.</summary>
        public byte AdrAndControl;
        public byte cdte_format;
        public int cdte_addr;
        public byte cdte_datamode;
    }

    [StructLayout(LayoutKind.Sequential)]
    public struct cdrom_read_audio
    {
        public int addr;
        public byte addr_format;
        public int nframes;
        public byte* buf;
    }
}
