using System.Numerics;
using System.Runtime.CompilerServices;

namespace CddaSuite.Audio;

/// <summary>What a predictor leaves of a block, and its cheapest partitioned Rice coding (RFC 9639, section 9.2.7).</summary>
internal sealed class Residual(Kernels kernels)
{
    private const int MaxRuns = FrameEncoder.BlockSize / Kernels.RunLength;
    private const int ParameterBits = 4, MaxParameter = 14;

    private readonly uint[] _folded = new uint[FrameEncoder.BlockSize];
    private readonly uint[] _runSums = new uint[MaxRuns];
    private readonly byte[] _parameters = new byte[MaxRuns];
    private Predictor _predictor;
    private int _count, _partitions;

    public ref readonly Predictor Predictor => ref _predictor;

    private Span<uint> RunSums => _runSums.AsSpan(0, (_count + Kernels.RunLength - 1) / Kernels.RunLength);

    public void Compute(ChannelBlock channel, in Predictor predictor)
    {
        (_predictor, _count) = (predictor, channel.Count);
        Span<uint> runSums = RunSums, folded = _folded.AsSpan(0, runSums.Length * Kernels.RunLength);
        if (channel.FitsPairs)
        {
            kernels.Predict(channel.Pairs, predictor, folded, runSums);
        }
        else
        {
            Kernels.PredictWide(channel.Padded, predictor, folded, runSums);
        }

        // The kernels also computed residuals for the warm-up samples, and for the padding after a short block.
        runSums[0] -= Sum(folded[..Math.Min(predictor.Order, _count)]);
        runSums[^1] -= Sum(folded[_count..]);
    }

    /// <summary>The mean folded residual of a segment of the block.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double MeanOf(int segment)
    {
        int start = segment * Covariance.SegmentLength, end = Math.Min(start + Covariance.SegmentLength, _count);
        long sum = 0;
        for (int run = start / Kernels.RunLength; run * Kernels.RunLength < end; run++)
        {
            sum += _runSums[run];
        }

        return (double)sum / (end - Math.Max(start, _predictor.Order));
    }

    /// <summary>Chooses the partitions and their parameters. The size returned is right to half a bit a sample.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public long Plan()
    {
        Span<long> sums = stackalloc long[MaxRuns];
        Span<byte> parameters = stackalloc byte[MaxRuns];
        ReadOnlySpan<uint> runSums = RunSums;
        int partitions = _count % Kernels.RunLength == 0 ? 1 << BitOperations.TrailingZeroCount(runSums.Length) : 1;
        for (int partition = 0, run = 0, runsEach = runSums.Length / partitions; partition < partitions; partition++)
        {
            for (int end = run + runsEach; run < end; run++)
            {
                sums[partition] += runSums[run];
            }
        }

        long fewestBits = long.MaxValue;
        for (; partitions > 0; partitions /= 2)
        {
            long bits = 2 + 4;
            for (int index = 0, size = _count / partitions; index < partitions; index++)
            {
                bits += ParameterBits + ChooseParameter(
                    sums[index], index == 0 ? size - _predictor.Order : size, out parameters[index]);
                sums[index / 2] = sums[index] + (index % 2 == 0 ? 0 : sums[index / 2]);
            }

            if (bits < fewestBits)
            {
                (fewestBits, _partitions) = (bits, partitions);
                parameters.CopyTo(_parameters);
            }
        }

        return fewestBits;
    }

    public void Write(ref BitWriter bits)
    {
        bits.Write((uint)BitOperations.Log2((uint)_partitions), 2 + 4);
        for (int index = 0, size = _count / _partitions; index < _partitions; index++)
        {
            bits.Write(_parameters[index], ParameterBits);
            bits.WriteRice(_folded.AsSpan(Math.Max(index * size, _predictor.Order)..((index + 1) * size)), _parameters[index]);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static uint Sum(ReadOnlySpan<uint> values)
    {
        uint sum = 0;
        foreach (uint value in values)
        {
            sum += value;
        }

        return sum;
    }

    // With parameter k a value v takes k + 1 + (v >> k) bits, and the shift drops (1 - 2^-k) / 2 on average.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static long ChooseParameter(long sum, int count, out byte parameter)
    {
        long biased = sum + (count / 2);
        int k = Math.Max(0, BitOperations.Log2((ulong)biased) - BitOperations.Log2((uint)count) - 1);
        k = Math.Min(MaxParameter, k + (biased >> (k + 1) > count ? 1 : 0));
        parameter = (byte)k;
        return ((long)count * (k + 1)) + (biased >> k) - (count / 2);
    }
}
