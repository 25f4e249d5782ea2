using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace CddaSuite.Audio;

/// <summary>
/// The products of a block's samples with their predecessors, kept apart for each segment of the block so that the segments
/// can be weighted afresh without another pass over the samples.
/// </summary>
internal sealed class Covariance(Kernels kernels)
{
    public const int SegmentLength = 2 * Kernels.RunLength;
    public const int MaxSegments = FrameEncoder.BlockSize / SegmentLength;

    /// <summary>The distance between rows of the matrix: the lags from 0 to 12, rounded up to whole vectors.</summary>
    public const int Stride = 14;

    // Analysis starts at the first whole vector whose samples all have a full history within the block.
    private const int FirstSample = 16;

    private readonly double[] _byLag = new double[MaxSegments * Stride];

    // The samples before each boundary between segments, the latest first, then zeros for vectors that run past them.
    private readonly double[] _edges = new double[(MaxSegments + 1) * 2 * Stride];

    public int Segments { get; private set; }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Measure(ReadOnlySpan<double> samples)
    {
        int length = samples.Length / Kernels.RealStep * Kernels.RealStep;
        Segments = (length + SegmentLength - 1) / SegmentLength;
        for (int boundary = 0, start = 0; boundary <= Segments; boundary++)
        {
            int end = Math.Clamp(boundary * SegmentLength, FirstSample, length);
            if (boundary > 0)
            {
                kernels.Correlate(samples, start, end, _byLag.AsSpan((boundary - 1) * Stride));
            }

            ReadOnlySpan<double> before = samples.Slice(end - Predictor.MaxOrder, Predictor.MaxOrder);
            Span<double> edge = _edges.AsSpan(boundary * 2 * Stride, Predictor.MaxOrder);
            for (int lag = 0; lag < Predictor.MaxOrder; lag++)
            {
                edge[lag] = before[Predictor.MaxOrder - 1 - lag];
            }

            start = end;
        }
    }

    /// <summary>Sets <c>matrix[i * Stride + d]</c> to the weighted sum of x[n - i] * x[n - i - d], for i + d up to 12.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Weigh(ReadOnlySpan<double> weights, Span<double> matrix)
    {
        Span<double> steps = stackalloc double[MaxSegments + 1];
        for (int boundary = 0; boundary <= Segments; boundary++)
        {
            steps[boundary] = (boundary < Segments ? weights[boundary] : 0) - (boundary > 0 ? weights[boundary - 1] : 0);
        }

        for (int lag = 0; lag < Stride; lag += 2)
        {
            Vector128<double> sum = default;
            for (int segment = 0; segment < Segments; segment++)
            {
                sum += Vector128.LoadUnsafe(ref _byLag[(segment * Stride) + lag]) * weights[segment];
            }

            sum.CopyTo(matrix[lag..]);
        }

        // Each row is the one above moved back by a sample, which changes the sum only where the weight changes.
        steps = steps[..(Segments + 1)];
        for (int row = 1; row <= Predictor.MaxOrder; row++)
        {
            for (int lag = 0; row + lag <= Predictor.MaxOrder; lag += 6)
            {
                Vector128<double> first = default, second = default, third = default;
                ref double edge = ref _edges[row - 1];
                for (int boundary = 0; boundary < steps.Length; boundary++)
                {
                    ref double at = ref Unsafe.Add(ref edge, boundary * 2 * Stride);
                    var scale = Vector128.Create(steps[boundary] * at);
                    first += scale * Vector128.LoadUnsafe(ref at, (nuint)lag);
                    second += scale * Vector128.LoadUnsafe(ref at, (nuint)lag + 2);
                    third += scale * Vector128.LoadUnsafe(ref at, (nuint)lag + 4);
                }

                Span<double> above = matrix[(((row - 1) * Stride) + lag)..], here = above[Stride..];
                (Vector128.Create<double>(above) + first).CopyTo(here);
                (Vector128.Create<double>(above[2..]) + second).CopyTo(here[2..]);
                (Vector128.Create<double>(above[4..]) + third).CopyTo(here[4..]);
            }
        }
    }
}
