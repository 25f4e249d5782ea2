namespace CddaSuite.Disc;

/// <summary>The check word of CD-Text packs and Q frames: x^16 + x^12 + x^5 + 1, from zero, inverted.</summary>
internal static class SubcodeCrc
{
    public static ushort Compute(ReadOnlySpan<byte> bytes)
    {
        int crc = 0;
        foreach (byte value in bytes)
        {
            int top = ((crc >> 8) ^ value) & 0xFF;
            top ^= top >> 4;
            crc = (crc << 8) ^ (top << 12) ^ (top << 5) ^ top;
        }

        return (ushort)~crc;
    }
}
