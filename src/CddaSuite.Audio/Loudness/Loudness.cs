namespace CddaSuite.Audio;

/// <summary>A measurement. It keeps every block, since an album is gated as a whole and is no average of its tracks.</summary>
/// <param name="blocks">The mean square of each 400 ms block of K-weighted audio, a block every 100 ms.</param>
/// <param name="peak">The largest magnitude of any sample, where 1 is full scale.</param>
internal sealed class Loudness(float[] blocks, double peak)
{
    // ITU-R BS.1770-4, equations 4 to 7.
    private const double Offset = -0.691, AbsoluteGate = -70, RelativeGate = -10;

    private readonly float[] _blocks = blocks;

    public double Peak => peak;

    /// <summary>Integrated loudness; null for silence and for less than 400 ms.</summary>
    public double? Lufs => LoudnessAbove(AbsoluteGate) is { } ungated ? LoudnessAbove(Math.Max(AbsoluteGate, ungated + RelativeGate)) : null;

    public static Loudness Combine(IReadOnlyCollection<Loudness> tracks) =>
        new([.. tracks.SelectMany(track => track._blocks)], tracks.Select(track => track.Peak).DefaultIfEmpty().Max());

    private double? LoudnessAbove(double gate)
    {
        double threshold = Math.Pow(10, (gate - Offset) / 10), sum = 0;
        int count = 0;
        foreach (float energy in _blocks)
        {
            if (energy > threshold)
            {
                (sum, count) = (sum + energy, count + 1);
            }
        }

        return count == 0 ? null : Offset + (10 * Math.Log10(sum / count));
    }
}
