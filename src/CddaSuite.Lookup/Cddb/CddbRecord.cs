namespace CddaSuite.Lookup;

/// <summary>A disc's entry in a CDDB database.</summary>
/// <param name="Artist">The disc's artist.</param>
/// <param name="Album">The disc's title.</param>
/// <param name="Tracks">By place in the table of contents, data tracks included. Only a compilation's have artists.</param>
internal sealed record CddbRecord(string? Artist, string? Album, IReadOnlyList<(string? Artist, string? Title)> Tracks)
{
    public string? Year { get; init; }

    public string? Genre { get; init; }

    public bool IsCompilation { get; init; }

    /// <summary>Where each track starts, with 150 added; empty if the entry does not say.</summary>
    public IReadOnlyList<int> Offsets { get; init; } = [];
}

/// <summary>An entry that a query found.</summary>
internal sealed record CddbMatch(string Category, string Id);
