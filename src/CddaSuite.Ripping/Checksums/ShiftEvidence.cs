namespace CddaSuite.Ripping;

/// <summary>A database's checksum that our audio gives too.</summary>
/// <param name="Kind">How it was computed.</param>
/// <param name="Checksum">Its value.</param>
/// <param name="Confidence">How many rips gave it.</param>
/// <param name="Range">The samples that go into it at shift 0.</param>
/// <param name="Shifts">Every shift at which it was seen: many, where the audio is silent or repeats.</param>
internal sealed record Sighting(ChecksumKind Kind, uint Checksum, int Confidence, SampleRange Range, IReadOnlyList<int> Shifts);

/// <summary>
/// Which shifts are those of real pressings. Wrong audio gives a 32-bit checksum at one of 11,759 shifts once in 365,000
/// tries, and a large collection makes that many. So a shift counts only when something else points to it as well.
/// </summary>
internal sealed class ShiftEvidence
{
    /// <summary>Seven checksums, each tried at every shift, give a chance match less than once in 50,000 times.</summary>
    internal const int MaxLoneTrials = 7;

    private readonly Lock _lock = new();
    private readonly HashSet<int> _trusted = [0];
    private readonly Dictionary<int, (int Track, uint Checksum)> _firstWitness = [];
    private readonly Dictionary<(int Track, uint Crc32), int> _trials = [];

    /// <summary>Nearest first.</summary>
    public IReadOnlyList<int> Trusted
    {
        get
        {
            lock (_lock)
            {
                return [.. _trusted.OrderBy(Math.Abs)];
            }
        }
    }

    public void Trust(int shift)
    {
        lock (_lock)
        {
            _trusted.Add(shift);
        }
    }

    /// <summary>Takes note of a track's sightings. Two different checksums that single out one shift establish it.</summary>
    public void Add(int track, IEnumerable<Sighting> sightings)
    {
        lock (_lock)
        {
            foreach (Sighting sighting in sightings)
            {
                (int, uint) witness = (track, sighting.Checksum);
                if (sighting.Shifts is [int shift] && !_firstWitness.TryAdd(shift, witness) && _firstWitness[shift] != witness)
                {
                    _trusted.Add(shift);
                }
            }
        }
    }

    /// <summary>Counts the checksums that one version of a track's audio was compared with.</summary>
    public void CountTrials(int track, uint crc32, int checksums)
    {
        lock (_lock)
        {
            _trials[(track, crc32)] = checksums;
        }
    }

    /// <summary>The sightings that count, summed by kind and shift, highest confidence first.</summary>
    /// <param name="sightings">Those of one track.</param>
    /// <param name="acceptLone">
    /// Whether one that nothing corroborates counts, if so little was tried that chance is negligible.
    /// </param>
    public List<DatabaseMatch> Judge(IEnumerable<Sighting> sightings, bool acceptLone)
    {
        lock (_lock)
        {
            acceptLone &= _trials.Values.Sum() <= MaxLoneTrials;
            return
            [
                .. from sighting in sightings
                   from shift in sighting.Shifts
                       .Where(shift => _trusted.Contains(shift) || (acceptLone && sighting.Shifts.Count == 1))
                       .OrderBy(Math.Abs)
                       .Take(1)
                   group sighting by (sighting.Kind, Shift: shift, sighting.Range) into same
                   let confidence = same.Sum(sighting => sighting.Confidence)
                   orderby confidence descending, Math.Abs(same.Key.Shift)
                   select new DatabaseMatch(same.Key.Kind, confidence, same.Key.Shift, same.Key.Range.Shifted(same.Key.Shift)),
            ];
        }
    }
}
