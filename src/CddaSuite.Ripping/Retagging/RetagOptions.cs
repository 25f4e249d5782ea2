using CddaSuite.Storage;

namespace CddaSuite.Ripping;

/// <summary>How an existing rip is retagged.</summary>
internal sealed record RetagOptions
{
    public MetadataOptions Metadata { get; init; } = new();

    /// <summary>Null keeps every name.</summary>
    public PathTemplate? Template { get; init; } = PathTemplate.Default;

    /// <summary>The library to move the album into; null is the one it is in.</summary>
    public string? OutputFolder { get; init; }

    public bool DryRun { get; init; }

    /// <summary>Where renames are recorded while they are under way.</summary>
    public string JournalFolder { get; init; } = Path.Combine(UserFolders.Cache, "renames");
}
