using CddaSuite.Disc;

namespace CddaSuite.Lookup;

/// <summary>Asks a CDDB server, such as gnudb, over HTTP.</summary>
/// <param name="services">Makes the requests.</param>
/// <param name="email">Who is asking, which gnudb wants to know.</param>
internal sealed class CddbClient(ServiceClient services, string? email)
{
    internal const int MaxReplyBytes = 256 * 1024;

    /// <summary>How many of a query's matches are read in search of one that fits.</summary>
    internal const int MaxEntries = 5;

    /// <summary>How far a track's length may differ from its entry's, in sectors: 10 seconds.</summary>
    internal const int Tolerance = 10 * CdAudio.SectorsPerSecond;

    private static readonly TimeSpan CacheFor = TimeSpan.FromDays(1);

    /// <summary>
    /// Finds an entry whose tracks are this disc's. Different discs can share an ID, so that alone proves little.
    /// </summary>
    public async Task<LookupResult<CddbRecord>> LookUpAsync(TableOfContents toc, CancellationToken cancellationToken)
    {
        string offsets = string.Join('+', toc.Tracks.Select(track => track.Start.Frames));
        string query =
            $"query+{new DiscIds(toc).Cddb}+{toc.Tracks.Count}+{offsets}+{toc.LeadOut.Frames / CdAudio.SectorsPerSecond}";
        LookupResult<IReadOnlyList<CddbMatch>> matches = await services.GetAsync(
            Request(query), reply => CddbParser.ParseQuery(reply) is { Count: > 0 } found ? found : null, cancellationToken)
            .ConfigureAwait(false);
        if (matches.Value is null)
        {
            return new(matches.Status, Reason: matches.Reason);
        }

        foreach (CddbMatch match in matches.Value.Take(MaxEntries))
        {
            LookupResult<CddbRecord> entry = await services.GetAsync(
                Request($"read+{match.Category}+{match.Id}"), reply => CddbParser.ParseRead(reply), cancellationToken)
                .ConfigureAwait(false);
            if (entry.Status == LookupStatus.Unreachable || (entry.Value is { } record && Fits(record, toc)))
            {
                return entry;
            }
        }

        return new(LookupStatus.NotFound);
    }

    private static bool Fits(CddbRecord record, TableOfContents toc)
    {
        int[] shifts = [.. record.Offsets.Zip(toc.Tracks, (offset, track) => offset - track.Start.Frames)];
        return record.Tracks.Count == toc.Tracks.Count
            && shifts.Zip(shifts.Skip(1), (shift, next) => Math.Abs(next - shift)).All(difference => difference <= Tolerance);
    }

    private ServiceRequest Request(string command)
    {
        string[] sender = email?.Split('@') is [_, _] parts ? parts : ["anonymous", "localhost"];
        string hello = string.Join('+', sender.Select(Uri.EscapeDataString));
        string target = $"~cddb/cddb.cgi?cmd=cddb+{command}&hello={hello}+CddaSuite+{HttpExchange.Version}&proto=6";
        return new ServiceRequest(Service.Cddb, target, MaxReplyBytes) { CacheFor = CacheFor };
    }
}
