namespace CddaSuite.Ripping;

/// <summary>Asks a person which release a disc is. The best guess comes first; null means none of them.</summary>
internal delegate Task<Candidate?> ReleaseQuestion(
    IReadOnlyList<Candidate> candidates, string? mcn, CancellationToken cancellationToken);

/// <summary>How a disc's tags and cover are found.</summary>
internal sealed record MetadataOptions
{
    /// <summary>The MusicBrainz release to use, whatever a lookup of the disc would say.</summary>
    public Guid? Release { get; init; }

    /// <summary>Later ones win. One for the disc's number also picks that disc of a set.</summary>
    public IReadOnlyList<TagOverride> Overrides { get; init; } = [];

    /// <summary>The countries whose editions are preferred, best first, as ISO 3166 codes.</summary>
    public IReadOnlyList<string> Countries { get; init; } = [];

    /// <summary>The user's own cover, as JPEG or PNG.</summary>
    public byte[]? Cover { get; init; }

    public bool FetchCover { get; init; } = true;

    /// <summary>Who is asking, which gnudb wants to know.</summary>
    public string? CddbEmail { get; init; }

    /// <summary>Whether the table of contents comes from files. MusicBrainz wants only the IDs of real discs submitted.</summary>
    public bool IsTocInferred { get; init; }

    /// <summary>Null never asks, and goes by <see cref="ReleaseRanking"/>.</summary>
    public ReleaseQuestion? Ask { get; init; }
}
