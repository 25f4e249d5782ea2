using System.Runtime.CompilerServices;

namespace CddaSuite.Audio;

/// <summary>A predictor as a subframe stores it (RFC 9639, sections 9.2.5 and 9.2.6).</summary>
internal struct Predictor
{
    /// <summary>The most that the streamable subset allows at 44.1 kHz (section 7).</summary>
    public const int MaxOrder = 12;
    public const int MaxPrecision = 15;
    public const int MaxShift = 15;

    /// <summary>The latest sample's first; zero beyond the order.</summary>
    public Taps Coefficients;
    public int Order;
    public int Shift;

    /// <summary>Bits in each coefficient, or zero for a fixed predictor, which stores none.</summary>
    public int Precision;

    public readonly bool IsFixed => Precision == 0;

    public static Predictor Fixed(int order)
    {
        var predictor = new Predictor { Order = order };
        SubframeType.FixedCoefficients(order).CopyTo(predictor.Coefficients);
        return predictor;
    }

    /// <summary>
    /// Whether coefficients whose magnitudes add up to <paramref name="gain"/> keep every prediction within 32 bits, for our
    /// kernels and for any decoder, and the sum of a run of folded residuals too.
    /// </summary>
    public static bool Fits(long gain, int shift, int depth) =>
        gain << (depth - 1) <= int.MaxValue && (((gain >> shift) + 2) << depth) * Kernels.RunLength <= uint.MaxValue;

    /// <summary>Two coefficients as the halves of one integer.</summary>
    public readonly int Pair(int index) => (ushort)Coefficients[2 * index] | (Coefficients[(2 * index) + 1] << 16);

    /// <summary>The size of the warm-up samples and coefficients.</summary>
    public readonly int Bits(int depth) => (Order * (depth + Precision)) + (IsFixed ? 0 : 4 + 5);

    [InlineArray(MaxOrder)]
    public struct Taps
    {
        private int _first;
    }
}
