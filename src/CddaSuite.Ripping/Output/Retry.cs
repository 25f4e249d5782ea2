using CddaSuite.Audio;

namespace CddaSuite.Ripping;

/// <summary>
/// What a rip keeps of its job's last attempt: the tracks that it did not read, and those that it read less surely.
/// </summary>
internal sealed class Retry
{
    private readonly OutputJournal _journal;
    private readonly IReadOnlyList<ReportTrack> _earlier;

    public Retry(Destination destination, RipOptions options, IReadOnlyList<TrackProof> proofs)
    {
        _journal = destination.Journal;
        RipReport? last = _journal.Intact.Keys.Where(path => path.EndsWith(ReportFiles.JsonSuffix, StringComparison.Ordinal))
            .Select(RipLibrary.TryRead).OfType<RipReport>().MaxBy(report => report.Time);
        _earlier = last?.Tracks ?? [];
        ReportTrack[] intact = [.. _earlier.Where(entry => entry.Files.All(_journal.Intact.ContainsKey))
            .Select(entry => entry with { Files = InOrderOf(options.Formats, entry.Files, last!) })
            .Where(entry => entry.Files.Count == options.Formats.Distinct().Count())];

        // A single file is kept or replaced whole, so for it a track that could not be read this time counts as worse.
        BetterTracks = [.. intact.Where(entry => !options.Overwrite && IsSure(entry.Verdict)
            && (VerdictNow(entry) is { } verdict ? !IsSure(verdict) : options.SingleFile)).Select(entry => entry.Number)];
        Kept = [.. intact.Where(entry => options.SingleFile
            ? BetterTracks.Count > 0
            : BetterTracks.Contains(entry.Number) || VerdictNow(entry) is null)];

        Verdict? VerdictNow(ReportTrack entry) => proofs.FirstOrDefault(proof => proof.Track.Number == entry.Number)?.Verdict;
    }

    /// <summary>The tracks that were surer last time.</summary>
    public IReadOnlyList<int> BetterTracks { get; }

    /// <summary>The entries that pass from the last report to the new one, with their files in this rip's order.</summary>
    public IReadOnlyList<ReportTrack> Kept { get; }

    public bool Keeps(int track) => Kept.Any(entry => entry.Number == track);

    /// <summary>The earlier files that must stay. A rip of some tracks supersedes only the files known to hold those.</summary>
    public IEnumerable<string> FilesToKeep(RipReport report)
    {
        bool isWhole = report.Disc.Tracks.All(track => !track.Audio || report.Tracks.Any(entry => entry.Number == track.Number));
        IEnumerable<string> superseded = _earlier
            .Where(old => !Keeps(old.Number) && report.Tracks.Any(entry => entry.Number == old.Number))
            .SelectMany(old => old.Files);
        return isWhole ? Kept.SelectMany(entry => entry.Files) : _journal.Intact.Keys.Except(superseded);
    }

    private static bool IsSure(Verdict verdict) => verdict is Verdict.Accurate or Verdict.Repaired or Verdict.Consistent;

    private static string[] InOrderOf(IEnumerable<FileFormat> formats, IReadOnlyList<string> files, RipReport report)
    {
        string[] names = report.Settings.GetValueOrDefault("format", "").Split(',');
        return [.. formats.Distinct().Select(format => Array.IndexOf(names, format.Name()))
            .Select(files.ElementAtOrDefault).OfType<string>()];
    }
}
