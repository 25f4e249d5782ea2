namespace CddaSuite.Drives;

/// <summary>Finds known audio in a read that may be displaced.</summary>
internal static class SampleAligner
{
    /// <summary>Changes of value that audio must have before it can be placed. Silence fits anywhere.</summary>
    private const int LeastFeatures = 32;

    private const int ProbeLength = 16;
    private const int ProbeSpacing = 61;
    private const int MaxCandidatesPerProbe = 64;

    public static bool HasFeatures(ReadOnlySpan<uint> audio) => Score(audio, audio, 0).Features >= LeastFeatures;

    /// <summary>
    /// How many samples later than <paramref name="expectedAt"/> the known audio lies in the read; null if it is not
    /// there. Most of it must match, not all, as either may be damaged. Of equal fits, the one nearest
    /// <paramref name="preferred"/> wins.
    /// </summary>
    public static int? FindShift(ReadOnlySpan<uint> known, ReadOnlySpan<uint> read, int expectedAt, int preferred, int maxShift)
    {
        double bestFit = Fit(known, read, expectedAt + preferred);
        int best = preferred;
        for (int at = 0; bestFit < 1 && at + ProbeLength <= known.Length; at += ProbeSpacing)
        {
            ReadOnlySpan<uint> probe = known.Slice(at, ProbeLength);
            int from = Math.Clamp(expectedAt + at - maxShift, 0, read.Length);
            int to = Math.Clamp(expectedAt + at + maxShift + ProbeLength, from, read.Length);
            for (int tried = 0; tried < MaxCandidatesPerProbe && probe.ContainsAnyExcept(probe[0]); tried++)
            {
                int found = read[from..to].IndexOf(probe);
                if (found < 0)
                {
                    break;
                }

                int shift = from + found - at - expectedAt;
                double fit = Fit(known, read, expectedAt + shift);
                if (fit > bestFit || (fit == bestFit && Math.Abs(shift - preferred) < Math.Abs(best - preferred)))
                {
                    (best, bestFit) = (shift, fit);
                }

                from += found + 1;
            }
        }

        return bestFit > 0.5 ? best : null;
    }

    private static double Fit(ReadOnlySpan<uint> known, ReadOnlySpan<uint> read, int at) =>
        Score(known, read, at) is { Features: >= LeastFeatures } score ? (double)score.Matches / score.Features : 0;

    private static (int Features, int Matches) Score(ReadOnlySpan<uint> known, ReadOnlySpan<uint> read, int at)
    {
        int features = 0, matches = 0;
        for (int index = Math.Max(1, -at); index < Math.Min(known.Length, read.Length - at); index++)
        {
            if (known[index] != known[index - 1])
            {
                features++;
                matches += known[index] == read[at + index] ? 1 : 0;
            }
        }

        return (features, matches);
    }
}
