using System.Runtime.CompilerServices;

namespace CddaSuite.Audio;

/// <summary>Turns residuals back into samples (RFC 9639, section 9.2.6). Sums have 64 bits, so no stream overflows them.</summary>
internal static class Prediction
{
    private const int UnrolledOrder = 12;

    /// <summary>Works in place on warm-up samples followed by residuals.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Restore(Span<int> samples, ReadOnlySpan<int> coefficients, int shift)
    {
        int end = coefficients.Length > UnrolledOrder ? samples.Length : Math.Min(UnrolledOrder, samples.Length);
        for (int index = coefficients.Length; index < end; index++)
        {
            long sum = 0;
            for (int lag = coefficients.Length - 1; lag >= 0; lag--)
            {
                sum += (long)coefficients[lag] * samples[index - 1 - lag];
            }

            samples[index] += (int)(sum >> shift);
        }

        if (end < samples.Length && !coefficients.IsEmpty)
        {
            RestoreUnrolled(samples, coefficients, shift);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static unsafe void RestoreUnrolled(Span<int> samples, ReadOnlySpan<int> coefficients, int shift)
    {
        long* c = stackalloc long[UnrolledOrder];
        int order = coefficients.Length;
        for (int lag = 0; lag < order; lag++)
        {
            c[lag] = coefficients[lag];
        }

        fixed (int* start = samples)
        {
            long latest = start[UnrolledOrder - 1];
            for (int* x = start + UnrolledOrder, end = start + samples.Length; x < end; x++)
            {
                // The latest sample comes last, so that the rest of the sum need not wait for it.
                long sum = (c[3] * x[-4]) + (c[2] * x[-3]) + (c[1] * x[-2]);
                if (order > 4)
                {
                    sum += (c[7] * x[-8]) + (c[6] * x[-7]) + (c[5] * x[-6]) + (c[4] * x[-5]);
                    if (order > 8)
                    {
                        sum += (c[11] * x[-12]) + (c[10] * x[-11]) + (c[9] * x[-10]) + (c[8] * x[-9]);
                    }
                }

                latest = *x += (int)((sum + (c[0] * latest)) >> shift);
            }
        }
    }
}
