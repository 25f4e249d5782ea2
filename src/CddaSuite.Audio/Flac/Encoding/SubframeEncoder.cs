using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace CddaSuite.Audio;

/// <summary>
/// Encodes one channel of a block (RFC 9639, section 9.2). Rice codes adapt to each partition, so the size goes with the sum of
/// the logarithms of the local errors. Least squares minimises that when each segment is weighted by one over its own error,
/// which is first guessed from a fixed predictor and then taken from the first solution.
/// </summary>
internal sealed class SubframeEncoder(Kernels kernels)
{
    private const int MinSamplesForAnalysis = 32;
    private const int Passes = 2;

    private readonly int[] _padded = new int[Predictor.MaxOrder + FrameEncoder.BlockSize];
    private readonly double[] _weights = new double[Covariance.MaxSegments];
    private readonly Covariance _covariance = new(kernels);
    private readonly LeastSquares _solver = new();
    private Residual _best = new(kernels), _trial = new(kernels);
    private int _count, _depth, _wastedBits, _peak;
    private bool _isConstant;

    /// <summary>Where the caller puts the samples.</summary>
    public Span<int> Samples => _padded.AsSpan(Predictor.MaxOrder);

    /// <summary>Looks at the samples and estimates their size, in bits, give or take an amount that all channels share.</summary>
    public double Analyse(int count, int depth, Span<double> scratch)
    {
        Span<int> samples = Samples[..count];
        (_count, _depth, _wastedBits) = (count, depth, 0);
        _isConstant = !samples.ContainsAnyExcept(samples[0]);
        if (_isConstant)
        {
            return -2.0 * count;
        }

        DropWastedBits();
        _best.Compute(_padded, count, Predictor.Fixed(2));
        if (count < MinSamplesForAnalysis)
        {
            return count * Math.Log2(_best.MeanOf(0) + 1) is var bits && double.IsFinite(bits) ? bits : 0;
        }

        ConvertToReals(scratch);
        _covariance.Measure(scratch[..count]);
        return SolveWeightedBy(_best);
    }

    public void Write(ref BitWriter bits)
    {
        bool isPredicted = !_isConstant && ChoosePredictor() < _count * _depth;
        ref readonly Predictor predictor = ref _best.Predictor;
        int type = _isConstant ? SubframeType.Constant
            : !isPredicted ? SubframeType.Verbatim
            : predictor.Order + (predictor.IsFixed ? SubframeType.Fixed : SubframeType.Linear);
        bits.Write((uint)((type << 1) | Math.Sign(_wastedBits)), 8);
        if (_wastedBits > 0)
        {
            bits.WriteUnary((uint)_wastedBits - 1);
        }

        WritePlain(ref bits, Samples[..(_isConstant ? 1 : isPredicted ? predictor.Order : _count)], _depth);
        if (!isPredicted)
        {
            return;
        }

        if (!predictor.IsFixed)
        {
            bits.Write((uint)predictor.Precision - 1, 4);
            bits.Write((uint)predictor.Shift, 5);
            WritePlain(ref bits, predictor.Coefficients[..predictor.Order], predictor.Precision);
        }

        _best.Write(ref bits);
    }

    private static void WritePlain(ref BitWriter bits, ReadOnlySpan<int> values, int depth)
    {
        foreach (int value in values)
        {
            bits.Write((uint)value, depth);
        }
    }

    private long ChoosePredictor()
    {
        long fewestBits = _best.Plan() + _best.Predictor.Bits(_depth);
        for (int pass = 0; pass < Passes && _count >= MinSamplesForAnalysis; pass++)
        {
            if (pass > 0)
            {
                SolveWeightedBy(_best);
            }

            _trial.Compute(_padded, _count, _solver.Quantise(_peak));
            long bits = _trial.Plan() + _trial.Predictor.Bits(_depth);
            if (bits < fewestBits)
            {
                (fewestBits, _best, _trial) = (bits, _trial, _best);
            }
        }

        return fewestBits;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double SolveWeightedBy(Residual residual)
    {
        Span<double> weights = _weights.AsSpan(0, _covariance.Segments);
        double product = 1;
        for (int segment = 0; segment < weights.Length; segment++)
        {
            double scale = residual.MeanOf(segment) + 1;
            weights[segment] = 1 / (scale * scale);
            product *= scale;
        }

        return _solver.Solve(_covariance, weights, _count, _depth) + (Math.Log2(product) * _count / weights.Length);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void DropWastedBits()
    {
        Span<int> samples = Samples[.._count];
        int used = 0;
        for (int index = 0; index < samples.Length && (used & 1) == 0; index++)
        {
            used |= samples[index];
        }

        _wastedBits = BitOperations.TrailingZeroCount(used);
        _depth -= _wastedBits;
        for (int index = 0; _wastedBits > 0 && index < samples.Length; index++)
        {
            samples[index] >>= _wastedBits;
        }
    }

    /// <summary>Also finds the peak. The samples are padded with zeros to a whole vector.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void ConvertToReals(Span<double> reals)
    {
        ReadOnlySpan<Vector<int>> source = MemoryMarshal.Cast<int, Vector<int>>(Samples);
        Span<Vector<double>> target = MemoryMarshal.Cast<double, Vector<double>>(reals);
        Vector<int> peaks = default;
        for (int index = 0; index * Vector<int>.Count < _count; index++)
        {
            peaks = Vector.Max(peaks, Vector.Abs(source[index]));

            // By way of floats, which hold 17 bits exactly: before AVX-512 no instruction converts 64-bit integers.
            Vector.Widen(Vector.ConvertToSingle(source[index]), out target[2 * index], out target[(2 * index) + 1]);
        }

        _peak = 0;
        for (int lane = 0; lane < Vector<int>.Count; lane++)
        {
            _peak = Math.Max(_peak, peaks[lane]);
        }
    }
}
