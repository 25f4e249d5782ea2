using System.Runtime.CompilerServices;

namespace CddaSuite.Audio;

/// <summary>
/// Encodes one channel of a block (RFC 9639, section 9.2). Rice codes adapt to each partition, so the size goes with the sum of
/// the logarithms of the local errors. Least squares minimises that when each segment is weighted by one over its own error,
/// which is first guessed from a fixed predictor and then taken from the first solution.
/// </summary>
internal sealed class SubframeEncoder(Kernels kernels)
{
    private const int MinSamplesForAnalysis = 32;

    // What a Rice code takes beyond the logarithm of the residuals' standard deviation.
    private const double RiceBits = 2;

    private readonly ChannelBlock _channel = new();
    private readonly double[] _weights = new double[Covariance.MaxSegments];
    private readonly Covariance _covariance = new(kernels);
    private readonly LeastSquares _solver = new();
    private Residual _best = new(kernels), _trial = new(kernels);
    private long? _bits;

    /// <inheritdoc cref="ChannelBlock.Samples"/>
    public Span<int> Samples => _channel.Samples;

    /// <summary>The size in bits, from the analysis alone.</summary>
    public double Estimate { get; private set; }

    private bool CanAnalyse => !_channel.IsConstant && _channel.Count >= MinSamplesForAnalysis;

    private long VerbatimBits => _channel.Count * _channel.Depth;

    public void Analyse(int count, int depth, Span<double> scratch)
    {
        _channel.Load(count, depth, scratch);
        (Estimate, _bits) = (0, _channel.IsConstant ? depth : null);
        if (!_channel.IsConstant)
        {
            _best.Compute(_channel, Predictor.Fixed(Math.Min(2, count - 1)));
        }

        if (CanAnalyse)
        {
            _covariance.Measure(scratch[..count]);
            Estimate = Math.Max(count, SolveWeightedBy(_best, isGuess: true));
        }
    }

    /// <summary>The size in bits with the predictor that the analysis found.</summary>
    public long Try()
    {
        if (_bits is null)
        {
            _bits = _best.Plan() + _best.Predictor.Bits(_channel.Depth);
            TrySolution();
        }

        return Math.Min(_bits.Value, VerbatimBits);
    }

    /// <summary>Refines the predictor that was tried, and writes the subframe.</summary>
    public void Write(ref BitWriter bits)
    {
        if (CanAnalyse)
        {
            SolveWeightedBy(_best, isGuess: false);
            TrySolution();
        }

        bool isPredicted = !_channel.IsConstant && _bits < VerbatimBits;
        ref readonly Predictor predictor = ref _best.Predictor;
        int type = _channel.IsConstant ? SubframeType.Constant
            : !isPredicted ? SubframeType.Verbatim
            : predictor.Order + (predictor.IsFixed ? SubframeType.Fixed : SubframeType.Linear);
        bits.Write((uint)((type << 1) | Math.Sign(_channel.WastedBits)), 8);
        if (_channel.WastedBits > 0)
        {
            bits.WriteUnary((uint)_channel.WastedBits - 1);
        }

        WritePlain(
            ref bits, Samples[..(_channel.IsConstant ? 1 : isPredicted ? predictor.Order : _channel.Count)], _channel.Depth);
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

    private void TrySolution()
    {
        if (CanAnalyse)
        {
            _trial.Compute(_channel, _solver.Quantise(_channel.Depth));
            long bits = _trial.Plan() + _trial.Predictor.Bits(_channel.Depth);
            if (bits < _bits)
            {
                (_bits, _best, _trial) = (bits, _trial, _best);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double SolveWeightedBy(Residual residual, bool isGuess)
    {
        Span<double> weights = _weights.AsSpan(0, _covariance.Segments);
        double product = 1;
        for (int segment = 0; segment < weights.Length; segment++)
        {
            double scale = residual.MeanOf(segment) + 1;

            // A fixed predictor's errors vary more between segments than the solution's will.
            scale = isGuess ? Math.Sqrt(scale * Math.Sqrt(scale)) : scale;
            weights[segment] = 1 / (scale * scale);
            product *= scale;
        }

        return _solver.Solve(_covariance, weights, _channel.Count)
            + (_channel.Count * ((Math.Log2(product) / weights.Length) + RiceBits));
    }
}
