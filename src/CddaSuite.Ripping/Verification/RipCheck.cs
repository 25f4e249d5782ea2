using CddaSuite.Disc;
using CddaSuite.Lookup;

namespace CddaSuite.Ripping;

/// <summary>Checks a rip that exists already. It writes nothing.</summary>
internal static class RipCheck
{
    public static async Task<RipReport> RunAsync(ExistingRip rip, ServiceClient services, CancellationToken cancellationToken)
    {
        DatabaseReplies replies = await DatabaseReplies.FetchAsync(services, rip.Toc, cancellationToken).ConfigureAwait(false);

        // Reading takes seconds, during which the thread pool must stay free for other rips' lookups.
        ReportTrack[] tracks = await Task.Factory
            .StartNew(
                () => rip.Copies.SelectMany(Check).ToArray(),
                cancellationToken,
                TaskCreationOptions.LongRunning,
                TaskScheduler.Default)
            .ConfigureAwait(false);
        return ToReport(rip, replies, tracks);

        IReadOnlyList<ReportTrack> Check(RipCopy copy)
        {
            using var audio = new RipAudio(copy.Image, cancellationToken);
            return new CopyCheck(rip, copy, replies.CreateVerifier(rip.Toc), audio).Tracks;
        }
    }

    /// <summary>The rip's own report, if it has one, brought up to date. A track has the verdict of its worst copy.</summary>
    public static RipReport ToReport(ExistingRip rip, DatabaseReplies replies, IReadOnlyList<ReportTrack> ofAllCopies)
    {
        IEnumerable<ReportTrack> merged =
            from copies in ofAllCopies.GroupBy(track => track.Number)
            let worst = VerdictText.WorstFirst.SelectMany(verdict => copies.Where(track => track.Verdict == verdict)).First()
            select worst with { Files = [.. copies.SelectMany(track => track.Files)] };
        IEnumerable<ReportTrack> lossy =
            from track in rip.Report?.Tracks.ExceptBy(ofAllCopies.Select(track => track.Number), track => track.Number) ?? []
            select track.IsDoubtful
                ? track
                : track with { Verdict = Verdict.Unchecked, Matches = [], Note = "it has no lossless file to check" };
        var report = RipReport.Create(rip.Toc, replies.Summary, merged.Concat(lossy));
        int[] absent = rip.Report is null ? [.. rip.Copies[0].Image.AbsentTracks.Order()] : [];
        return report with
        {
            Source = rip.Path,
            Mode = rip.Report?.Mode,
            Offset = rip.Report?.Offset,
            Drive = rip.Report?.Drive,
            Metadata = rip.Report?.Metadata,
            Settings = rip.Report?.Settings ?? report.Settings,
            Warnings =
            [
                .. rip.Warnings.Concat(replies.Outages).Select(PlainText.OneLine),
                .. absent.Length == 0
                    ? []
                    : new[] { $"There is no file for track {Phrases.List(absent.Select(number => $"{number}"))}." },
            ],
        };
    }
}
