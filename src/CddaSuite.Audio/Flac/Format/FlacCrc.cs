using System.Buffers.Binary;
using System.Runtime.CompilerServices;

namespace CddaSuite.Audio;

/// <summary>The checksums of a frame's header and of the whole frame (RFC 9639, sections 9.1.8 and 9.3).</summary>
internal static class FlacCrc
{
    private const int Polynomial8 = 0x07;
    private const int Polynomial16 = 0x8005;

    // Table n gives the CRC of a byte followed by n zero bytes, so that eight bytes are taken in one step.
    private static readonly ushort[] Tables = BuildTables();

    public static byte Crc8(ReadOnlySpan<byte> data)
    {
        int crc = 0;
        foreach (byte value in data)
        {
            crc = Divide(crc ^ value, Polynomial8, width: 8);
        }

        return (byte)crc;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static ushort Crc16(ReadOnlySpan<byte> data)
    {
        ReadOnlySpan<ushort> tables = Tables.AsSpan(0, 8 * 256);
        int crc = 0;
        for (; data.Length >= 8; data = data[8..])
        {
            int head = crc ^ BinaryPrimitives.ReadUInt16BigEndian(data);
            crc = tables[(5 * 256) + data[2]] ^ tables[(4 * 256) + data[3]] ^ tables[(3 * 256) + data[4]]
                ^ tables[(2 * 256) + data[5]] ^ tables[256 + data[6]] ^ tables[data[7]]
                ^ tables[(7 * 256) + (head >> 8)] ^ tables[(6 * 256) + (byte)head];
        }

        foreach (byte value in data)
        {
            crc = (ushort)(crc << 8) ^ tables[(crc >> 8) ^ value];
        }

        return (ushort)crc;
    }

    private static ushort[] BuildTables()
    {
        ushort[] tables = new ushort[8 * 256];
        for (int index = 0; index < tables.Length; index++)
        {
            tables[index] = (ushort)Divide(index < 256 ? index << 8 : tables[index - 256], Polynomial16, width: 16);
        }

        return tables;
    }

    private static int Divide(int remainder, int polynomial, int width)
    {
        for (int bit = 0; bit < 8; bit++)
        {
            remainder = (remainder << 1) ^ (((remainder >> (width - 1)) & 1) * polynomial);
        }

        return remainder & ((1 << width) - 1);
    }
}
