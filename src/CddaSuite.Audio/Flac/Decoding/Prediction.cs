using System.Runtime.CompilerServices;

namespace CddaSuite.Audio;

/// <summary>Turns residuals back into samples (RFC 9639, section 9.2.6).</summary>
internal sealed class Prediction
{
    private const int PairedOrder = 12;

    private long[] _pairs = [];

    /// <summary>Works in place on warm-up samples followed by residuals.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Restore(Span<int> samples, int depth, ReadOnlySpan<int> coefficients, int shift)
    {
        long gain = 0;
        foreach (int coefficient in coefficients)
        {
            gain += Math.Abs(coefficient);
        }

        bool canPair = coefficients.Length <= PairedOrder && samples.Length > PairedOrder && gain << (depth - 1) <= int.MaxValue;
        for (int index = coefficients.Length, end = canPair ? PairedOrder : samples.Length; index < end; index++)
        {
            long sum = 0;
            ReadOnlySpan<int> history = samples.Slice(index - coefficients.Length, coefficients.Length);
            for (int age = 0; age < history.Length; age++)
            {
                sum += (long)history[age] * coefficients[history.Length - 1 - age];
            }

            samples[index] += (int)(sum >> shift);
        }

        if (canPair)
        {
            RestoreInPairs(samples, coefficients, shift);
        }
    }

    // Each sample depends on the last, so vectors do not help, but one 64-bit product can do the work of two:
    // the upper half of (x1 + x2 * 2^32) * (c2 + c1 * 2^32) is x1 * c1 + x2 * c2. The lower half is a by-product that fits in
    // 32 bits as the sum itself does, and adding 2^31 keeps it from borrowing.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private unsafe void RestoreInPairs(Span<int> samples, ReadOnlySpan<int> coefficients, int shift)
    {
        _pairs = _pairs.Length < samples.Length ? new long[samples.Length] : _pairs;
        Span<long> c = stackalloc long[PairedOrder / 2];
        for (int lag = 0; lag < coefficients.Length; lag++)
        {
            c[lag / 2] += (long)coefficients[lag] << (lag % 2 == 0 ? 32 : 0);
        }

        long latest = 0, c0 = c[0], c1 = c[1], c2 = c[2], c3 = c[3], c4 = c[4], c5 = c[5];
        for (int index = 0; index < PairedOrder; index++)
        {
            _pairs[index] = latest = (latest << 32) + samples[index];
        }

        shift += 32;
        fixed (int* firstSample = samples)
        fixed (long* firstPair = _pairs)
        {
            long* pair = firstPair + PairedOrder;
            for (int* x = firstSample + PairedOrder, end = firstSample + samples.Length; x < end; x++, pair++)
            {
                long older =
                    (c5 * pair[-11]) - int.MinValue + (c4 * pair[-9]) + (c3 * pair[-7]) + (c2 * pair[-5]) + (c1 * pair[-3]);
                *pair = latest = (latest << 32) + *x + ((older + (c0 * latest)) >> shift);
                *x = (int)latest;
            }
        }
    }
}
