using System.Numerics;
using System.Runtime.CompilerServices;

namespace CddaSuite.Ripping;

/// <summary>GF(2^16) as CTDB uses it: polynomial x^16 + x^12 + x^3 + x + 1, generator a = 2. Addition is XOR.</summary>
internal static class GaloisField
{
    /// <summary>The number of elements other than zero: exponents count modulo this.</summary>
    public const int Order = 65_535;

    private const int Polynomial = 0x1100B;

    // Twice over, so that a sum of two logarithms needs no reduction.
    private static readonly ushort[] Powers = new ushort[2 * Order];
    private static readonly ushort[] Logarithms = new ushort[Order + 1];

    static GaloisField()
    {
        for (int exponent = 0, value = 1; exponent < Order; exponent++, value = (value << 1) ^ ((value >> 15) * Polynomial))
        {
            Powers[exponent] = Powers[exponent + Order] = (ushort)value;
            Logarithms[value] = (ushort)exponent;
        }
    }

    /// <summary>a to any power, negative ones too.</summary>
    public static ushort Power(int exponent) => Powers[(exponent % Order) + Order];

    public static int Log(ushort value) => Logarithms[value];

    public static ushort Multiply(ushort left, ushort right) =>
        left == 0 || right == 0 ? default : Powers[Log(left) + Log(right)];

    public static ushort Divide(ushort dividend, ushort divisor) =>
        dividend == 0 ? default : Powers[Log(dividend) + Order - Log(divisor)];

    /// <summary>The value of a polynomial, given from its constant term up.</summary>
    public static ushort Evaluate(ReadOnlySpan<ushort> polynomial, ushort x)
    {
        ushort value = 0;
        for (int degree = polynomial.Length - 1; degree >= 0; degree--)
        {
            value = (ushort)(Multiply(value, x) ^ polynomial[degree]);
        }

        return value;
    }

    /// <summary>
    /// Multiplies each lane by a^0 to a^4: so few bits overflow that folding them back in overflows no further.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<ushort> TimesSmallPower(Vector<ushort> values, int exponent)
    {
        Vector<ushort> overflow = values >> 1 >> (15 - exponent);
        return (values << exponent) ^ overflow ^ (overflow << 1) ^ (overflow << 3) ^ (overflow << 12);
    }
}
