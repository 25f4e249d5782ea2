using System.Buffers.Binary;

namespace CddaSuite.Disc;

/// <summary>The CRC that ends a Q frame and a CD-Text pack: x^16 + x^12 + x^5 + 1, inverted, high byte first.</summary>
internal static class SubcodeCrc
{
    public static ushort Compute(ReadOnlySpan<byte> data)
    {
        int crc = 0;
        foreach (byte value in data)
        {
            int top = (crc >> 8) ^ value;
            top ^= top >> 4;
            crc = ((crc << 8) ^ (top << 12) ^ (top << 5) ^ top) & 0xFFFF;
        }

        return (ushort)~crc;
    }

    /// <summary>Whether a block's last two bytes are the CRC of the rest.</summary>
    public static bool IsValid(ReadOnlySpan<byte> block) => Syndrome(block) == 0;

    /// <summary>Sets a block's last two bytes to the CRC of the rest.</summary>
    public static void Append(Span<byte> block) => BinaryPrimitives.WriteUInt16BigEndian(block[^2..], Compute(block[..^2]));

    /// <summary>Zero for a sound block; otherwise a value that depends only on which bits are wrong.</summary>
    public static int Syndrome(ReadOnlySpan<byte> block) =>
        Compute(block[..^2]) ^ BinaryPrimitives.ReadUInt16BigEndian(block[^2..]);
}
