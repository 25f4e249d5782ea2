using CddaSuite.Disc;
using static CddaSuite.Ripping.Phrases;

namespace CddaSuite.Ripping;

/// <summary>
/// The disc as SVG. Its groove winds from the centre outwards at a constant speed, like the real one, but in a few turns
/// that fill the disc however short the album is.
/// </summary>
internal sealed class DiscPicture(RipReport report, VerdictText text)
{
    private const double InnerRadius = 96;
    private const double OuterRadius = 220;
    private const int Turns = 8;
    private const int MaxNumbers = 30;

    // Lengths along the groove, as shares of the whole.
    private const double TrackGap = 1.0 / 1800;
    private const double MarkGap = 1.0 / 500;

    private readonly double _sectors = text.Toc.LeadOut.Lba;

    public Markup Draw() => Markup.Of($"""
        <svg viewBox="-240 -240 480 480" role="img" aria-label="The disc. {text.Headline}">
        <circle class="rim" r="239"/>
        <circle class="hub" r="76"/><circle class="ring" r="66"/><circle class="ring" r="46"/><circle class="hole" r="30"/>
        {text.Toc.Tracks.Prepend(text.Toc.HiddenTrack).OfType<Track>().Select(Groove)}
        {Marks(Trouble.Kinds[0])}
        {text.Toc.Tracks.Where(HasRoomForNumber).Select(Number)}
        {Trouble.Kinds.Skip(1).SelectMany(Marks)}
        </svg>
        """);

    /// <summary>
    /// Where sectors are on the real disc: the groove starts at 25 mm, with a pitch of 1.6 µm, at about 1.2 m/s.
    /// </summary>
    public static string Whereabouts(IEnumerable<SectorRange> ranges)
    {
        const double SquareMillimetresPerSector = 1.6e-3 * 1200 / CdAudio.SectorsPerSecond;
        string[] radii =
        [
            .. ranges.Select(range => Math.Sqrt((25 * 25) + (range.Start.Lba * SquareMillimetresPerSector / Math.PI)))
                .Select(radius => $"{radius:0}")
                .Distinct(),
        ];
        return radii.Length == 0 ? "" : $"about {List(radii)} mm from the centre of the disc";
    }

    private static (double X, double Y, double Radius) At(double radius)
    {
        double angle = 2 * Math.PI * Turns * (radius - InnerRadius) / (OuterRadius - InnerRadius);
        return (radius * Math.Sin(angle), -radius * Math.Cos(angle), radius);
    }

    // Equal times cover equal areas.
    private static double RadiusAt(double share) =>
        Math.Sqrt((InnerRadius * InnerRadius) + (share * ((OuterRadius * OuterRadius) - (InnerRadius * InnerRadius))));

    /// <summary>The groove between two shares of the disc, as arcs of at most a twelfth of a turn.</summary>
    private static Markup Path(double from, double to)
    {
        (double first, double last) = (RadiusAt(from), RadiusAt(Math.Max(to, from + (TrackGap / 4))));
        int arcs = (int)Math.Ceiling((last - first) / (OuterRadius - InnerRadius) * Turns * 12);
        IEnumerable<Markup> steps = Enumerable.Range(1, arcs)
            .Select(arc => At(first + ((last - first) * arc / arcs)))
            .Select(end => Markup.Of($"A{end.Radius} {end.Radius} 0 0 1 {end.X} {end.Y}"));
        return Markup.Of($"M{At(first).X} {At(first).Y}{steps}");
    }

    private Markup Groove(Track track)
    {
        ReportTrack? ripped = report.Tracks.FirstOrDefault(other => other.Number == track.Number);
        string state = ripped is not null ? VerdictText.Name(ripped.Verdict) : track.IsAudio ? "not ripped" : "data";
        Markup path = Markup.Of($"""
            <path class="groove {(ripped is null ? "absent" : state)}{(track.Number % 2 == 0 ? " even" : "")}"
            d="{Path(track.Start.Lba / _sectors, (track.End.Lba / _sectors) - TrackGap)}">
            <title>Track {track.Number}: {state}</title></path>
            """);
        return ripped is null ? path : Markup.Of($"""<a href="#track-{track.Number}">{path}</a>""");
    }

    private IEnumerable<Markup> Marks(Trouble kind) =>
        from track in report.Tracks
        from range in kind.Marks(track, text.TrackOf(track), (int)(_sectors * MarkGap))
        let path = Path(range.Start.Lba / _sectors, range.End.Lba / _sectors)
        select Markup.Of($"""
            <g class="{kind.Style}">
            <title>{kind.Label}: track {track.Number} at {Time(range.Start - text.TrackOf(track).Start)}</title>
            <path class="halo" d="{path}"/><path class="mark" d="{path}"/></g>
            """);

    private bool HasRoomForNumber(Track track) => text.Toc.Tracks.Count > MaxNumbers
        ? track.Number % 5 == 0
        : track.SectorCount / _sectors > 5 * TrackGap;

    private Markup Number(Track track)
    {
        (double x, double y, _) = At(RadiusAt((track.Start.Lba / _sectors) + (2 * TrackGap)));
        return Markup.Of($"""
            <g class="number" transform="translate({x} {y})"><circle r="9.5"/><text y="4">{track.Number}</text></g>
            """);
    }
}
