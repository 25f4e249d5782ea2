using CddaSuite.Disc;
using CddaSuite.Lookup;

namespace CddaSuite.Ripping;

/// <summary>The questions to AccurateRip and CTDB, which run beside the read. For one thread.</summary>
internal sealed class DatabaseLookups
{
    private const string TooLate = "it had not answered by the end of the rip";

    private readonly TableOfContents _toc;
    private readonly CtdbClient? _client;
    private readonly Task<LookupResult<AccurateRipDisc>> _accurateRipLookup;
    private readonly Task<LookupResult<IReadOnlyList<CtdbEntry>>> _ctdbLookup;
    private LookupResult<AccurateRipDisc>? _accurateRip;
    private LookupResult<IReadOnlyList<CtdbEntry>>? _ctdb;

    public DatabaseLookups(TableOfContents toc, ServiceClient? services, CancellationToken cancellationToken)
    {
        (_toc, Verifier) = (toc, new DiscVerifier(toc, null, []));
        _client = services is null ? null : new CtdbClient(services);
        _accurateRipLookup = services is null
            ? Task.FromResult(new LookupResult<AccurateRipDisc>(LookupStatus.Disabled))
            : new AccurateRipClient(services).LookUpAsync(toc, cancellationToken);
        _ctdbLookup = _client?.LookUpAsync(toc, cancellationToken)
            ?? Task.FromResult(new LookupResult<IReadOnlyList<CtdbEntry>>(LookupStatus.Disabled));
    }

    /// <summary>Compares with the answers taken in so far.</summary>
    public DiscVerifier Verifier { get; private set; }

    public ParityRepair? Repair { get; private set; }

    public bool AreAnswered => _accurateRip is not null && _ctdb is not null;

    /// <summary>The lookups whose answers have not been taken in.</summary>
    public IEnumerable<Task> Pending =>
        new[] { _accurateRip is null ? _accurateRipLookup : null, _ctdb is null ? (Task)_ctdbLookup : null }.OfType<Task>();

    public ServiceOutcome AccurateRip =>
        new(_accurateRip?.Status ?? LookupStatus.Unreachable, _accurateRip is null ? TooLate : _accurateRip.Reason);

    public ServiceOutcome Ctdb => new(_ctdb?.Status ?? LookupStatus.Unreachable, _ctdb is null ? TooLate : _ctdb.Reason);

    /// <summary>Takes in the answers that have come, and returns whether they make earlier checks stale.</summary>
    public bool TakeAnswers()
    {
        bool learnt = Take(_accurateRipLookup, ref _accurateRip) | Take(_ctdbLookup, ref _ctdb);
        if (learnt)
        {
            Renew();
            Repair ??= _client is not null && _ctdb?.Value is { } entries ? new ParityRepair(_toc, _client, entries) : null;
        }

        return learnt;
    }

    /// <summary>Starts the verifier afresh, as the shifts that it has learnt hold for one read offset only.</summary>
    public void Renew() => Verifier = new DiscVerifier(_toc, _accurateRip?.Value, _ctdb?.Value ?? []);

    private static bool Take<T>(Task<LookupResult<T>> lookup, ref LookupResult<T>? answer)
        where T : class
    {
        if (answer is not null || !lookup.IsCompleted)
        {
            return false;
        }

        answer = lookup.GetAwaiter().GetResult();
        return answer.Value is not null;
    }
}
