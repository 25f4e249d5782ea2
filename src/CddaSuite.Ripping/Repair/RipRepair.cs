using CddaSuite.Disc;
using CddaSuite.Lookup;

namespace CddaSuite.Ripping;

/// <summary>How a repair came out.</summary>
/// <param name="Report">Of the mended rip, or else of the original.</param>
/// <param name="IsWritten">Whether there is a mended rip.</param>
internal sealed record RepairOutcome(RipReport Report, bool IsWritten);

/// <summary>Mends a rip that exists already with CTDB's parity, into a folder of its own. The original is only read.</summary>
internal sealed class RipRepair(ExistingRip rip, ServiceClient services)
{
    private readonly List<string> _warnings = [];

    /// <summary>Beside the original's folder, so that both hold a whole rip.</summary>
    public string DefaultDestination => rip.Folder + " (repaired)";

    public async Task<RepairOutcome> RunAsync(string destination, CancellationToken cancellationToken)
    {
        DatabaseReplies replies = await DatabaseReplies.FetchAsync(services, rip.Toc, cancellationToken).ConfigureAwait(false);
        var parity = new ParityRepair(rip.Toc, new CtdbClient(services), replies.CtdbEntries);
        List<MendedCopy> copies = [];
        foreach (RipCopy copy in rip.Copies)
        {
            copies.Add(await MendAsync(copy, replies, parity, cancellationToken).ConfigureAwait(false));
        }

        RipReport report = RipCheck.ToReport(rip, replies, [.. copies.SelectMany(copy => copy.Tracks)]);
        report = report with { Warnings = [.. report.Warnings, .. _warnings.Distinct()] };
        bool isMended = copies.Exists(copy => copy.Mended.Count > 0);
        if (isMended)
        {
            var folder = new RepairedFolder(rip, destination);
            report = await folder.WriteAsync(copies, report, cancellationToken).ConfigureAwait(false);
        }

        return new(report, isMended);
    }

    private async Task<MendedCopy> MendAsync(
        RipCopy copy, DatabaseReplies replies, ParityRepair parity, CancellationToken cancellationToken)
    {
        using var audio = new RipAudio(copy.Image, cancellationToken);
        DiscVerifier verifier = replies.CreateVerifier(rip.Toc);
        var before = new CopyCheck(rip, copy, verifier, audio);
        var unchanged = new MendedCopy(copy, before.Tracks, [], []);
        if (!before.Tracks.Any(track => track.IsDoubtful))
        {
            return unchanged;
        }

        if (FindObstacle(before, replies, parity) is { } obstacle)
        {
            Decline(obstacle);
            return unchanged;
        }

        var hints = new RepairHints(before.Tracks.SelectMany(track => track.Suspect), verifier.KnownShifts);
        if (await parity.TryAsync(audio, hints, cancellationToken).ConfigureAwait(false) is not { } result)
        {
            Decline(parity.DownloadFault is { } fault
                ? $"CTDB's parity could not be fetched: {fault}"
                : "the audio differs from CTDB's in more places than its parity can mend");
            return unchanged;
        }

        if (result is { Match.Confidence: 1, Corrections.Count: > 0 })
        {
            _warnings.Add("The parity comes from a single rip, which may itself be flawed. Keep the original.");
        }

        SampleRange[] proven = [.. before.Proven];
        SampleCorrection[] corrections =
            [.. result.Corrections.Where(correction => !proven.Any(range => range.Contains(correction.Sample)))];
        var after = new CopyCheck(rip, copy, verifier, audio, (corrections, before));
        List<SectorRange> mended = SectorRange.Merge([.. MendedAudio.SectorsOf(corrections), .. audio.Undecoded]);
        if (after.Tracks.Any(track => track.IsDoubtful))
        {
            Decline("the doubt lies outside what parity covers, such as in the disc's first or last sectors");
        }

        return after.Tracks.Count(track => track.IsDoubtful) >= before.Tracks.Count(track => track.IsDoubtful)
            ? unchanged
            : new(copy, [.. after.Tracks.Select(track => MarkRepairs(track, mended))], corrections, mended);
    }

    private void Decline(string reason) => _warnings.Add($"Cannot repair: {reason}.");

    private string? FindObstacle(CopyCheck check, DatabaseReplies replies, ParityRepair parity) => replies.Ctdb.Status switch
    {
        LookupStatus.Disabled => "the parity comes from CTDB, which is turned off",
        LookupStatus.Unreachable => "the parity comes from CTDB, which is unreachable",
        LookupStatus.NotFound => "CTDB does not have this disc",
        _ when rip.Toc.AudioTracks.FirstOrDefault(track => !check.HasDiscAudio(track)) is { } lacking =>
            $"parity covers the whole disc, and track {lacking.Number} is missing or de-emphasised",
        _ when !parity.CanRepair && parity.DownloadFault is null => "CTDB has no parity for this disc yet",
        _ => null,
    };

    private ReportTrack MarkRepairs(ReportTrack track, List<SectorRange> mended)
    {
        List<SectorRange> within = SectorRange.Merge(mended.Select(rip.Toc.FindTrack(track.Number)!.Sectors.Intersect));
        return within.Count == 0 || track.Verdict is not (Verdict.Accurate or Verdict.Repaired)
            ? track
            : track with
            {
                Verdict = Verdict.Repaired,
                Repaired = SectorRange.Merge([.. track.Repaired, .. within]),
                Note = null,
            };
    }
}

/// <summary>A copy of a rip and what is to change in it.</summary>
/// <param name="Copy">The original files.</param>
/// <param name="Tracks">The verdicts once it has changed.</param>
/// <param name="Corrections">The samples to change, in order.</param>
/// <param name="Mended">The sectors whose files must be written anew.</param>
internal sealed record MendedCopy(
    RipCopy Copy,
    IReadOnlyList<ReportTrack> Tracks,
    IReadOnlyList<SampleCorrection> Corrections,
    IReadOnlyList<SectorRange> Mended);
