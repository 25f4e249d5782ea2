using CddaSuite.Disc;
using CddaSuite.Lookup;

namespace CddaSuite.Ripping;

/// <summary>What both databases say about the disc that some files stand for.</summary>
internal sealed record DatabaseReplies(LookupResult<AccurateRipDisc> AccurateRip, LookupResult<IReadOnlyList<CtdbEntry>> Ctdb)
{
    public static DatabaseReplies None { get; } = new(new(LookupStatus.Disabled), new(LookupStatus.Disabled));

    public IReadOnlyList<CtdbEntry> CtdbEntries => Ctdb.Value ?? [];

    public DiscProof Summary =>
        new() { AccurateRip = new(AccurateRip.Status, AccurateRip.Reason), Ctdb = new(Ctdb.Status, Ctdb.Reason) };

    /// <summary>A warning for each database that could not be reached.</summary>
    public IEnumerable<string> Outages =>
        from outcome in new[] { (Service.AccurateRip.Name, AccurateRip.Reason), (Service.Ctdb.Name, Ctdb.Reason) }
        where outcome.Reason is not null
        select $"{outcome.Name} is unreachable: {outcome.Reason}.";

    public static async Task<DatabaseReplies> FetchAsync(
        ServiceClient services, TableOfContents toc, CancellationToken cancellationToken)
    {
        var accurateRip = new AccurateRipClient(services);
        Task<LookupResult<IReadOnlyList<CtdbEntry>>> ctdb = new CtdbClient(services).LookUpAsync(toc, cancellationToken);
        var replies = new DatabaseReplies(
            await accurateRip.LookUpAsync(toc, cancellationToken).ConfigureAwait(false), await ctdb.ConfigureAwait(false));

        // Files do not show a gap before track 1 or a data track at the end, on which AccurateRip's ID depends. CTDB finds
        // the disc without them, and tells what they were.
        return replies.AccurateRip.Status == LookupStatus.NotFound && toc.Tracks[0].IsAudio
            && replies.CtdbEntries.Select(entry => entry.OtherToc)
                .FirstOrDefault(other => other?.Tracks[0].IsAudio == true) is { } pressed
            ? replies with { AccurateRip = await accurateRip.LookUpAsync(pressed, cancellationToken).ConfigureAwait(false) }
            : replies;
    }

    public DiscVerifier CreateVerifier(TableOfContents toc) => new(toc, AccurateRip.Value, CtdbEntries);
}
