namespace CddaSuite.Drives;

/// <summary>How a disc is read into its cache.</summary>
internal sealed record CacheOptions
{
    /// <summary>Whether the work is kept in a journal, so that a later run can go on from it.</summary>
    public bool IsResumable { get; init; }

    /// <summary>Attempts that even a proven sector gets.</summary>
    public int LeastAttempts { get; init; }

    public RecoveryBudget Budget { get; init; } = new();
}
