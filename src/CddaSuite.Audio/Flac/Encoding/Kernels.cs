using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace CddaSuite.Audio;

/// <summary>The encoder's inner loops. All their arithmetic is exact, so every vector width gives the same file.</summary>
internal abstract class Kernels
{
    /// <summary>Residuals are summed in runs of this many, which is also the smallest Rice partition.</summary>
    public const int RunLength = 64;

    /// <summary>What a residual counts for at most. A run that sums to this much cannot be worth coding.</summary>
    public const int MaxFolded = 1 << 24;

    /// <summary>The most doubles in a vector.</summary>
    public const int RealStep = 8;

    public static Kernels Bits128 { get; } = new Kernels<Lanes128, Vector128<int>, Vector128<double>>();

    public static Kernels Bits256 { get; } = new Kernels<Lanes256, Vector256<int>, Vector256<double>>();

    public static Kernels Bits512 { get; } = new Kernels<Lanes512, Vector512<int>, Vector512<double>>();

    public static Kernels Widest => Vector512.IsHardwareAccelerated ? Bits512 : Vector256.IsHardwareAccelerated ? Bits256 : Bits128;

    /// <summary>Sums each sample times the one 0 to 12 before it, over a range that is a multiple of <see cref="RealStep"/>.</summary>
    public abstract void Correlate(ReadOnlySpan<double> samples, int start, int end, Span<double> byLag);

    /// <summary>Computes folded residuals.</summary>
    /// <param name="samples">The samples, after <see cref="Predictor.MaxOrder"/> values of any kind.</param>
    /// <param name="predictor">One whose sums fit in 32 bits.</param>
    /// <param name="folded">A whole number of runs.</param>
    public abstract void Predict(ReadOnlySpan<int> samples, in Predictor predictor, Span<uint> folded);

    public abstract void SumRuns(ReadOnlySpan<uint> folded, Span<int> sums);
}

internal sealed unsafe class Kernels<T, TInts, TReals> : Kernels
    where T : struct, ILanes<TInts, TReals>
    where TInts : unmanaged
    where TReals : unmanaged
{
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Correlate(ReadOnlySpan<double> samples, int start, int end, Span<double> byLag)
    {
        TReals s0 = default, s1 = default, s2 = default, s3 = default, s4 = default, s5 = default, s6 = default;
        TReals s7 = default, s8 = default, s9 = default, s10 = default, s11 = default, s12 = default;
        fixed (double* first = samples[(start - Predictor.MaxOrder)..end])
        {
            for (double* x = first + Predictor.MaxOrder, stop = x + (end - start); x < stop; x += sizeof(TReals) / sizeof(double))
            {
                TReals now = Load(x);
                s0 = T.MultiplyAdd(now, now, s0);
                s1 = T.MultiplyAdd(Load(x - 1), now, s1);
                s2 = T.MultiplyAdd(Load(x - 2), now, s2);
                s3 = T.MultiplyAdd(Load(x - 3), now, s3);
                s4 = T.MultiplyAdd(Load(x - 4), now, s4);
                s5 = T.MultiplyAdd(Load(x - 5), now, s5);
                s6 = T.MultiplyAdd(Load(x - 6), now, s6);
                s7 = T.MultiplyAdd(Load(x - 7), now, s7);
                s8 = T.MultiplyAdd(Load(x - 8), now, s8);
                s9 = T.MultiplyAdd(Load(x - 9), now, s9);
                s10 = T.MultiplyAdd(Load(x - 10), now, s10);
                s11 = T.MultiplyAdd(Load(x - 11), now, s11);
                s12 = T.MultiplyAdd(Load(x - 12), now, s12);
            }
        }

        (byLag[12], byLag[11], byLag[10], byLag[9]) = (T.Sum(s12), T.Sum(s11), T.Sum(s10), T.Sum(s9));
        (byLag[8], byLag[7], byLag[6], byLag[5]) = (T.Sum(s8), T.Sum(s7), T.Sum(s6), T.Sum(s5));
        (byLag[4], byLag[3], byLag[2], byLag[1], byLag[0]) = (T.Sum(s4), T.Sum(s3), T.Sum(s2), T.Sum(s1), T.Sum(s0));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Predict(ReadOnlySpan<int> samples, in Predictor predictor, Span<uint> folded)
    {
        ReadOnlySpan<int> c = predictor.Coefficients;
        TInts c1 = T.Repeat(c[0]), c2 = T.Repeat(c[1]), c3 = T.Repeat(c[2]), c4 = T.Repeat(c[3]);
        TInts c5 = T.Repeat(c[4]), c6 = T.Repeat(c[5]), c7 = T.Repeat(c[6]), c8 = T.Repeat(c[7]);
        TInts c9 = T.Repeat(c[8]), c10 = T.Repeat(c[9]), c11 = T.Repeat(c[10]), c12 = T.Repeat(c[11]);
        (int order, int shift) = (predictor.Order, predictor.Shift);
        fixed (int* first = samples[..(Predictor.MaxOrder + folded.Length)])
        fixed (uint* output = folded)
        {
            for (nint index = 0; index < folded.Length; index += sizeof(TInts) / sizeof(int))
            {
                int* x = first + Predictor.MaxOrder + index;
                TInts sum = TwoTaps(x - 1, c1, c2);
                if (order > 2)
                {
                    sum = T.Add(T.Add(sum, TwoTaps(x - 3, c3, c4)), T.Add(TwoTaps(x - 5, c5, c6), TwoTaps(x - 7, c7, c8)));
                    if (order > 8)
                    {
                        sum = T.Add(sum, T.Add(TwoTaps(x - 9, c9, c10), TwoTaps(x - 11, c11, c12)));
                    }
                }

                Unsafe.WriteUnaligned(output + index, T.Fold(T.Subtract(Load(x), T.ShiftRight(sum, shift))));
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void SumRuns(ReadOnlySpan<uint> folded, Span<int> sums)
    {
        TInts limit = T.Repeat(MaxFolded);
        int step = sizeof(TInts) / sizeof(int);
        fixed (uint* first = folded[..(sums.Length * RunLength)])
        {
            int* x = (int*)first;
            foreach (ref int sum in sums)
            {
                TInts total = default;
                for (int* stop = x + RunLength; x < stop; x += 2 * step)
                {
                    total = T.Add(total, T.Add(T.MinUnsigned(Load(x), limit), T.MinUnsigned(Load(x + step), limit)));
                }

                sum = T.Sum(total);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static TInts TwoTaps(int* x, TInts near, TInts far) => T.Add(T.Multiply(Load(x), near), T.Multiply(Load(x - 1), far));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static TInts Load(int* source) => Unsafe.ReadUnaligned<TInts>(source);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static TReals Load(double* source) => Unsafe.ReadUnaligned<TReals>(source);
}
