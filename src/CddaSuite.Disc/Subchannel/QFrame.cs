using System.Buffers.Binary;

namespace CddaSuite.Disc;

/// <summary>The 12 bytes of one sector's Q subchannel (IEC 60908), in BCD as they are on the disc.</summary>
internal readonly ref struct QFrame(ReadOnlySpan<byte> bytes)
{
    public const int Size = 12;

    /// <summary>How far a frame's own address may lie from the sector that a drive delivers it with.</summary>
    public const int MaxShift = 10;

    private const int PositionMode = 1, McnMode = 2, IsrcMode = 3;
    private const byte LeadOutTrack = 0xAA;

    private static readonly int[] SyndromeOfBit = [.. Enumerable.Range(0, Size * 8).Select(FlipSyndrome)];

    private readonly ReadOnlySpan<byte> _bytes = bytes;

    public bool HasValidCrc => SubcodeCrc.IsValid(_bytes);

    /// <summary>MMC lets a drive leave the CRC out of formatted Q. Such a frame may be wrong in any bit.</summary>
    public bool LacksCrc => _bytes[10] == 0 && _bytes[11] == 0 && !HasValidCrc;

    public TrackControl Control => (TrackControl)(_bytes[0] >> 4);

    public bool IsPosition => Mode == PositionMode;

    /// <summary>The media catalogue number, if the frame holds a well-formed one.</summary>
    public string? Mcn => Mode == McnMode ? DiscCodes.ToMcn(Convert.ToHexString(_bytes[1..8])[..13]) : null;

    /// <summary>The recording code, if the frame holds a well-formed one.</summary>
    public string? Isrc
    {
        get
        {
            if (Mode != IsrcMode)
            {
                return null;
            }

            uint letters = BinaryPrimitives.ReadUInt32BigEndian(_bytes[1..]);
            string code = string.Concat(Enumerable.Range(0, 5).Select(i => (char)('0' + ((letters >> (26 - (6 * i))) & 63))))
                + Convert.ToHexString(_bytes[5..9])[..7];
            return DiscCodes.ToIsrc(code) == code ? code : null;
        }
    }

    private int Mode => _bytes[0] & 15;

    /// <summary>The position that the frame gives, if it is well-formed and near the sector that it came with.</summary>
    public QPosition? PositionNear(SectorAddress sector)
    {
        int track = _bytes[1] == LeadOutTrack ? QPosition.LeadOut : Bcd.Decode(_bytes[1]), index = Bcd.Decode(_bytes[2]);
        int relative = Frames(_bytes[3..6]), absolute = Frames(_bytes[7..10]);
        return IsPosition && track > 0 && (index | relative | absolute) >= 0 && Math.Abs(absolute - sector.Frames) <= MaxShift
            ? new QPosition(track, index, relative, new SectorAddress(absolute - SectorAddress.MsfOrigin))
            : null;
    }

    /// <summary>Mends a frame with one wrong bit. The CRC's distance of four keeps two wrong bits from passing for one.</summary>
    public static bool TryMend(Span<byte> frame)
    {
        int bit = SyndromeOfBit.AsSpan().IndexOf(SubcodeCrc.Syndrome(frame));
        if (bit >= 0)
        {
            frame[bit / 8] ^= (byte)(1 << (bit % 8));
        }

        return bit >= 0;
    }

    private static int FlipSyndrome(int bit)
    {
        Span<byte> frame = stackalloc byte[Size];
        SubcodeCrc.Append(frame);
        frame[bit / 8] ^= (byte)(1 << (bit % 8));
        return SubcodeCrc.Syndrome(frame);
    }

    private static int Frames(ReadOnlySpan<byte> msf) => (Bcd.Decode(msf[0]), Bcd.Decode(msf[1]), Bcd.Decode(msf[2])) is
        ( >= 0 and var minute, >= 0 and < 60 and var second, >= 0 and < CdAudio.SectorsPerSecond and var frame)
        ? SectorAddress.FromMsf(minute, second, frame).Frames
        : -1;
}

/// <summary>What a mode 1 frame says. The distance counts sectors from INDEX 01, backwards during INDEX 00.</summary>
internal readonly record struct QPosition(int Track, int Index, int Distance, SectorAddress Address)
{
    /// <summary>The track number that stands for the lead-out.</summary>
    public const int LeadOut = 100;

    /// <summary>Where the frame puts its track's INDEX 01.</summary>
    public SectorAddress TrackStart => Index == 0 ? Address + Distance : Address - Distance;
}
