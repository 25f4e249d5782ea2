using System.Numerics;

namespace CddaSuite.Ripping;

/// <summary>
/// The CRC-32 of a range at every shift, for the price of one. A CRC is a remainder of polynomials over GF(2), so taking
/// a sample in multiplies it by x^32, and the sample that leaves is cancelled by its own multiple of x^(32 × length).
/// </summary>
internal sealed class SlidingCrc(SampleRange range)
{
    // Polynomials are bit-reversed, as in the CRC's register: the top bit is x^0.
    private const uint One = 0x8000_0000;
    private const uint X32 = 0xEDB8_8320;

    private static readonly uint[] TimesX32 = Multiples(X32);

    private readonly CrcSum _lowest = new(range.Shifted(-Shifts.Max));
    private readonly SampleCopy _leaving = Shifts.Around(range.Start);
    private readonly SampleCopy _entering = Shifts.Around(range.End);

    public ISampleConsumer[] Consumers => [_lowest, _leaving, _entering];

    /// <summary>After the scan: the CRC at each shift.</summary>
    public uint[] Slide()
    {
        uint lengthPower = Power(X32, range.Length);
        uint[] timesLength = Multiples(lengthPower);

        // The register starts as all ones and is inverted at the end, which adds a constant that only the length decides.
        uint constant = ~Multiply(uint.MaxValue, lengthPower);
        uint remainder = _lowest.Value ^ constant;
        uint[] crcs = new uint[Shifts.Count];
        crcs[0] = _lowest.Value;
        for (int index = 0; index < Shifts.Count - 1; index++)
        {
            remainder = Times(TimesX32, remainder ^ _entering.Samples[index] ^ Times(timesLength, _leaving.Samples[index]));
            crcs[index + 1] = remainder ^ constant;
        }

        return crcs;
    }

    private static uint Times(uint[] multiples, uint value) =>
        multiples[(byte)value] ^ multiples[256 + (byte)(value >> 8)]
        ^ multiples[512 + (byte)(value >> 16)] ^ multiples[768 + (value >> 24)];

    /// <summary>The products of a factor and every value of each of a word's four bytes.</summary>
    private static uint[] Multiples(uint factor)
    {
        uint[] table = new uint[4 * 256];
        for (int place = 0; place < 4; place++)
        {
            Span<uint> part = table.AsSpan(place * 256, 256);
            for (int value = 1; value < 256; value++)
            {
                part[value] = BitOperations.IsPow2(value)
                    ? Multiply((uint)value << (8 * place), factor)
                    : part[value & -value] ^ part[value & (value - 1)];
            }
        }

        return table;
    }

    private static uint Multiply(uint left, uint right)
    {
        uint product = 0;
        for (; left != 0; left <<= 1)
        {
            product ^= (left & One) != 0 ? right : 0;
            right = (right >> 1) ^ ((right & 1) * X32);
        }

        return product;
    }

    private static uint Power(uint value, long exponent)
    {
        uint power = One;
        for (; exponent > 0; exponent >>= 1, value = Multiply(value, value))
        {
            power = (exponent & 1) != 0 ? Multiply(power, value) : power;
        }

        return power;
    }
}
