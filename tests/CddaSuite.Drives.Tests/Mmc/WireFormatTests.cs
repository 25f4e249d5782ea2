using CddaSuite.Disc;
using static CddaSuite.Drives.Tests.Rig;

namespace CddaSuite.Drives.Tests;

public class WireFormatTests
{
    public static TheoryData<string, byte[]> Commands => new()
    {
        { "BE04 00000000 000001 10 0000", MmcCommands.ReadCd(Sectors(0, 1), ReadMode.Plain) },
        { "BE04 FFFFFF6A 00001B 12 0100", MmcCommands.ReadCd(Sectors(-150, 27), new(C2Form.Pointers, SubchannelForm.Raw)) },
        { "BE04 000514C8 000100 14 0200",
            MmcCommands.ReadCd(Sectors(333_000, 256), new(C2Form.BlockAndPointers, SubchannelForm.Formatted)) },
        { "4300 00 000000 00 0324 00", MmcCommands.ReadToc(TocFormat.Tracks, 804) },
        { "4302 02 000000 01 2000 00", MmcCommands.ReadToc(TocFormat.Full, 8192) },
        { "4200 40 03 0000 0C 0018 00", MmcCommands.ReadCode(12, 24) },
        { "A808 000004B0 00000000 0000", MmcCommands.ForceUnitAccess(new SectorAddress(1200)) },
        { "BB00 0588 FFFF 000000000000", MmcCommands.SetSpeed(8) },
        { "BB00 FFFF FFFF 000000000000", MmcCommands.SetSpeed(int.MaxValue) },
        { "1B00 0000 02 00", MmcCommands.MoveTray(open: true) },
        { "1200 00 0024 00", MmcCommands.Inquiry(36) },
    };

    [Theory]
    [MemberData(nameof(Commands))]
    public void Commands_are_laid_out_as_in_MMC(string expected, byte[] cdb) =>
        Assert.Equal(expected.Replace(" ", ""), Convert.ToHexString(cdb));

    [Theory]
    [InlineData(0, 0, "", "good")]
    [InlineData(2, 0, "7000 01 00000000 0A 00000000 1800", "good")] // Recovered error.
    [InlineData(2, 0, "F000 03 00001234 0A 00000000 1105", "the disc cannot be read here (sense 3/11/05)")]
    [InlineData(2, 0, "7202 3A02", "the tray is open (sense 2/3A/02)")] // Descriptor format.
    [InlineData(2, 0, "7000 04", "the drive reports a hardware fault (sense 4/00/00)")]
    [InlineData(2, 0, "", "the drive reported an error (sense 0/00/00)")]
    [InlineData(2, 7, "7202 0401", "the disc is still spinning up (sense 2/04/01)")]
    [InlineData(8, 0, "", "the drive is busy (sense 2/04/07)")]
    [InlineData(0, 3, "", "the drive did not answer in time")]
    [InlineData(0, 1, "", "the drive is no longer connected (host status 1)")]
    [InlineData(0, 7, "", "the connection to the drive failed (host status 7)")]
    public void Status_and_sense_become_plain_words(byte status, ushort host, string sense, string expected)
    {
        byte[] bytes = Convert.FromHexString(sense.Replace(" ", ""));
        var reply = new LinuxAbi.sg_io_hdr { status = status, host_status = host, sb_len_wr = (byte)bytes.Length };

        Assert.Equal(expected, SgIoTransport.Interpret(reply, bytes).ToString());
    }

    [Theory]
    [InlineData("D:", "D:")]
    [InlineData("d", "D:")]
    [InlineData(@"e:\", "E:")]
    [InlineData(@"\\.\f:", "F:")]
    [InlineData("//./CdRom1", "CDROM1")]
    [InlineData(@"D:\album.iso", null)]
    [InlineData(@"\\.\pipe\name", null)]
    [InlineData("", null)]
    public void A_Windows_drive_may_be_written_in_any_usual_way(string typed, string? name) =>
        Assert.Equal(name, WindowsDrives.DeviceName(typed));
}
