using CddaSuite.Disc;

namespace CddaSuite.Lookup;

/// <summary>Asks MusicBrainz about discs and releases.</summary>
internal sealed class MusicBrainzClient(ServiceClient services)
{
    /// <summary>A box set of a hundred discs with every composer comes to about half of this.</summary>
    internal const int MaxReplyBytes = 16 << 20;

    internal static readonly TimeSpan CacheFor = TimeSpan.FromDays(1);

    private const string Tracks = "artist-credits+labels+recordings+release-groups+isrcs";

    // Only a lookup of one release may ask for the relationships of its recordings.
    private const string Details = $"{Tracks}+discids+genres+artist-rels+work-rels+recording-level-rels+work-level-rels";

    /// <summary>Finds the releases that have the disc's ID or, failing that, its track lengths.</summary>
    public async Task<LookupResult<DiscReply>> LookUpAsync(DiscIds ids, CancellationToken cancellationToken)
    {
        // The server refuses the whole request over a TOC that does not begin with track 1.
        string toc = ids.MusicBrainzToc.StartsWith("1+", StringComparison.Ordinal) ? $"&toc={ids.MusicBrainzToc}" : "";
        string target = $"ws/2/discid/{ids.MusicBrainz}?fmt=json&inc={Tracks}{toc}";
        LookupResult<DiscReply> result = await GetAsync(target, ParseDisc, cancellationToken).ConfigureAwait(false);
        if (result.Value?.Stub is not { } stub || toc.Length == 0)
        {
            return result;
        }

        // A stub hides the search by track lengths, which may find a real release.
        LookupResult<DiscReply> search =
            await GetAsync($"{target}&cdstubs=no", ParseDisc, cancellationToken).ConfigureAwait(false);
        return result with { Value = new DiscReply(search.Value?.Releases ?? [], stub) };
    }

    /// <summary>Fetches a release with its tracks, genres, works and composers.</summary>
    public Task<LookupResult<Release>> GetReleaseAsync(Guid id, CancellationToken cancellationToken) =>
        GetAsync($"ws/2/release/{id}?fmt=json&inc={Details}", reply => MusicBrainzParser.ParseRelease(reply), cancellationToken);

    // An empty list is "not found", which is never cached: the user may be about to add the disc.
    private static DiscReply? ParseDisc(byte[] reply) =>
        MusicBrainzParser.ParseDisc(reply) is var disc and ({ Releases.Count: > 0 } or { Stub: not null }) ? disc : null;

    private Task<LookupResult<T>> GetAsync<T>(string target, Func<byte[], T?> parse, CancellationToken cancellationToken)
        where T : class => services.GetAsync(
            new ServiceRequest(Service.MusicBrainz, target, MaxReplyBytes) { CacheFor = CacheFor, Accept = "application/json" },
            parse,
            cancellationToken);
}
