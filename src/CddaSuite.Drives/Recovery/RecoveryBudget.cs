namespace CddaSuite.Drives;

/// <summary>The most that a damaged disc may cost. Reading also stops wherever it brings no gain.</summary>
internal sealed record RecoveryBudget
{
    /// <summary>Counts of reads are kept in bytes.</summary>
    public const int MostReads = 250;

    /// <summary>Attempts at one sector.</summary>
    public int MaxReads { get; init; } = 100;

    /// <summary>Drive time for failed reads, re-reads and the cache flushes between them.</summary>
    public TimeSpan MaxTime { get; init; } = TimeSpan.FromMinutes(20);
}
