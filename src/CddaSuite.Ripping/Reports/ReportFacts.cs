using CddaSuite.Disc;
using CddaSuite.Lookup;
using static System.FormattableString;
using static CddaSuite.Ripping.Phrases;

namespace CddaSuite.Ripping;

/// <summary>A rip's circumstances as labelled lines, which the log and the page both show.</summary>
internal static class ReportFacts
{
    public static IEnumerable<(string Label, string Value)> Reading(RipReport report) => Known(
    [
        ("Source", report.Source),
        .. report.Drive is { } drive ? DriveFacts(report, drive) : [],
        ("Mode", report.Mode?.ToString().ToLowerInvariant()),
        ("Took", report.Seconds is { } seconds ? Invariant($"{seconds:0.0} s") : null),
        ("Settings", string.Join(", ", report.Settings.Select(setting => $"{setting.Key} = {setting.Value}"))),
    ]);

    public static IEnumerable<(string Label, string Value)> Databases(RipReport report) => Known(
    [
        ("AccurateRip", Describe(report.Databases.AccurateRip)),
        ("CTDB", Describe(report.Databases.Ctdb)),
        ("Titles from", report.Metadata?.Source),
        ("Release", report.Metadata?.Release),
    ]);

    public static IEnumerable<(string Label, string Value)> Ids(RipReport report) => Known(
    [
        ("MusicBrainz ID", report.Disc.Ids.Musicbrainz),
        ("AccurateRip ID", report.Disc.Ids.Accuraterip),
        ("CTDB TOCID", report.Disc.Ids.Ctdb),
        ("CDDB ID", report.Disc.Ids.Cddb),
        ("Catalogue no.", report.Disc.Mcn),
    ]);

    public static IEnumerable<(string Label, string Value)> Checksums(ReportTrack track) => Known(
    [
        ("CRC-32", $"{track.Crc32:X8}"),
        ("AccurateRip", track.AccurateRip is { } sums ? $"v1 {sums.V1:X8}, v2 {sums.V2:X8}" : null),
        .. track.Matches.Select(match => ("Matches", Describe(match))),
    ]);

    public static IEnumerable<(string Label, string Value)> Files(ReportTrack track) => Known(
    [
        ("Filter", track.DeEmphasized ? "de-emphasis, after the checksums" : null),
        .. track.Files.Select(file => ("File", file)),
    ]);

    public static string Stamp(RipReport report) =>
        Invariant($"{PlainText.OneLine(report.Program)}, {report.Time.UtcDateTime:yyyy-MM-dd HH:mm} UTC");

    /// <summary>What else the table of contents says of a track.</summary>
    public static string Remarks(ReportTocTrack track) => PlainText.OneLine(string.Join(", ", new[]
    {
        track.Audio ? null : "data",
        track.Session > 1 ? $"session {track.Session}" : null,
        track.Pregap is > 0 and int pregap ? $"pregap {ExactTime(pregap)}" : null,
        track.Indexes.Count > 0 ? $"indexes up to {track.Indexes.Count + 1}" : null,
        track.PreEmphasis ? "pre-emphasis" : null,
        track.CopyPermitted ? "copy permitted" : null,
        track.FourChannels ? "four channels" : null,
        track.Isrc is null ? null : $"ISRC {track.Isrc}",
    }.OfType<string>()));

    private static string Describe(ServiceOutcome outcome) => outcome.Status switch
    {
        LookupStatus.Found => "has this disc",
        LookupStatus.NotFound => "does not have this disc",
        LookupStatus.Unreachable => $"unreachable: {outcome.Reason ?? "no answer"}",
        _ => "not asked",
    };

    private static string Describe(ReportMatch match) =>
        $"{VerdictText.Name(match.Kind)}, confidence {match.Confidence}"
        + (match.Shift == 0 ? "" : $", offset {Signed(match.Shift)}");

    private static (string, string?)[] DriveFacts(RipReport report, DriveProof drive)
    {
        TableOfContents toc = report.Disc.ToToc();
        double sectors = Math.Max(1, report.Tracks.Sum(track => toc.FindTrack(track.Number)!.SectorCount));
        string origin = drive.OffsetOrigin switch
        {
            OffsetOrigin.Given => "as given",
            OffsetOrigin.Saved => "saved for this drive",
            OffsetOrigin.DriveList => "from AccurateRip's list of drives",
            OffsetOrigin.Detected => "found from one disc, so provisional",
            _ => "as the drive's own is unknown: the audio may lie some milliseconds early or late",
        };
        return
        [
            ("Drive", $"{drive.Vendor} {drive.Model} {drive.Firmware}".Trim()),
            ("Read offset", $"{Signed(drive.Offset)} samples, {origin}"),
            ("C2 pointers", drive.UsedC2 ? "used as evidence" : "not used"),
            ("Positioning", drive.AccurateStream ? "accurate stream" : "reads were overlapped and aligned"),
            ("Cache", drive.CacheSectors > 0 ? $"defeated up to {Count(drive.CacheSectors, "sector")}" : null),
            ("Read", Invariant($"{Count(drive.SectorsRead, "sector")}, {drive.SectorsRead / sectors:0.00} times the audio")),
            ("Resumed", drive.SectorsResumed > 0 ? $"{Count(drive.SectorsResumed, "sector")} from an earlier attempt" : null),
            ("Padding", drive.PaddedSamples > 0 ? $"silence for {Count(drive.PaddedSamples, "sample")} out of reach" : null),
        ];
    }

    private static IEnumerable<(string, string)> Known((string Label, string? Value)[] facts) =>
        facts.Where(fact => !string.IsNullOrEmpty(fact.Value)).Select(fact => (fact.Label, PlainText.OneLine(fact.Value!)));
}
