using System.Collections.Concurrent;

namespace CddaSuite.Lookup;

/// <summary>Keeps requests to one server apart, across the whole process: a rate limit counts by address.</summary>
internal static class RequestSpacing
{
    private static readonly ConcurrentDictionary<(Uri, TimeProvider), SemaphoreSlim> Turns = new();

    /// <summary>
    /// Runs a request in its turn. The pause counts from its end, so that a slow connection cannot bunch two up.
    /// </summary>
    public static async Task<T> RunAsync<T>(
        Uri server, TimeSpan spacing, TimeProvider time, Func<Task<T>> request, CancellationToken cancellationToken)
    {
        if (spacing <= TimeSpan.Zero)
        {
            return await request().ConfigureAwait(false);
        }

        SemaphoreSlim turn = Turns.GetOrAdd((server, time), _ => new SemaphoreSlim(1));
        await turn.WaitAsync(cancellationToken).ConfigureAwait(false);
        try
        {
            return await request().ConfigureAwait(false);
        }
        finally
        {
            _ = Task.Delay(spacing, time, CancellationToken.None).ContinueWith(_ => turn.Release(), TaskScheduler.Default);
        }
    }
}
