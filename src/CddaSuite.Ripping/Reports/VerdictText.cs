using CddaSuite.Disc;
using CddaSuite.Lookup;
using static CddaSuite.Ripping.Phrases;

namespace CddaSuite.Ripping;

/// <summary>A report's verdicts in plain words, for the terminal, the log and the page alike.</summary>
internal sealed class VerdictText(RipReport report)
{
    /// <summary>From the most to the least in need of attention.</summary>
    public static IReadOnlyList<Verdict> WorstFirst { get; } =
        [Verdict.Suspect, Verdict.Mismatch, Verdict.Unchecked, Verdict.Consistent, Verdict.Repaired, Verdict.Accurate];

    public TableOfContents Toc { get; } = report.Disc.ToToc();

    /// <summary>Artist and title, or failing those the disc's ID.</summary>
    public string Album => PlainText.OneLine(report.Disc switch
    {
        { Title: { } title, Artist: { } artist } => $"{artist} - {title}",
        { Title: { } title } => title,
        _ => $"Disc {report.Disc.Ids.Musicbrainz}",
    });

    /// <summary>The whole rip in one sentence.</summary>
    public string Headline
    {
        get
        {
            IGrouping<Verdict, ReportTrack>[] groups =
                [.. report.Tracks.GroupBy(track => track.Verdict).OrderByDescending(group => group.Key)];
            int total = report.Tracks.Count;
            return groups switch
            {
                [] => "No track was ripped.",
                [var only] when total > 1 => $"{(total == 2 ? "Both" : $"All {total}")} tracks {Predicate(only.Key, total)}.",
                _ => Sentence(List(groups.Select((group, index) =>
                    $"{(index == 0 ? Count(group.Count(), "track") : group.Count())} {Predicate(group.Key, group.Count())}"))),
            };
        }
    }

    /// <summary>What to do next, if anything.</summary>
    public string? Advice => report.Worst switch
    {
        Verdict.Suspect or Verdict.Mismatch when IsFaultInFiles =>
            report.Databases.Ctdb.Status == LookupStatus.Found
                ? "Try 'cdda repair', restore the files from a backup, or rip the disc again."
                : "Restore the files from a backup, or rip the disc again.",
        Verdict.Suspect =>
            "Clean the disc, or try another drive, and run the same command again: only the doubtful parts are read.",
        Verdict.Mismatch =>
            "The disc may be another mastering, or read wrongly in the same way each time. Another drive would tell.",
        Verdict.Unchecked or Verdict.Consistent when HasStatus(LookupStatus.Unreachable) =>
            "A database could not be reached. 'cdda verify' can ask it later, without the disc.",
        _ => null,
    };

    private bool IsFaultInFiles =>
        report.Drive is null || report.Tracks.Any(track => track is { IsDoubtful: true, Note: not null });

    private string WhyUnknown => HasStatus(LookupStatus.Unreachable) ? "a database could not be reached"
        : HasStatus(LookupStatus.Found) || HasStatus(LookupStatus.NotFound) ? "no database has this track"
        : "no database was asked";

    public static string Name(Verdict verdict) => verdict.ToString().ToLowerInvariant();

    public static string Name(ChecksumKind kind) => kind switch
    {
        ChecksumKind.AccurateRipV1 => "AccurateRip v1",
        ChecksumKind.AccurateRipV2 => "AccurateRip v2",
        _ => "CTDB",
    };

    public static string Predicate(Verdict verdict, int count) =>
        verdict == Verdict.Mismatch
            ? $"{(count == 1 ? "does" : "do")} not match"
            : $"{(count == 1 ? "is" : "are")} {Name(verdict)}";

    public Track TrackOf(ReportTrack track) => Toc.FindTrack(track.Number)!;

    public string Title(ReportTrack track) =>
        PlainText.OneLine(TrackOf(track).Tags[TagNames.Title] ?? (track.Number == 0 ? "Hidden track" : $"Track {track.Number}"));

    /// <summary>Why a track has its verdict, as a clause to follow the verdict's name.</summary>
    public string Explain(ReportTrack track)
    {
        if (track is { Note: { } finding, Verdict: Verdict.Suspect or Verdict.Mismatch or Verdict.Unchecked })
        {
            return PlainText.OneLine(finding);
        }

        string reason = track.Verdict switch
        {
            Verdict.Accurate => Agreement(track),
            Verdict.Repaired => $"parity mended {Places(track, track.Repaired)}; it now {Agreement(track)}",
            Verdict.Consistent when track.Note is not null => "separate reads agreed on every sample",
            Verdict.Consistent => $"separate reads agree on every sample; {WhyUnknown}",
            Verdict.Mismatch when report.Drive is null => "the databases hold other audio for this track",
            Verdict.Mismatch => "reads agree, but the databases hold other audio",
            Verdict.Suspect => $"{Places(track, track.Suspect)} could not be read reliably",
            _ when report.Mode == RipMode.Fast && !HasStatus(LookupStatus.NotFound) => "read once and compared with nothing",
            _ => WhyUnknown,
        };
        long reread = track.Verdict is Verdict.Accurate or Verdict.Consistent ? track.Reread.Sum(range => (long)range.Count) : 0;
        string? remark = track.Note ?? (reread > 0 ? $"{Count(reread, "sector")} re-read" : null);
        return PlainText.OneLine(remark is null ? reason : $"{reason}; {remark}");
    }

    /// <summary>Such as "3 sectors at 0:26".</summary>
    public string Places(ReportTrack track, IReadOnlyList<SectorRange> ranges) => ranges.Count == 0
        ? "some samples"
        : $"{Count(ranges.Sum(range => (long)range.Count), "sector")} at " + List(
            SectorRange.Merge(ranges, CdAudio.SectorsPerSecond)
                .Select(range => Time(Math.Max(0, range.Start - TrackOf(track).Start))),
            most: 4);

    private static string Agreement(ReportTrack track)
    {
        string databases = List(track.Matches
            .GroupBy(match => match.Kind == ChecksumKind.Ctdb ? "CTDB" : "AccurateRip")
            .Select(matches => $"{Count(matches.Sum(match => (long)match.Confidence), "rip")} in {matches.Key}"));
        bool isOurPressing = track.Matches.Any(match => match.Shift == 0);
        return track.Matches is [var best, ..]
            ? $"matches {databases}{(isOurPressing ? "" : $", at an offset of {Signed(best.Shift)}")}"
            : "matches other people's rips";
    }

    private bool HasStatus(LookupStatus status) =>
        report.Databases.AccurateRip.Status == status || report.Databases.Ctdb.Status == status;
}
