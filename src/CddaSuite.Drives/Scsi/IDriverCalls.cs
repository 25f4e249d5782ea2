namespace CddaSuite.Drives;

/// <summary>What a system's own CD driver offers where commands cannot be passed through: no C2, subchannel or CD-Text.</summary>
internal interface IDriverCalls
{
    /// <summary>The drive's names; null if the device is not a CD drive.</summary>
    DriveIdentity? Identify();

    ScsiResult TestReady();

    /// <summary>Fills in the reply that the drive would give to READ TOC, with addresses as LBAs.</summary>
    ScsiResult ReadToc(TocFormat format, Span<byte> reply);

    ScsiResult ReadAudio(int lba, int sectorCount, Span<byte> audio);

    ScsiResult MoveTray(bool open);

    ScsiResult LockTray(bool locked);

    ScsiResult SetSpeed(int kilobytesPerSecond);
}
