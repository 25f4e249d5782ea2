using CddaSuite.Disc;
using static CddaSuite.Ripping.Phrases;

namespace CddaSuite.Ripping;

/// <summary>One copy of a rip, compared with the databases and with what was recorded when it was ripped.</summary>
internal sealed class CopyCheck
{
    private readonly ExistingRip _rip;
    private readonly RipCopy _copy;
    private readonly IReadOnlyList<SectorRange> _undecoded;
    private readonly CopyCheck? _unmended;
    private readonly Dictionary<int, TrackProof> _proofs;

    /// <summary>Reads all of the audio.</summary>
    /// <param name="rip">The rip.</param>
    /// <param name="copy">One of its copies.</param>
    /// <param name="verifier">What the databases hold.</param>
    /// <param name="files">The copy's audio.</param>
    /// <param name="mending">To check the audio as repaired: the corrections, and the check that called for them.</param>
    public CopyCheck(
        ExistingRip rip,
        RipCopy copy,
        DiscVerifier verifier,
        RipAudio files,
        (SampleCorrection[] Corrections, CopyCheck Before)? mending = null)
    {
        (_rip, _copy, _unmended) = (rip, copy, mending?.Before);
        IDiscAudio audio = mending is { Corrections: var corrections } ? new MendedAudio(files, corrections) : files;
        IEnumerable<Track> tracks = rip.Report?.Tracks.Select(track => rip.Toc.FindTrack(track.Number)!)
            ?? rip.Toc.AudioTracks.Prepend(rip.Toc.HiddenTrack).OfType<Track>();
        _proofs = new ImageCheck(rip.Toc, verifier, audio, HasDiscAudio)
            .Run(tracks.Where(track => copy.Image.FilesOf(track).Count > 0))
            .Where(proof => rip.Report is not null || proof.Track.Number > 0 || !proof.IsSilent)
            .ToArray()
            .ToDictionary(proof => proof.Track.Number, WithHindsight);
        _undecoded = files.Undecoded;
        Tracks = [.. _proofs.Keys.Union(copy.Faults.Keys).Order().Select(Judge)];

        // Later tracks may have established the shifts of further pressings.
        TrackProof WithHindsight(TrackProof proof) =>
            verifier.Review(proof.Track) is { Matches.Count: > 0 } check
                ? proof with { Verdict = Verdict.Accurate, Check = check }
                : proof;
    }

    public IReadOnlyList<ReportTrack> Tracks { get; }

    /// <summary>The samples that need no repair, whatever one entry of CTDB may say.</summary>
    public IEnumerable<SampleRange> Proven => Tracks.Where(track => track.Verdict is Verdict.Accurate or Verdict.Repaired)
        .Select(track => _proofs[track.Number])
        .SelectMany(
            proof => proof.Check.Matches.Select(match => match.Covered).DefaultIfEmpty(SampleRange.Of(proof.Track.Sectors)));

    /// <summary>Whether a track is there as it came off the disc.</summary>
    public bool HasDiscAudio(Track track) => _copy.Image.HasAudio(track) && Earlier(track.Number) is not { DeEmphasized: true };

    private static string Name(ReportTrack track) => List(track.Files.Select(file => Path.GetFileName(file)));

    private ReportTrack? Earlier(int number) => _rip.Report?.Tracks.FirstOrDefault(track => track.Number == number);

    private ReportTrack Judge(int number)
    {
        Track track = _rip.Toc.FindTrack(number)!;
        if (_copy.Faults.TryGetValue(number, out FileFault? fault))
        {
            string note = $"{Path.GetFileName(fault.Path)} {fault.Text}";
            return new()
            {
                Number = number,
                Verdict = Verdict.Suspect,
                Suspect = [track.Sectors],
                Files = [fault.Path],
                Note = note,
            };
        }

        TrackProof proof = _proofs[number];
        var now = ReportTrack.From(proof, _copy.Image.FilesOf(track));
        ReportTrack judged = Earlier(number) is { } earlier ? CompareWithReport(now, earlier) : CompareWithLog(now, proof);
        SectorRange[] undecoded =
        [
            .. _undecoded.Select(track.Sectors.Intersect)
                .Where(range => range.Count > 0 && (_unmended is null || !IsCovered(range))),
        ];
        return undecoded.Length == 0 ? judged : judged with
        {
            Verdict = Verdict.Suspect,
            Suspect = SectorRange.Merge([.. judged.Suspect, .. undecoded]),
            Note = $"{Name(now)} is damaged: {Count(undecoded.Sum(range => range.Count), "sector")} "
                + $"cannot be decoded, the first at {Time(undecoded[0].Start - track.Start)}",
        };
    }

