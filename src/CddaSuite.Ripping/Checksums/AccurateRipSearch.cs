using CddaSuite.Disc;
using CddaSuite.Lookup;

namespace CddaSuite.Ripping;

/// <summary>Looks for one track's AccurateRip checksums, of both versions, at every shift.</summary>
internal sealed class AccurateRipSearch
{
    /// <summary>Version 2 cannot slide, so each shift that it is computed at costs a sum of its own.</summary>
    internal const int MaxExactShifts = 32;

    private readonly AccurateRipEntry[] _entries;
    private readonly SampleRange _range;
    private readonly uint _firstPosition;
    private readonly SlidingAccurateRip? _sliding;
    private readonly Dictionary<int, AccurateRipSum> _exact = [];
    private (uint[] Low, uint[] High)? _sums;

    /// <param name="toc">The disc.</param>
    /// <param name="track">The track.</param>
    /// <param name="entries">What to look for; with none, only the checksums at shift 0 are computed.</param>
    /// <param name="likelyShifts">Where version 2 is computed in the first scan.</param>
    public AccurateRipSearch(TableOfContents toc, Track track, AccurateRipEntry[] entries, IEnumerable<int> likelyShifts)
    {
        _entries = entries;
        _range = ChecksumRanges.AccurateRip(toc, track);
        _firstPosition = (uint)(_range.Start - track.Start.FirstSample + 1);
        _sliding = entries.Length > 0 ? new(_range, _firstPosition) : null;
        Consumers = [.. AddExact(_sliding is null ? [0] : likelyShifts.Prepend(0)), .. _sliding?.Consumers ?? []];
        Unshifted = _exact[0];
    }

    public ISampleConsumer[] Consumers { get; }

    public AccurateRipSum Unshifted { get; }

    private (uint[] Low, uint[] High) Sums => _sums ??= _sliding!.Slide();

    /// <summary>After a scan: the entries that our audio gives.</summary>
    public List<Sighting> Sightings()
    {
        List<Sighting> found = [];
        foreach (AccurateRipEntry entry in _entries)
        {
            List<int> asV1 = Shifts.Where(Sums.Low, entry.Checksum);
            List<int> asV2 = [.. _exact.Where(exact => exact.Value.V2 == entry.Checksum).Select(exact => exact.Key)];

            // The versions agree only on next to silent audio, where version 1 knows all the shifts that fit.
            if (asV1.Count + asV2.Count > 0)
            {
                bool isV2 = asV2.Except(asV1).Any();
                ChecksumKind kind = isV2 ? ChecksumKind.AccurateRipV2 : ChecksumKind.AccurateRipV1;
                found.Add(new(kind, entry.Checksum, entry.Confidence, _range, isV2 ? asV2 : asV1));
            }
        }

        return found;
    }

    /// <summary>After the first scan: sums for a second one, at the further shifts where version 2 may match.</summary>
    public ISampleConsumer[] WidenSearch(List<Sighting> sightings)
    {
        List<(double Distance, int Shift)> near = [];
        double spread = 16 + (6 * Math.Sqrt(_range.Length / 6.0));
        foreach (AccurateRipEntry entry in Unsighted(sightings))
        {
            for (int shift = -Shifts.Max; shift <= Shifts.Max; shift++)
            {
                double distance = DistanceFromV2(entry, shift) / (spread + Math.Abs(shift));
                if (distance <= 1)
                {
                    near.Add((distance, shift));
                }
            }
        }

        IEnumerable<int> contested =
            sightings.Where(sighting => IsContradicted(sighting, sightings)).Select(sighting => sighting.Shifts[0]);
        return AddExact(contested.Concat(near.Order().Select(candidate => candidate.Shift)));
    }

    /// <summary>
    /// Version 1 drops the high half of each product, and with it some errors in the right channel. Such an error moves
    /// version 2 by less than the track's length, so an entry that close to ours, and yet unequal, gives it away.
    /// </summary>
    public bool IsContradicted(Sighting sighting, List<Sighting> sightings)
    {
        if (sighting is not { Kind: ChecksumKind.AccurateRipV1, Shifts: [int shift] })
        {
            return false;
        }

        uint frame450 = _entries.First(entry => entry.Checksum == sighting.Checksum).Frame450;
        return Unsighted(sightings).Any(entry =>
            (entry.Frame450 == frame450 || entry.Frame450 == 0 || frame450 == 0)
            && DistanceFromV2(entry, shift) <= _firstPosition + _range.Length);
    }

    private IEnumerable<AccurateRipEntry> Unsighted(List<Sighting> sightings) =>
        _entries.Where(entry => !sightings.Exists(sighting => sighting.Checksum == entry.Checksum));

    /// <summary>
    /// Version 2 is the sum of both halves of the 64-bit total, less the carries out of the low half. Those are about half
    /// the samples at any shift, give or take a few thousand, so their number at shift 0 predicts all but the last 14 bits.
    /// </summary>
    private long DistanceFromV2(AccurateRipEntry entry, int shift)
    {
        (uint[] low, uint[] high) = Sums;
        uint carries = low[Shifts.Max] + high[Shifts.Max] - Unshifted.V2;
        return Math.Abs((long)(int)(low[Shifts.Max + shift] + high[Shifts.Max + shift] - carries - entry.Checksum));
    }

    private ISampleConsumer[] AddExact(IEnumerable<int> shifts) =>
    [
        .. shifts.Except([.. _exact.Keys]).Take(MaxExactShifts)
            .Select(shift => _exact[shift] = new AccurateRipSum(_range.Shifted(shift), _firstPosition)),
    ];
}
