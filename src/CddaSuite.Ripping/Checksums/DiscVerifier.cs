using System.Collections.Concurrent;
using CddaSuite.Disc;
using CddaSuite.Lookup;

namespace CddaSuite.Ripping;

/// <summary>A shift at which a track's sector 450 is what AccurateRip holds, and how many rips stand behind it.</summary>
internal readonly record struct ShiftVote(int Shift, int Confidence);

/// <summary>
/// Compares a disc's audio with every entry of AccurateRip and CTDB at every shift. What one track shows about the
/// pressings helps with the others. Tracks may be checked again, and on several threads at once.
/// </summary>
internal sealed class DiscVerifier(TableOfContents toc, AccurateRipDisc? accurateRip, IReadOnlyList<CtdbEntry> ctdb)
{
    private readonly ShiftEvidence _evidence = new();
    private readonly ConcurrentDictionary<int, (TrackCheck Sums, List<Sighting> Sightings)> _latest = new();

    /// <summary>The shifts of the pressings found so far, and 0; nearest first.</summary>
    public IReadOnlyList<int> KnownShifts => _evidence.Trusted;

    /// <summary>Whether CTDB has an entry that only <see cref="CheckDisc"/> can compare with.</summary>
    public bool HasDiscOnlyEntries => ctdb.Any(entry => entry.TrackCrcs.Count == 0) && ChecksumRanges.CtdbWindow(toc).Length > 0;

    public bool Knows(Track track) => AccurateRipChecksums(track).Length + CtdbCrcs(track).Length > 0;

    /// <summary>Checks a track, reading less than 5,880 samples beyond each end, and none if no database knows it.</summary>
    public TrackCheck Check(Track track, IDiscAudio audio)
    {
        AccurateRipEntry[] checksums = AccurateRipChecksums(track);
        (uint Crc, int Confidence)[] crcs = CtdbCrcs(track);
        IEnumerable<int> likelyShifts = FindShifts(track, audio).Select(vote => vote.Shift).Concat(KnownShifts);
        SampleRange ctdbRange = ChecksumRanges.Ctdb(toc, track);

        var whole = new CrcSum(SampleRange.Of(track.Sectors));
        var search = new AccurateRipSearch(toc, track, checksums, likelyShifts);
        SlidingCrc? sliding = crcs.Length > 0 ? new(ctdbRange) : null;
        AudioScan.Run(audio, [whole, .. search.Consumers, .. sliding?.Consumers ?? []]);

        uint[] crcByShift = sliding?.Slide() ?? [];
        Sighting[] inCtdb =
        [
            .. from known in crcs
               let shifts = Shifts.Where(crcByShift, known.Crc)
               where shifts.Count > 0
               select new Sighting(ChecksumKind.Ctdb, known.Crc, known.Confidence, ctdbRange, shifts),
        ];
        List<Sighting> inAccurateRip = search.Sightings();
        if (!IsStronglyMatched([.. inAccurateRip, .. inCtdb]))
        {
            AudioScan.Run(audio, search.WidenSearch(inAccurateRip));
            inAccurateRip = search.Sightings();
        }

        List<Sighting> sightings = [.. inAccurateRip, .. inCtdb];
        _evidence.Add(track.Number, sightings);
        _evidence.CountTrials(track.Number, whole.Value, checksums.Length + crcs.Length);
        if (!IsStronglyMatched(sightings))
        {
            sightings.RemoveAll(sighting => search.IsContradicted(sighting, inAccurateRip));
        }

        var sums = new TrackCheck(whole.Value, search.Unshifted.V1, search.Unshifted.V2)
        {
            IsKnown = Knows(track),
            IsSilent = whole.IsSilent,
        };
        _latest[track.Number] = (sums, sightings);
        if (toc.AudioTracks.Count == 1 && Review(track).AwaitsCorroboration)
        {
            CheckDisc(audio);
        }

        return Review(track);
    }

