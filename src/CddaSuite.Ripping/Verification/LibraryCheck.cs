using CddaSuite.Disc;
using CddaSuite.Lookup;

namespace CddaSuite.Ripping;

/// <summary>How the check of one rip in a library came out: a report, or why there is none.</summary>
internal sealed record RipOutcome(string Path, RipReport? Report, CddaException? Error = null)
{
    /// <summary>Lossy files, downloads and high-resolution albums are no fault in a library.</summary>
    public bool IsSkipped =>
        Error?.Code == ErrorCodes.Unsupported && !Path.EndsWith(ReportFiles.JsonSuffix, StringComparison.OrdinalIgnoreCase);
}

/// <summary>Checks many rips at once. One that fails stops no other.</summary>
internal static class LibraryCheck
{
    internal const int MaxJobs = 64;

    /// <summary>
    /// Returns the outcomes in the order found, and tells <paramref name="finished"/> of each, one call at a time.
    /// </summary>
    public static async Task<IReadOnlyList<RipOutcome>> RunAsync(
        IEnumerable<FoundRip> rips,
        ServiceClient services,
        int jobs,
        Action<RipOutcome> finished,
        CancellationToken cancellationToken)
    {
        SortedList<int, RipOutcome> outcomes = [];
        var options = new ParallelOptions { MaxDegreeOfParallelism = jobs, CancellationToken = cancellationToken };
        await Parallel.ForEachAsync(rips.Index(), options, async (found, token) =>
        {
            RipOutcome outcome = await CheckAsync(found.Item, services, token).ConfigureAwait(false);
            lock (outcomes)
            {
                outcomes.Add(found.Index, outcome);
                finished(outcome);
            }
        }).ConfigureAwait(false);
        return [.. outcomes.Values];
    }

    private static async Task<RipOutcome> CheckAsync(FoundRip found, ServiceClient services, CancellationToken cancellationToken)
    {
        try
        {
            return found.Rip is { } rip
                ? new(found.Path, await RipCheck.RunAsync(rip, services, cancellationToken).ConfigureAwait(false))
                : new(found.Path, null, found.Error);
        }
        catch (CddaException error)
        {
            return new(found.Path, null, error);
        }
    }
}
