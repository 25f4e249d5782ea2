using CddaSuite.Disc;
using CddaSuite.Drives;

namespace CddaSuite.Ripping;

/// <summary>
/// Keeps count of which samples a database has proven, and turns that and the cache's evidence into verdicts. The reader
/// may change audio at any time, so every check holds only for the revision of the cache that it began at.
/// </summary>
internal sealed class ProofLedger(DriveSource source, DiscCache cache, DatabaseLookups databases)
{
    /// <summary>How far beyond a track its checksums reach at other pressings' offsets: 5,880 samples.</summary>
    public const int ReachSectors = 10;

    private readonly CachedAudio _audio = new(source, cache);
    private readonly Dictionary<int, (TrackCheck Check, int Revision)> _checks = [];
    private readonly Dictionary<int, IReadOnlyList<ShiftVote>> _shiftVotes = [];
    private readonly Dictionary<int, DatabaseMatch> _discMatches = [];

    public IDiscAudio Audio => _audio;

    private ReadOffset Offset => source.ReadOffset;

    /// <summary>The drive's sectors that go into a track's checksums.</summary>
    public SectorRange Reach(Track track) => Offset.ToDrive(track.Sectors).Widen(ReachSectors);

    /// <summary>Drops the checks, which were made at another offset or with fewer databases.</summary>
    public void Invalidate() => _checks.Clear();

    /// <summary>A track's check, made anew if its audio has changed, with what it proves entered into the cache.</summary>
    public TrackCheck Check(Track track, bool isFinal = false)
    {
        bool isKnown = _checks.TryGetValue(track.Number, out (TrackCheck Check, int Revision) last);
        (int now, bool stale) =
            cache.Inspect((table, _) => (table.Revision, !isKnown || table.ChangedSince(last.Revision, Reach(track))));
        if (stale || last.Check.AwaitsCorroboration)
        {
            TrackCheck check = stale ? databases.Verifier.Check(track, _audio) : last.Check;
            check = check.AwaitsCorroboration ? databases.Verifier.Review(track, isFinal) : check;
            _shiftVotes[track.Number] = stale ? databases.Verifier.FindShifts(track, _audio) : FindShifts(track);

            // Audio that is adrift matches at some shift or other; only one of 0 shows that it is in its place.
            if (Any(track, sector => sector.Has(SectorMarks.Adrift)))
            {
                check = check with { Matches = [.. check.Matches.Where(match => match.Shift == 0)] };
            }

            _checks[track.Number] = last = (check, stale ? now : last.Revision);

            // The v1 checksum is blind to some changes in the right channel's high bits, so it never spares a second read.
            Prove(check.Matches.Where(match => match.Kind != ChecksumKind.AccurateRipV1), last.Revision);
        }

        return _discMatches.TryGetValue(track.Number, out DatabaseMatch? whole)
            && !last.Check.Matches.Any(match => match.Kind == whole.Kind)
            ? last.Check with
            {
                IsKnown = true,
                Matches = [.. last.Check.Matches.Append(whole).OrderByDescending(match => match.Confidence)],
            }
            : last.Check;
    }

    /// <summary>The shifts that a track's sector 450 points to, as of its last check.</summary>
    public IReadOnlyList<ShiftVote> FindShifts(Track track) => _shiftVotes.GetValueOrDefault(track.Number) ?? [];

    /// <summary>Enters a match of the whole disc as one of a track. The reader must be idle.</summary>
    public void AddDiscMatch(Track track, DatabaseMatch match)
    {
        DatabaseMatch part = match with { Covered = match.Covered.Intersect(SampleRange.Of(track.Sectors)) };
        if (part.Covered.Length > 0 && (match.Shift == 0 || !Any(track, sector => sector.Has(SectorMarks.Adrift))))
        {
            _discMatches[track.Number] = part;
            Prove([part], cache.Inspect((table, _) => table.Revision));
        }
    }

    /// <summary>Whether more than the weak v1 checksum agrees with a track.</summary>
    public bool IsProven(Track track) =>
        (databases.Verifier.Knows(track) || _discMatches.ContainsKey(track.Number))
        && Check(track).Matches.Any(match => match.Kind != ChecksumKind.AccurateRipV1);

    /// <summary>Whether checksums cover every sample of a track, its ends included.</summary>
    public bool IsWhollyProven(Track track) => Unproven(track, sector => !sector.Has(SectorMarks.Proven)).Count == 0;

    public bool IsConfirmed(Track track) => Unproven(track, sector => !sector.IsConfirmed).Count == 0;

    public bool Any(Track track, Func<Sector, bool> test) => Sectors(track, test).Count > 0;

    /// <summary>The disc's sectors, within a track, that have samples from drive sectors which pass a test.</summary>
    public List<SectorRange> Sectors(Track track, Func<Sector, bool> test) => SectorRange.Merge(
        cache.Inspect((table, _) => table.Where(Offset.ToDrive(track.Sectors), test))
            .Select(run => Offset.ToDisc(run).Intersect(track.Sectors)));

    /// <summary>Stops a track's audio from changing, and says what it is.</summary>
    public TrackProof Conclude(Track track, RipMode mode)
    {
        SampleRange whole = SampleRange.Of(track.Sectors).Shifted(Offset.Samples);
        cache.Steer((table, _) => table.HandOut(whole.Start, whole.End));
        TrackCheck check = Check(track, isFinal: true);
        List<SectorRange> suspect = Unproven(track, sector => sector.IsDoubtful);
        List<SectorRange> repaired = Sectors(track, sector => sector.Has(SectorMarks.Repaired));
        bool isMended = repaired.Count > 0 && _discMatches.ContainsKey(track.Number);
        Verdict verdict = suspect.Count > 0 ? Verdict.Suspect
            : mode == RipMode.Fast || !IsConfirmed(track) ? Verdict.Unchecked
            : check.Matches.Count > 0 ? (isMended ? Verdict.Repaired : Verdict.Accurate)
            : check.IsKnown ? Verdict.Mismatch
            : Verdict.Consistent;
        return new TrackProof(track, verdict, check)
        {
            IsSilent = check.IsSilent,
            Suspect = suspect,
            Repaired = verdict == Verdict.Accurate ? [] : repaired,
            Reread = mode == RipMode.Fast
                ? []
                : Sectors(track, sector => sector.Has(SectorMarks.Troubled) && sector.Reads + sector.Failures > 1),
        };
    }

    /// <summary>Locks what the matches cover, unless it has changed since their check began.</summary>
    private void Prove(IEnumerable<DatabaseMatch> matches, int revision)
    {
        foreach (SampleRange run in matches.Select(match => match.Covered.Shifted(Offset.Samples)).Distinct())
        {
            cache.Steer((table, _) =>
            {
                if (!table.ChangedSince(revision, ReadOffset.Covering(run.Start, run.End)))
                {
                    table.Prove(run.Start, run.End);
                }
            });
        }
    }

    /// <summary>As <see cref="Sectors"/>, leaving out a boundary sector whose part in this track is proven.</summary>
    private List<SectorRange> Unproven(Track track, Func<Sector, bool> test) => cache.Inspect((table, _) =>
    {
        SampleRange whole = SampleRange.Of(track.Sectors).Shifted(Offset.Samples);
        return SectorRange.Merge(table.Where(Offset.ToDrive(track.Sectors), sector => sector.Goal > 0 && test(sector))
            .Select(run => SampleRange.Of(run).Intersect(whole))
            .Where(part => !table.IsProven(part.Start, part.End))
            .Select(part => ReadOffset.Covering(part.Start - Offset.Samples, part.End - Offset.Samples)));
    });
}