    private ReportTrack CompareWithReport(ReportTrack now, ReportTrack earlier)
    {
        uint? expected = earlier.DeEmphasized ? earlier.DeEmphasizedCrc32 : earlier.Crc32;
        bool isAsRipped = now.Crc32 == expected || _unmended?._proofs[now.Number].Check.Crc32 == expected;
        bool isProven = !earlier.DeEmphasized && now.Verdict == Verdict.Accurate && earlier.Suspect.All(IsCovered);
        ReportTrack asRipped = earlier with { Files = now.Files };
        ReportTrack fresh = now with
        {
            Reread = earlier.Reread,
            Repaired = earlier.Repaired,
            DeEmphasized = earlier.DeEmphasized,
        };
        return earlier switch
        {
            { DeEmphasized: true } when expected is null =>
                asRipped with { Verdict = Verdict.Unchecked, Note = "de-emphasised, so no checksum fits" },

            // The databases leave out the disc's edges, so their word does not outweigh a CRC of every sample.
            _ when !isAsRipped && !(earlier.IsDoubtful && isProven) => fresh with
            {
                Verdict = Verdict.Mismatch,
                Note = $"{Name(now)} has changed since it was ripped: its CRC is {now.Crc32:X8}, not {expected:X8}",
            },
            _ when isProven => fresh with { Verdict = earlier.Verdict == Verdict.Repaired ? Verdict.Repaired : Verdict.Accurate },
            { Verdict: Verdict.Consistent or Verdict.Unchecked, DeEmphasized: false } when now.Verdict == Verdict.Mismatch =>
                fresh,
            { DeEmphasized: false } when now.Crc32 != expected =>
                asRipped with { Crc32 = now.Crc32, AccurateRip = now.AccurateRip },
            { Verdict: not (Verdict.Suspect or Verdict.Mismatch or Verdict.Unchecked) } =>
                asRipped with { Note = "unchanged since it was ripped" },
            _ => asRipped,
        };
    }

    private ReportTrack CompareWithLog(ReportTrack now, TrackProof proof)
    {
        Track track = proof.Track;
        if (HasLeftTheLog(proof) && _unmended?.HasLeftTheLog(_unmended._proofs[track.Number]) != false)
        {
            // Another program may have repaired it since, but nothing vouches for the edges of the disc.
            bool isProven = now.Verdict == Verdict.Accurate && IsCovered(track.Sectors);
            return now with
            {
                Verdict = isProven ? now.Verdict : Verdict.Mismatch,
                Note = "its CRC is not the one in the ripper's log",
            };
        }

        // At another pressing's offset, one end of a track goes into its neighbour's checksum.
        return proof.Check.Matches is [{ Shift: not 0 and int shift }, ..] && !IsCovered(track.Sectors)
            && _proofs.GetValueOrDefault(track.Number - Math.Sign(shift)) is { Verdict: Verdict.Mismatch } neighbour
            ? now with
            {
                Note = $"its {(shift > 0 ? "first" : "last")} {Count(Math.Abs(shift), "sample")} "
                    + $"stand or fall with track {neighbour.Track.Number}",
            }
            : now;
    }

    /// <summary>
    /// Logs differ in what they checksum, so one counts only for plain track files, at least half of which it has.
    /// </summary>
    private bool HasLeftTheLog(TrackProof proof)
    {
        TrackProof[] tracks = [.. _proofs.Values.Where(other => other.Track.Number > 0)];
        return tracks.Contains(proof) && !_rip.LoggedCrcs.Contains(proof.Check.Crc32)
            && _rip.LoggedCrcs.Count >= tracks.Length
            && 2 * tracks.Count(other => !other.IsSilent && _rip.LoggedCrcs.Contains(other.Check.Crc32)) >= tracks.Length
            && _copy.Image.Extents.Any(extent => SampleRange.Of(proof.Track.Sectors) == new SampleRange(extent.Start, extent.End)
                && extent.File.Length == extent.Count * CdAudio.BytesPerSample);
    }

    /// <summary>Whether each of some samples went into a checksum that matches, of whichever track.</summary>
    private bool IsCovered(SectorRange sectors)
    {
        long reached = sectors.Start.FirstSample;
        IEnumerable<DatabaseMatch> matches = _proofs.Values.SelectMany(proof => proof.Check.Matches);
        foreach (SampleRange covered in matches.Select(match => match.Covered).OrderBy(range => range.Start))
        {
            reached = covered.Contains(reached) ? covered.End : reached;
        }

        return reached >= sectors.End.FirstSample;
    }
}
