namespace CddaSuite.Disc;

/// <summary>Two decimal digits in a byte.</summary>
internal static class Bcd
{
    public static byte Encode(int value) => (byte)(((value / 10) << 4) | (value % 10));

    /// <summary>The value, or -1 if either half is not a digit.</summary>
    public static int Decode(byte value) => value >> 4 > 9 || (value & 15) > 9 ? -1 : ((value >> 4) * 10) + (value & 15);
}
