using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace CddaSuite.Audio;

/// <summary>The encoder's inner loops. All their arithmetic is exact, so every vector width gives the same file.</summary>
internal abstract class Kernels
{
    /// <summary>Residuals are summed in runs of this many, which is also the smallest Rice partition.</summary>
    public const int RunLength = 64;

    /// <summary>The most doubles in a vector.</summary>
    public const int RealStep = 8;

    /// <summary>Those that this processor can run, the narrowest first. A native build is compiled for the first alone.</summary>
    public static IReadOnlyList<Kernels> Supported { get; } = [.. FindSupported()];

    /// <summary>
    /// Sums each sample times the one 0 to 12 before it, over a range that is a multiple of <see cref="RealStep"/>.
    /// </summary>
    public abstract void Correlate(ReadOnlySpan<double> samples, int start, int end, Span<double> byLag);

    /// <summary>Computes folded residuals and the sum of each run of them, for a channel whose samples fit in 16 bits.</summary>
    /// <param name="pairs">As <see cref="ChannelBlock.Pairs"/>.</param>
    /// <param name="predictor">One that <see cref="Predictor.Fits"/> the samples.</param>
    /// <param name="folded">A whole number of runs.</param>
    /// <param name="runSums">One for each run.</param>
    public abstract void Predict(ReadOnlySpan<int> pairs, in Predictor predictor, Span<uint> folded, Span<uint> runSums);

    /// <summary>
    /// As <see cref="Predict"/>, at half its speed, from the samples of a side channel that needs its 17th bit.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void PredictWide(ReadOnlySpan<int> samples, in Predictor predictor, Span<uint> folded, Span<uint> runSums)
    {
        Span<Vector<int>> taps = stackalloc Vector<int>[Predictor.MaxOrder];
        for (int lag = 0; lag < predictor.Order; lag++)
        {
            taps[lag] = new Vector<int>(predictor.Coefficients[lag]);
        }

        taps = taps[..predictor.Order];
        Span<Vector<uint>> output = MemoryMarshal.Cast<uint, Vector<uint>>(folded);
        for (int run = 0, index = 0; run < runSums.Length; run++)
        {
            Vector<uint> total = default;
            for (int end = index + (RunLength / Vector<int>.Count); index < end; index++)
            {
                ref int x = ref MemoryMarshal.GetReference(
                    samples.Slice(index * Vector<int>.Count, Predictor.MaxOrder + Vector<int>.Count));
                Vector<int> sum = default;
                for (int lag = 0; lag < taps.Length; lag++)
                {
                    sum += taps[lag] * Vector.LoadUnsafe(ref x, (nuint)(Predictor.MaxOrder - 1 - lag));
                }

                Vector<int> residual = Vector.LoadUnsafe(ref x, Predictor.MaxOrder) - (sum >> predictor.Shift);
                total += output[index] = Vector.AsVectorUInt32((residual << 1) ^ (residual >> 31));
            }

            runSums[run] = Vector.Sum(total);
        }
    }

    private static IEnumerable<Kernels> FindSupported()
    {
        yield return new Kernels<Lanes128, Vector128<int>, Vector128<double>>();
        if (Avx2.IsSupported)
        {
            yield return new Kernels<Lanes256, Vector256<int>, Vector256<double>>();
        }

        // The runtime says no where 512-bit instructions would slow the processor's clock.
        if (Avx512BW.IsSupported && Vector512.IsHardwareAccelerated)
        {
            yield return new Kernels<Lanes512, Vector512<int>, Vector512<double>>();
        }
    }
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
    public override void Predict(ReadOnlySpan<int> pairs, in Predictor predictor, Span<uint> folded, Span<uint> runSums)
    {
        TInts c1 = T.Repeat(predictor.Pair(0)), c3 = T.Repeat(predictor.Pair(1)), c5 = T.Repeat(predictor.Pair(2));
        TInts c7 = T.Repeat(predictor.Pair(3)), c9 = T.Repeat(predictor.Pair(4)), c11 = T.Repeat(predictor.Pair(5));
        (int order, int shift) = (predictor.Order, predictor.Shift);
        fixed (int* first = pairs[..(Predictor.MaxOrder + (runSums.Length * RunLength) + 1)])
        fixed (uint* firstOutput = folded[..(runSums.Length * RunLength)])
        {
            int* x = first + Predictor.MaxOrder;
            TInts* output = (TInts*)firstOutput;
            foreach (ref uint runSum in runSums)
            {
                TInts total = default;
                for (int* stop = x + RunLength; x < stop; x += sizeof(TInts) / sizeof(int))
                {
                    TInts sum = Taps(x - 1, c1);
                    if (order > 2)
                    {
                        sum = T.Add(T.Add(sum, Taps(x - 3, c3)), T.Add(Taps(x - 5, c5), Taps(x - 7, c7)));
                        sum = T.Add(sum, T.Add(Taps(x - 9, c9), Taps(x - 11, c11)));
                    }

                    // The next pair's upper half is this sample.
                    TInts residual = T.Fold(T.Subtract(T.ShiftRight(Load(x + 1), 16), T.ShiftRight(sum, shift)));
                    Unsafe.WriteUnaligned(output++, residual);
                    total = T.Add(total, residual);
                }

                runSum = (uint)T.Sum(total);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static TInts Taps(int* pair, TInts coefficients) => T.MultiplyPairs(Load(pair), coefficients);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static TInts Load(int* source) => Unsafe.ReadUnaligned<TInts>(source);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static TReals Load(double* source) => Unsafe.ReadUnaligned<TReals>(source);
}
