using CddaSuite.Disc;
using CddaSuite.Drives;
using CddaSuite.Pipeline;

namespace CddaSuite.Ripping;

/// <summary>Tries CTDB's parity on a disc cache, and writes back the corrections that deserve belief.</summary>
internal sealed class ParityMending(DriveSource source, DiscCache cache, DatabaseLookups databases, ProofLedger ledger)
{
    /// <summary>
    /// One submission may itself be a bad rip: it can fill in what was doubtful, but not overrule a clean read.
    /// </summary>
    private const int ConfidenceToOverrule = 2;

    private int? _triedAt;

    public bool IsPossible => databases.Repair?.CanRepair == true;

    /// <summary>The whole disc must have been read, and the reader must be idle.</summary>
    public async Task<RepairResult?> FindAsync(CancellationToken cancellationToken)
    {
        int revision = cache.Inspect((table, _) => table.Revision);
        if (databases.Repair is not { CanRepair: true } repair || revision == _triedAt)
        {
            return null;
        }

        _triedAt = revision;
        var hints = new RepairHints(
            [.. source.Toc.AudioTracks.SelectMany(
                track => ledger.Sectors(track, sector => sector.IsDoubtful))], databases.Verifier.KnownShifts);
        RepairResult? result = await repair.TryAsync(ledger.Audio, hints, cancellationToken).ConfigureAwait(false);
        if (result is null && !repair.CanRepair && repair.DownloadFault is { } fault)
        {
            source.Post(new WarningMessage($"CTDB's parity could not be fetched: {fault}."));
        }

        _triedAt = result is null ? revision : null;
        return result;
    }

    /// <summary>Mends the tracks that no checksum proves yet. In others the entry's pressing may simply differ.</summary>
    public void Apply(RepairResult result, IEnumerable<Track> tracks)
    {
        List<Track> mended = [];
        foreach (Track track in tracks.Where(track => track.Number > 0 && !ledger.IsProven(track)).ToList())
        {
            IGrouping<SectorAddress, (long Sample, uint Value)>[] bySector =
            [
                .. result.Corrections.Where(correction => SampleRange.Of(track.Sectors).Contains(correction.Sample))
                    .Select(correction => (Sample: correction.Sample + source.ReadOffset.Samples, correction.Value))
                    .GroupBy(correction => SectorAddress.OfSample(correction.Sample)),
            ];
            if (cache.Inspect((table, _) => bySector.All(sector => MayChange(table, sector, result.Match))))
            {
                cache.Steer((_, _) => Array.ForEach(bySector, sector => cache.Patch(sector.Key, sector)));
                mended.Add(track);
            }
        }

        // After all the patches, so that a boundary sector is locked only once both its parts are mended.
        mended.ForEach(track => ledger.AddDiscMatch(track, result.Match));
        _triedAt = cache.Inspect((table, _) => table.Revision);
    }

    private static bool MayChange(
        SectorTable table, IGrouping<SectorAddress, (long Sample, uint Value)> corrections, DatabaseMatch entry) =>
        !corrections.Any(correction => table.IsProven(correction.Sample, correction.Sample + 1))
        && (table[corrections.Key.Lba].IsDoubtful || entry.Confidence >= ConfidenceToOverrule);
}
