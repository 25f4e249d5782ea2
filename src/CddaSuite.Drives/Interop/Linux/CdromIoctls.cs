using CddaSuite.Disc;
using Microsoft.Win32.SafeHandles;
using static CddaSuite.Drives.LinuxAbi;

namespace CddaSuite.Drives;

/// <summary>The kernel's CD-ROM driver, for where SG_IO is refused.</summary>
internal sealed unsafe class CdromIoctls(SafeFileHandle device, string path) : IDriverCalls
{
    public DriveIdentity? Identify() => Libc.Ioctl(device, CDROM_GET_CAPABILITY, 0) < 0 ? null : LinuxDrives.Identify(path);

    public ScsiResult TestReady() => Libc.Ioctl(device, CDROM_DRIVE_STATUS, CDSL_CURRENT) switch
    {
        CDS_NO_DISC or (-Libc.ENOMEDIUM) => ScsiResult.Check(Sense.TrayClosedEmpty),
        CDS_TRAY_OPEN => ScsiResult.Check(Sense.TrayOpen),
        CDS_DRIVE_NOT_READY => ScsiResult.Check(Sense.BecomingReady),
        < 0 and var result => Libc.Failure(-result),
        _ => ScsiResult.Good(),
    };

    public ScsiResult ReadToc(TocFormat format, Span<byte> reply)
    {
        if (format != TocFormat.Tracks)
        {
            return ScsiResult.Check(Sense.InvalidField);
        }

        cdrom_tochdr header = default;
        int result = Libc.Ioctl(device, CDROMREADTOCHDR, &header);
        int last = Math.Min((int)header.cdth_trk1, TableOfContents.MaxTrackNumber), first = Math.Max((int)header.cdth_trk0, 1);
        List<TocEntry> entries = [];
        for (int number = first; result >= 0 && number <= Math.Max(first, last + 1); number++)
        {
            var entry =
                new cdrom_tocentry { cdte_track = (byte)(number > last ? CDROM_LEADOUT : number), cdte_format = CDROM_LBA };
            result = Libc.Ioctl(device, CDROMREADTOCENTRY, &entry);
            entries.Add(new TocEntry(number, new SectorAddress(entry.cdte_addr), (TrackControl)(entry.AdrAndControl >> 4)));
        }

        return result < 0
            ? Explain(result, Sense.InvalidField)
            : ScsiResult.Good(new TrackList(entries[..^1], entries[^1].Start).WriteTo(reply));
    }

    public ScsiResult ReadAudio(int lba, int sectorCount, Span<byte> audio)
    {
        fixed (byte* buffer = audio)
        {
            var request = new cdrom_read_audio { addr = lba, addr_format = CDROM_LBA, nframes = sectorCount, buf = buffer };
            int result = Libc.Ioctl(device, CDROMREADAUDIO, &request);
            return result >= 0 ? ScsiResult.Good(audio.Length)
                : Explain(result, result == -Libc.EINVAL ? Sense.AddressOutOfRange : Sense.UnrecoveredRead);
        }
    }

    public ScsiResult MoveTray(bool open) => Control(open ? CDROMEJECT : CDROMCLOSETRAY, 0);

    public ScsiResult LockTray(bool locked) => Control(CDROM_LOCKDOOR, locked ? 1 : 0);

    public ScsiResult SetSpeed(int kilobytesPerSecond) => Control(
        CDROM_SELECT_SPEED,
        kilobytesPerSecond == MmcCommands.FastestSpeed ? 0 : kilobytesPerSecond / MmcCommands.KilobytesPerSpeed);

    private ScsiResult Control(int request, nint argument) => Libc.Ioctl(device, request, argument) switch
    {
        >= 0 => ScsiResult.Good(),
        -Libc.EBUSY => ScsiResult.Check(Sense.RemovalPrevented),
        (-Libc.EIO) or (-Libc.EINVAL) or (-Libc.ENOSYS) or (-Libc.EOPNOTSUPP) => ScsiResult.Check(Sense.InvalidField),
        var result => Libc.Failure(-result),
    };

    // The driver keeps the sense data to itself, so the drive's state has to tell a bad disc from none.
    private ScsiResult Explain(int result, Sense likeliest) =>
        TestReady() is { IsGood: false } state ? state
        : -result is Libc.EIO or Libc.EINVAL ? ScsiResult.Check(likeliest)
        : Libc.Failure(-result);
}