    /// <summary>A track's latest check, in the light of what other checks have shown since. Reads no audio.</summary>
    /// <param name="track">A track that has been checked.</param>
    /// <param name="isFinal">Says that no more evidence will come: a lone match then counts if its odds are negligible.</param>
    public TrackCheck Review(Track track, bool isFinal = false)
    {
        (TrackCheck sums, List<Sighting> sightings) = _latest[track.Number];
        List<DatabaseMatch> matches = _evidence.Judge(sightings, acceptLone: isFinal);
        return sums with { Matches = matches, AwaitsCorroboration = matches.Count == 0 && sightings.Count > 0 };
    }

    /// <summary>
    /// Compares the whole disc with CTDB, highest confidence first. It also learns shifts from the entries' syndromes,
    /// which show them even through some damage.
    /// </summary>
    public IReadOnlyList<DatabaseMatch> CheckDisc(IDiscAudio audio)
    {
        SampleRange window = ChecksumRanges.CtdbWindow(toc);
        if (ctdb.Count == 0 || window.Length == 0)
        {
            return [];
        }

        var scan = new WindowScan(audio, window, WindowScan.ShiftFindingSyndromes);
        List<Sighting> sightings = [];
        foreach (CtdbEntry entry in ctdb)
        {
            if (scan.FindShifts(entry) is [int shift])
            {
                _evidence.Trust(shift);
            }

            sightings.Add(new(ChecksumKind.Ctdb, entry.Crc32, entry.Confidence, window, Shifts.Where(scan.Crcs, entry.Crc32)));
        }

        return _evidence.Judge(sightings, acceptLone: false);
    }

    /// <summary>
    /// The shifts that a track's sector 450 points to, highest confidence first. Reads only sectors 440 to 460.
    /// </summary>
    public IReadOnlyList<ShiftVote> FindShifts(Track track, IDiscAudio audio)
    {
        // Silence sums to 0, which also stands for "not recorded".
        AccurateRipEntry[] entries = [.. accurateRip?.EntriesOf(toc, track).Where(entry => entry.Frame450 != 0) ?? []];
        if (entries.Length == 0 || ChecksumRanges.Frame450(track) is not { } frame)
        {
            return [];
        }

        var sliding = new SlidingAccurateRip(frame, firstPosition: 1);
        AudioScan.Run(audio, sliding.Consumers);
        uint[] sums = sliding.Slide().Low;
        ShiftVote[] votes =
        [
            .. from entry in entries
               let shifts = Shifts.Where(sums, entry.Frame450)
               where shifts.Count == 1
               group Math.Max(1, entry.Confidence) by shifts[0] into same
               orderby same.Sum() descending, Math.Abs(same.Key)
               select new ShiftVote(same.Key, same.Sum()),
        ];
        Array.ForEach(votes, vote => _evidence.Trust(vote.Shift));
        return votes;
    }

    private bool IsStronglyMatched(List<Sighting> sightings) =>
        _evidence.Judge(sightings, acceptLone: false).Exists(match => match.Kind != ChecksumKind.AccurateRipV1);

    private AccurateRipEntry[] AccurateRipChecksums(Track track) =>
        accurateRip is null || ChecksumRanges.AccurateRip(toc, track).Length == 0
            ? []
            : [.. accurateRip.EntriesOf(toc, track).Where(entry => entry.Confidence > 0)];

    private (uint Crc, int Confidence)[] CtdbCrcs(Track track)
    {
        int index = toc.AudioTracks.ToList().FindIndex(other => other.Number == track.Number);
        return index < 0 || ChecksumRanges.Ctdb(toc, track).Length == 0 ? [] :
        [
            .. ctdb.Where(entry => entry.TrackCrcs.Count > 0)
                .GroupBy(entry => entry.TrackCrcs[index], (crc, same) => (crc, same.Sum(entry => entry.Confidence))),
        ];
    }
}
