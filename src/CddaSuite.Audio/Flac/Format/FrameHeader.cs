using System.Numerics;
using CddaSuite.Disc;

namespace CddaSuite.Audio;

/// <summary>How a frame's two subframes make left and right; the values are those of RFC 9639, section 9.1.3.</summary>
internal enum StereoMode
{
    LeftRight = 1,
    LeftSide = 8,
    SideRight = 9,
    MidSide = 10,
}

/// <summary>The header of a frame of CD audio (RFC 9639, section 9.1).</summary>
/// <param name="Number">The frame's number, or that of its first sample if <paramref name="CountsSamples"/>.</param>
/// <param name="BlockSize">The samples in the frame.</param>
/// <param name="Stereo">What the subframes hold.</param>
/// <param name="CountsSamples">Whether the stream's block size varies.</param>
internal readonly record struct FrameHeader(long Number, int BlockSize, StereoMode Stereo, bool CountsSamples = false)
{
    public const int BitsPerSample = 16;
    public const int MaxBytes = 16;

    private const uint Sync = 0x7FFC;
    private const uint RateCode = 9, DepthCode = 4, SizeIn16Bits = 7;

    /// <summary>A side channel needs one bit more than the others.</summary>
    public int BitsOf(int subframe) =>
        (Stereo, subframe) is (StereoMode.SideRight, 0) or (StereoMode.LeftSide or StereoMode.MidSide, 1)
            ? BitsPerSample + 1
            : BitsPerSample;

    /// <summary>False for anything but an intact header of 16-bit stereo at 44.1 kHz.</summary>
    public static bool TryRead(ref BitReader bits, out FrameHeader header)
    {
        header = default;
        if (bits.Read(15) != Sync)
        {
            return false;
        }

        bool countsSamples = bits.Read(1) == 1;
        int sizeCode = (int)bits.Read(4);
        uint rateCode = bits.Read(4);
        var stereo = (StereoMode)bits.Read(4);
        bool isCdDepth = bits.Read(4) is 0 or DepthCode << 1;
        long number = ReadNumber(ref bits);
        int blockSize = sizeCode switch
        {
            0 => 0,
            1 => 192,
            <= 5 => 144 << sizeCode,
            6 => (int)bits.Read(8) + 1,
            7 => (int)bits.Read(16) + 1,
            _ => 1 << sizeCode,
        };
        bool isCdRate = rateCode switch
        {
            13 => bits.Read(16) == CdAudio.SampleRate,
            14 => bits.Read(16) == CdAudio.SampleRate / 10,
            _ => rateCode is 0 or RateCode,
        };
        bits.Read(8);
        header = new FrameHeader(number, blockSize, stereo, countsSamples);
        return isCdDepth && isCdRate && number >= 0 && blockSize is > 0 and <= ushort.MaxValue
            && stereo is StereoMode.LeftRight or (>= StereoMode.LeftSide and <= StereoMode.MidSide)
            && !bits.IsPastEnd && FlacCrc.Crc8(bits.Consumed) == 0;
    }

    public void Write(ref BitWriter bits)
    {
        uint sizeCode = BlockSize >= 256 && BitOperations.IsPow2(BlockSize)
            ? (uint)BitOperations.Log2((uint)BlockSize)
            : SizeIn16Bits;
        bits.Write((Sync << 1) | (CountsSamples ? 1u : 0), 16);
        bits.Write((sizeCode << 12) | (RateCode << 8) | ((uint)Stereo << 4) | (DepthCode << 1), 16);
        WriteNumber(ref bits);
        if (sizeCode == SizeIn16Bits)
        {
            bits.Write((uint)BlockSize - 1, 16);
        }

        bits.Write(FlacCrc.Crc8(bits.Written), 8);
    }

    // Section 9.1.5: UTF-8's scheme, stretched to 36 bits. Negative if malformed.
    private static long ReadNumber(ref BitReader bits)
    {
        uint first = bits.Read(8);
        int length = BitOperations.LeadingZeroCount(~(first << 24));
        long number = length is 1 or 8 ? -1 : first & (0x7Fu >> length);
        for (int index = 1; index < length && number >= 0; index++)
        {
            number = bits.Read(2) == 0b10 ? (number << 6) | bits.Read(6) : -1;
        }

        return number;
    }

    private void WriteNumber(ref BitWriter bits)
    {
        int following = Number < 0x80 ? 0 : (BitOperations.Log2((ulong)Number) - 1) / 5;
        bits.Write((following == 0 ? 0 : 0xFF80u >> following) | (uint)(Number >> (6 * following)), 8);
        while (--following >= 0)
        {
            bits.Write(0x80 | ((uint)(Number >> (6 * following)) & 0x3F), 8);
        }
    }
}
