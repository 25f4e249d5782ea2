using CddaSuite.Disc;
using static CddaSuite.Ripping.Phrases;

namespace CddaSuite.Ripping;

/// <summary>A report as plain text.</summary>
internal static class RipLog
{
    public static string Write(RipReport report)
    {
        var text = new VerdictText(report);
        IEnumerable<string> lines =
        [
            $"Rip log of {ReportFacts.Stamp(report)}",
            "",
            $"Album: {text.Album}",
            text.Headline,
            .. text.Advice is { } advice ? [advice] : Array.Empty<string>(),
            .. Section("Reading", ReportFacts.Reading(report)),
            .. Section("Databases", ReportFacts.Databases(report).Append(("Submit it at", report.Metadata?.SubmissionUrl ?? ""))),
            .. Section("Disc", ReportFacts.Ids(report)),
            "",
            "Table of contents",
            "     Track |   Start  |  Length  | Start sector | End sector",
            "    ---------------------------------------------------------",
            .. report.Disc.Tracks.Select(TocRow),
            .. report.Tracks.SelectMany(track => Section($"Track {track.Number}", TrackFacts(track, text))),
            .. Section("Warnings", report.Warnings.Select(warning => ("Warning", warning))),
        ];
        return string.Concat(lines.Select(line => PlainText.OneLine(line).TrimEnd() + "\n"));
    }

    // The columns are those of EAC's log, from which other programs can look a disc up.
    private static string TocRow(ReportTocTrack track) =>
        $"    {track.Number,5}  | {ExactTime(track.Start),8} | {ExactTime(track.Sectors),8} "
        + $"| {track.Start,9}    | {track.Start + track.Sectors - 1,8}";

    private static IEnumerable<(string, string)> TrackFacts(ReportTrack track, VerdictText text)
    {
        Track onDisc = text.TrackOf(track);
        return
        [
            ("Title", text.Title(track)),
            ("Artist", onDisc.Tags[TagNames.Artist] ?? ""),
            ("Remarks", ReportFacts.Remarks(ReportTocTrack.From(onDisc))),
            ("Verdict", $"{VerdictText.Name(track.Verdict)}: {text.Explain(track)}"),
            .. ReportFacts.Checksums(track),
            .. track.Suspect.Select(range => ("Doubtful", Place(range))),
            .. track.Repaired.Select(range => ("Repaired", Place(range))),
            ("Re-read", track.Reread.Count > 0 ? text.Places(track, track.Reread) : ""),
            .. ReportFacts.Files(track),
        ];

        string Place(SectorRange range) =>
            $"{Count(range.Count, "sector")} at {ExactTime(range.Start - onDisc.Start)} (LBA {range.Start})";
    }

    private static IEnumerable<string> Section(string title, IEnumerable<(string Label, string Value)> facts)
    {
        string[] lines = [.. facts.Where(fact => fact.Value.Length > 0).Select(fact => $"    {fact.Label,-16}{fact.Value}")];
        return lines.Length == 0 ? [] : ["", title, .. lines];
    }
}
