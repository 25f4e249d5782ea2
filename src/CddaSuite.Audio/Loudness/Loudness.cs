namespace CddaSuite.Audio;

/// <summary>
/// A measurement. It keeps its course over time, since an album is gated as a whole and is no average of its tracks.
/// </summary>
/// <param name="steps">The mean square of each 100 ms of K-weighted audio.</param>
/// <param name="peak">The largest magnitude of any sample, where 1 is full scale.</param>
internal sealed class Loudness(float[] steps, double peak)
{
    // ITU-R BS.1770-4, equations 4 to 7.
    private const double Offset = -0.691, AbsoluteGate = -70, RelativeGate = -10;

    private readonly float[] _steps = steps;

    public double Peak => peak;

    /// <summary>Integrated loudness; null for silence and for less than 400 ms.</summary>
    public double? Lufs =>
        LoudnessAbove(AbsoluteGate) is { } ungated ? LoudnessAbove(Math.Max(AbsoluteGate, ungated + RelativeGate)) : null;

    /// <summary>The tracks as if played one after another.</summary>
    public static Loudness Combine(IReadOnlyCollection<Loudness> tracks) =>
        new([.. tracks.SelectMany(track => track._steps)], tracks.Select(track => track.Peak).DefaultIfEmpty().Max());

    private double? LoudnessAbove(double gate)
    {
        double threshold = Math.Pow(10, (gate - Offset) / 10), sum = 0;
        int count = 0;
        for (int step = 0; step + 3 < _steps.Length; step++)
        {
            // Blocks last 400 ms and overlap by three quarters.
            double energy = (_steps[step] + _steps[step + 1] + _steps[step + 2] + _steps[step + 3]) / 4.0;
            if (energy > threshold)
            {
                (sum, count) = (sum + energy, count + 1);
            }
        }

        return count == 0 ? null : Offset + (10 * Math.Log10(sum / count));
    }
}
