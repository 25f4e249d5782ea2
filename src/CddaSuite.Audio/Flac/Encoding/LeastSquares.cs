using System.Numerics;
using System.Runtime.CompilerServices;

namespace CddaSuite.Audio;

/// <summary>
/// Finds the predictor with the least weighted error, from an LDL factorisation that solves every order at once.
/// </summary>
internal sealed class LeastSquares
{
    private const int MaxOrder = Predictor.MaxOrder;

    // What a coefficient and a warm-up sample typically add, before the precision is known.
    private const int BitsPerOrder = 16;

    // A pivot this small beside the signal's energy is rounding noise: the lower orders already predict all there is.
    private const double SingularRatio = 1e-13;

    private readonly double[] _matrix = new double[(MaxOrder + 1) * Covariance.Stride];
    private readonly double[] _lower = new double[MaxOrder * MaxOrder];
    private readonly double[] _pivots = new double[MaxOrder];
    private readonly double[] _targets = new double[MaxOrder];
    private int _order, _count;
    private double _error;

    /// <summary>
    /// Chooses the order, and estimates the subframe's bits as if every weight were one over its segment's variance.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Solve(Covariance covariance, ReadOnlySpan<double> weights, int count)
    {
        covariance.Weigh(weights, _matrix);

        // Predictions are rounded to whole numbers, so no predictor brings the error below that of rounding.
        double error = _matrix[0];
        foreach (double weight in weights)
        {
            error += weight * Covariance.SegmentLength / 12;
        }

        (_order, _count, _error) = (0, count, error);
        double fewestBits = Bits(error);
        Span<double> scaled = stackalloc double[MaxOrder];
        for (int row = 0; row < MaxOrder; row++)
        {
            Span<double> lower = _lower.AsSpan(row * MaxOrder, row);
            double pivot = _matrix[(row + 1) * Covariance.Stride], target = _matrix[row + 1];
            for (int column = 0; column < lower.Length; column++)
            {
                double value = _matrix[((column + 1) * Covariance.Stride) + row - column];
                ReadOnlySpan<double> above = _lower.AsSpan(column * MaxOrder, column);
                for (int inner = 0; inner < above.Length; inner++)
                {
                    value -= scaled[inner] * above[inner];
                }

                (scaled[column], lower[column]) = (value, value / _pivots[column]);
                pivot -= value * lower[column];
                target -= value * _targets[column];
            }

            error -= target * target / pivot;
            if (!(pivot > _matrix[0] * SingularRatio && error > 0))
            {
                break;
            }

            (_pivots[row], _targets[row]) = (pivot, target / pivot);
            double bits = Bits(error) + ((row + 1) * BitsPerOrder);
            if (bits < fewestBits)
            {
                (fewestBits, _order, _error) = (bits, row + 1, error);
            }
        }

        return fewestBits;
    }

    /// <summary>The solution in whole numbers, at the precision that costs least.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Predictor Quantise(int depth)
    {
        Predictor best = Predictor.Fixed(0);
        double fewestBits = double.MaxValue;
        for (int shift = Predictor.MaxShift; shift >= 0 && _order > 0; shift--)
        {
            if (TryRound(shift, depth, out Predictor predictor, out double addedError))
            {
                double bits = Bits(_error + addedError) + (_order * predictor.Precision);
                if (bits < fewestBits)
                {
                    (fewestBits, best) = (bits, predictor);
                }
                else if (bits > fewestBits + (4 * _order))
                {
                    break;
                }
            }
        }

        return best;
    }

    // Rounding inside the back-substitution lets each coefficient make up for those rounded before it (Babai's nearest plane).
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool TryRound(int shift, int depth, out Predictor predictor, out double addedError)
    {
        const int Limit = 1 << (Predictor.MaxPrecision - 1);
        (predictor, addedError) = (new Predictor { Order = _order, Shift = shift }, 0);
        Span<double> rounded = stackalloc double[MaxOrder];
        double scale = 1 << shift;
        int gain = 0, magnitudes = 0;
        for (int row = _order - 1; row >= 0; row--)
        {
            double ideal = _targets[row] * scale;
            for (int later = _order - 1; later > row; later--)
            {
                ideal -= _lower[(later * MaxOrder) + row] * rounded[later];
            }

            if (!(Math.Abs(ideal) < Limit - 1))
            {
                return false;
            }

            int coefficient = predictor.Coefficients[row] = double.ConvertToIntegerNative<int>(ideal + Limit + 0.5) - Limit;
            rounded[row] = coefficient;
            addedError += _pivots[row] * (ideal - rounded[row]) * (ideal - rounded[row]);
            gain += Math.Abs(coefficient);
            magnitudes |= coefficient ^ (coefficient >> 31);
        }

        addedError /= scale * scale;
        predictor.Precision = BitOperations.Log2((uint)magnitudes) + 2;
        return Predictor.Fits(gain, shift, depth);
    }

    private double Bits(double error) => 0.5 * _count * Math.Log2(error / _count);
}
