namespace CddaSuite.Lookup;

/// <summary>An online database.</summary>
/// <param name="Name">As people know it.</param>
/// <param name="Variable">The environment variable that replaces its base URL, or turns it off.</param>
/// <param name="DefaultUrl">Its public base URL.</param>
/// <param name="Spacing">The least time between two requests.</param>
internal sealed record Service(string Name, string Variable, Uri DefaultUrl, TimeSpan Spacing)
{
    public static Service AccurateRip { get; } =
        new("AccurateRip", "CDDA_ACCURATERIP_URL", new("http://www.accuraterip.com/accuraterip/"), TimeSpan.FromSeconds(0.5));

    public static Service Ctdb { get; } =
        new("CTDB", "CDDA_CTDB_URL", new("http://db.cuetools.net/"), TimeSpan.FromSeconds(0.25));

    // MusicBrainz blocks an address that asks more than once a second, and its mirrors run the same software.
    public static Service MusicBrainz { get; } =
        new("MusicBrainz", "CDDA_MUSICBRAINZ_URL", new("https://musicbrainz.org/"), TimeSpan.FromSeconds(1.05))
        {
            SpacesMirrors = true,
        };

    public static Service CoverArt { get; } =
        new("The Cover Art Archive", "CDDA_COVERART_URL", new("https://coverartarchive.org/"), TimeSpan.Zero);

    public static Service Cddb { get; } = new("CDDB", "CDDA_CDDB_URL", new("http://gnudb.gnudb.org/"), TimeSpan.Zero);

    public static IReadOnlyList<Service> All { get; } = [AccurateRip, Ctdb, MusicBrainz, CoverArt, Cddb];

    /// <summary>Whether <see cref="Spacing"/> holds at other base URLs than the public one.</summary>
    public bool SpacesMirrors { get; init; }
}
