using CddaSuite.Disc;

namespace CddaSuite.Drives;

internal enum Opcode : byte
{
    TestUnitReady = 0x00,
    Inquiry = 0x12,
    StartStopUnit = 0x1B,
    PreventAllowRemoval = 0x1E,
    ReadCapacity = 0x25,
    ReadSubchannel = 0x42,
    ReadToc = 0x43,
    GetConfiguration = 0x46,
    GetEventStatus = 0x4A,
    ModeSense10 = 0x5A,
    Read12 = 0xA8,
    SetCdSpeed = 0xBB,
    ReadCd = 0xBE,
}

internal enum TocFormat : byte
{
    Tracks = 0,
    Sessions = 1,
    Full = 2,
    CdText = 5,
}

/// <summary>Builds command blocks, named as in MMC. None of them changes a disc or a saved setting.</summary>
internal static class MmcCommands
{
    public const byte UserData = 0x10, LoadEject = 0x02;

    /// <summary>Single speed is 176.4 kB/s. Drives round down to a speed they have, so requests round up.</summary>
    public const int KilobytesPerSpeed = 177;

    public const int FastestSpeed = 0xFFFF;

    private const byte Start = 0x01;

    public static byte[] TestUnitReady() => Block(Opcode.TestUnitReady, 6);

    public static byte[] Inquiry(int length) => Block(Opcode.Inquiry, 6).With(3, length, size: 2);

    public static byte[] StartUnit() => Block(Opcode.StartStopUnit, 6).With(4, Start);

    public static byte[] MoveTray(bool open) => Block(Opcode.StartStopUnit, 6).With(4, open ? LoadEject : LoadEject | Start);

    public static byte[] PreventRemoval(bool prevent) => Block(Opcode.PreventAllowRemoval, 6).With(4, prevent ? 1 : 0);

    public static byte[] ReadCapacity() => Block(Opcode.ReadCapacity, 10);

    /// <summary>The full TOC has only MSF addresses and starts from a session; the other formats are asked for as LBAs.</summary>
    public static byte[] ReadToc(TocFormat format, int length) => Block(Opcode.ReadToc, 10)
        .With(1, format == TocFormat.Full ? 0x02 : 0).With(2, (int)format).With(6, format == TocFormat.Full ? 1 : 0)
        .With(7, length, size: 2);

    /// <summary>READ SUB-CHANNEL for a track's ISRC or, with no track, the disc's MCN.</summary>
    public static byte[] ReadCode(int? track, int length) => Block(Opcode.ReadSubchannel, 10)
        .With(2, 0x40).With(3, track is null ? 2 : 3).With(6, track ?? 0).With(7, length, size: 2);

    public static byte[] GetFeature(int feature, int length) =>
        Block(Opcode.GetConfiguration, 10).With(1, 0x02).With(2, feature, size: 2).With(7, length, size: 2);

    public static byte[] PollMediaEvent(int length) =>
        Block(Opcode.GetEventStatus, 10).With(1, 0x01).With(4, 0x10).With(7, length, size: 2);

    public static byte[] ModeSense(int page, int length) => Block(Opcode.ModeSense10, 10).With(2, page).With(7, length, size: 2);

    /// <summary>A READ (12) of no sectors with Force Unit Access, on which some drives empty their cache.</summary>
    public static byte[] ForceUnitAccess(SectorAddress sector) =>
        Block(Opcode.Read12, 12).With(1, 0x08).With(2, sector.Lba, size: 4);

    public static byte[] SetSpeed(int? multiple) => Block(Opcode.SetCdSpeed, 12)
        .With(2, (int)Math.Min(FastestSpeed, (long?)multiple * KilobytesPerSpeed ?? FastestSpeed), size: 2)
        .With(4, FastestSpeed, size: 2);

    /// <summary>Expects CD-DA, so that a data sector fails instead of being ripped as noise.</summary>
    public static byte[] ReadCd(SectorRange sectors, ReadMode mode) => Block(Opcode.ReadCd, 12)
        .With(1, 1 << 2).With(2, sectors.Start.Lba, size: 4).With(6, sectors.Count, size: 3)
        .With(9, UserData | ((int)mode.C2 << 1)).With(10, (int)mode.Subchannel);

    private static byte[] Block(Opcode opcode, int length) => new byte[length].With(0, (int)opcode);

    private static byte[] With(this byte[] cdb, int at, int value, int size = 1)
    {
        for (int i = 0; i < size; i++)
        {
            cdb[at + i] = (byte)(value >> (8 * (size - 1 - i)));
        }

        return cdb;
    }
}
