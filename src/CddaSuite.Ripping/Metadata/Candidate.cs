using CddaSuite.Disc;
using CddaSuite.Lookup;

namespace CddaSuite.Ripping;

/// <summary>A disc of a release that the disc in hand may be.</summary>
/// <param name="Release">The edition.</param>
/// <param name="Medium">Which of its discs.</param>
/// <param name="HasDiscId">Whether MusicBrainz has the disc's very ID on that medium, and not just its track lengths.</param>
internal sealed record Candidate(Release Release, Medium Medium, bool HasDiscId)
{
    /// <summary>How far a track's length may be from the disc's in a match by lengths. The server allows as much.</summary>
    public static readonly TimeSpan Tolerance = TimeSpan.FromSeconds(10);

    public string Name => $"{(Release.Artist.IsEmpty ? "" : $"{Release.Artist.Name} - ")}{Release.Title}";

    /// <summary>Its place in a set, as in "disc 2 of 3: Live"; null if it is the only disc.</summary>
    public string? Place => Release.Media.Count > 1
        ? $"disc {Medium.Position} of {Release.Media.Count}{(Medium.Title is null ? "" : $": {Medium.Title}")}"
        : null;

    /// <summary>What tells it from other editions.</summary>
    public string Particulars => string.Join(", ", new[]
    {
        Release.Date, Release.Country, string.Join(" / ", Release.Labels), string.Join(" / ", Release.CatalogueNumbers),
        Release.Barcode is null ? null : $"barcode {Release.Barcode}", Release.Disambiguation, Place,
    }.Where(text => !string.IsNullOrEmpty(text)));

    /// <summary>The media that have the disc's ID or, if none has, those whose track lengths are the disc's.</summary>
    public static List<Candidate> FindAll(IEnumerable<Release> releases, TableOfContents toc)
    {
        List<Candidate> all = Pair(releases, toc);
        return all.Exists(candidate => candidate.HasDiscId)
            ? all.FindAll(candidate => candidate.HasDiscId)
            : all.FindAll(candidate => candidate.HasTrackCountOf(toc) && candidate.Deviation(toc) <= Tolerance);
    }

    /// <summary>Every medium of the releases, whether it fits or not.</summary>
    public static List<Candidate> Pair(IEnumerable<Release> releases, TableOfContents toc)
    {
        string id = new DiscIds(toc).MusicBrainz;
        return [.. releases.SelectMany(
            release => release.Media.Select(medium => new Candidate(release, medium, medium.DiscIds.Contains(id))))];
    }

    /// <summary>A UPC is an EAN without its leading zero.</summary>
    public bool HasBarcode(string? mcn) =>
        mcn?.TrimStart('0') is { Length: > 0 } digits && Release.Barcode?.TrimStart('0') == digits;

    public bool HasTrackCountOf(TableOfContents toc) => ListedTracks(toc).Count == Medium.TrackCount;

    /// <summary>The greatest difference between a track's length on the disc and in the release.</summary>
    public TimeSpan Deviation(TableOfContents toc) => Tracks(toc).Where(pair => pair.OnDisc.Number > 0)
        .Select(pair => (pair.Listed.Length - pair.OnDisc.Duration)?.Duration() ?? TimeSpan.Zero).DefaultIfEmpty().Max();

    /// <summary>The disc's audio tracks, each with its entry in the release.</summary>
    public IEnumerable<(Track OnDisc, ReleaseTrack Listed)> Tracks(TableOfContents toc)
    {
        IEnumerable<(Track OnDisc, ReleaseTrack)> pairs = ListedTracks(toc).Zip(Medium.Tracks).Where(pair => pair.First.IsAudio);
        return (toc.HiddenTrack, Medium.Pregap) is ({ } hidden, { } pregap) ? pairs.Prepend((hidden, pregap)) : pairs;
    }

    // MusicBrainz lists a data track that comes first, and older entries list one that comes last too.
    private IReadOnlyList<Track> ListedTracks(TableOfContents toc) =>
        Medium.TrackCount > toc.AudioTracks.Count && Medium.TrackCount <= toc.Tracks.Count
            ? [.. toc.Tracks.Take(Medium.TrackCount)]
            : toc.AudioTracks;
}
