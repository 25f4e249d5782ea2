using CddaSuite.Disc;
using static CddaSuite.Ripping.Phrases;

namespace CddaSuite.Ripping;

/// <summary>A report as one HTML page that runs no script and fetches nothing.</summary>
internal static class ReportPage
{
    /// <summary>Places of one kind that are listed for a track; the JSON has them all.</summary>
    internal const int MaxPlaces = 12;

    public static string Write(RipReport report)
    {
        var text = new VerdictText(report);
        string length = Time(text.Toc.AudioTracks.Sum(track => track.SectorCount));
        string?[] byline = [report.Disc.Artist, report.Disc.Date, Count(text.Toc.AudioTracks.Count, "track"), length];
        return Markup.Of($"""
            <!DOCTYPE html>
            <html lang="en">
            <head>
            <meta charset="utf-8">
            <meta name="viewport" content="width=device-width, initial-scale=1">
            <meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
            <title>{text.Album}: rip report</title>
            <style>
            {Markup.Resource("report.css")}</style>
            </head>
            <body>
            <header>
            <div>
            <p class="kicker">Rip report</p>
            <h1 dir="auto">{report.Disc.Title ?? "Unknown album"}</h1>
            <p class="byline">{byline.OfType<string>().Select(part => Markup.Of($"<bdi>{part}</bdi>"))}</p>
            <div class="outcome {VerdictText.Name(report.Worst)}"><strong>{text.Headline}</strong> {text.Advice}</div>
            <ul class="legend">{Trouble.Kinds.Select(kind => Tally(kind, report))}</ul>
            </div>
            <figure>{new DiscPicture(report, text).Draw()}
            <figcaption>The disc plays from the centre outwards.</figcaption></figure>
            </header>
            <main>
            <h2>Tracks</h2>
            {report.Tracks.Select(track => TrackRow(track, text))}
            {Warnings(report)}
            <div class="facts">
            <section><h2>Reading</h2>{Definitions(ReportFacts.Reading(report))}</section>
            <section><h2>Databases</h2>{Definitions(ReportFacts.Databases(report))}
            <div class="ids">{Definitions(ReportFacts.Ids(report))}</div>{Submission(report, text)}</section>
            </div>
            <h2>Table of contents</h2>
            <div class="wide"><table>
            <tr><th>Track</th><th>First sector</th><th>Sectors</th><th>Length</th><th>Remarks</th></tr>
            {report.Disc.Tracks.Select(TocRow)}
            <tr><td>Lead-out</td><td>{report.Disc.LeadOut}</td><td></td><td></td><td></td></tr>
            </table></div>
            </main>
            <footer>{ReportFacts.Stamp(report)}. Exact times are minutes:seconds.sectors, at 75 sectors a second.</footer>
            </body>
            </html>

            """).ToString();
    }

    private static Markup Tally(Trouble kind, RipReport report)
    {
        long sectors = report.Tracks.SelectMany(kind.Ranges).Sum(range => (long)range.Count);
        (string style, string amount) = sectors == 0 ? ($"{kind.Style} none", "None") : (kind.Style, Count(sectors, "sector"));
        return Markup.Of($"""<li class="{style}"><i></i>{kind.Label}<b>{amount}</b></li>""");
    }

    private static Markup TrackRow(ReportTrack track, VerdictText text)
    {
        Track onDisc = text.TrackOf(track);
        string verdict = VerdictText.Name(track.Verdict);
        string? artist = onDisc.Tags[TagNames.Artist] is var name && name != text.Toc.Tags[TagNames.AlbumArtist] ? name : null;
        IEnumerable<Markup> marks =
            from kind in Trouble.Kinds
            from range in kind.Marks(track, onDisc, onDisc.SectorCount / 100)
            let left = Percent(range.Start - onDisc.Start)
            select Markup.Of($"""<i class="{kind.Style}" style="left:{left}%;width:{Percent(range.Count)}%"></i>""");
        IEnumerable<(string, string)> details =
        [
            .. ReportFacts.Checksums(track),
            .. Trouble.Kinds.Reverse().Select(kind => (kind.Label, List(kind.Ranges(track).Select(Place), MaxPlaces))),
            ("Where to look", track.Note is null ? DiscPicture.Whereabouts(track.Suspect) : ""),
            .. ReportFacts.Files(track),
        ];
        return Markup.Of($"""
            <details class="track {verdict}" id="track-{track.Number}"{(track.IsDoubtful ? " open" : "")}><summary>
            <span class="no">{track.Number}</span>
            <span class="name"><bdi>{text.Title(track)}</bdi> <bdi class="by">{artist}</bdi>
            <small>{Sentence(text.Explain(track))}</small></span>
            <span class="strip">{marks}</span><span class="time">{Time(onDisc.SectorCount)}</span>
            <span class="verdict">{verdict}</span>
            </summary>{Definitions(details)}</details>
            """);

        double Percent(int sectors) => 100.0 * sectors / onDisc.SectorCount;

        string Place(SectorRange range) => $"{ExactTime(range.Start - onDisc.Start)} ({Count(range.Count, "sector")})";
    }

    private static Markup Warnings(RipReport report) => report.Warnings.Count == 0
        ? Markup.Empty
        : Markup.Of($"""
            <h2>Warnings</h2>
            <ul class="warnings">{report.Warnings.Select(warning => Markup.Of($"<li>{warning}</li>"))}</ul>
            """);

    // The address is worked out anew, so that no text of a report can become a link.
    private static Markup Submission(RipReport report, VerdictText text) => report.Metadata?.SubmissionUrl is null
        ? Markup.Empty
        : Markup.Of($"""
            <p><a href="{new DiscIds(text.Toc).MusicBrainzSubmissionUrl.AbsoluteUri}">Add this disc to MusicBrainz</a></p>
            """);

    private static Markup Definitions(IEnumerable<(string Label, string Value)> facts)
    {
        IEnumerable<Markup> items =
            from fact in facts
            where fact.Value.Length > 0
            select Markup.Of($"<dt>{fact.Label}</dt><dd>{fact.Value}</dd>");
        return Markup.Of($"<dl>{items}</dl>");
    }

    private static Markup TocRow(ReportTocTrack track) => Markup.Of($"""
        <tr><td>{track.Number}</td><td>{track.Start}</td><td>{track.Sectors}</td><td>{ExactTime(track.Sectors)}</td>
        <td>{ReportFacts.Remarks(track)}</td></tr>
        """);
}
