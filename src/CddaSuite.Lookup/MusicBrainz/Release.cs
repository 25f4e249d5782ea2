namespace CddaSuite.Lookup;

/// <summary>One edition of an album in MusicBrainz. What the reply left out or left blank is null or empty.</summary>
internal sealed record Release(Guid Id)
{
    public string? Title { get; init; }

    /// <summary>An editor's note that tells it from others of its name, such as "remastered".</summary>
    public string? Disambiguation { get; init; }

    public ArtistCredit Artist { get; init; } = ArtistCredit.None;

    public string? Status { get; init; }

    public string? Date { get; init; }

    public string? Country { get; init; }

    public string? Barcode { get; init; }

    public string? Asin { get; init; }

    public string? Script { get; init; }

    public IReadOnlyList<string> Labels { get; init; } = [];

    public IReadOnlyList<string> CatalogueNumbers { get; init; } = [];

    /// <summary>The release's own and its group's, most votes first.</summary>
    public IReadOnlyList<string> Genres { get; init; } = [];

    public Guid? GroupId { get; init; }

    /// <summary>The group's primary type, then its secondary ones.</summary>
    public IReadOnlyList<string> Types { get; init; } = [];

    /// <summary>When the first edition came out.</summary>
    public string? OriginalDate { get; init; }

    /// <summary>Whether the Cover Art Archive has a front for this very edition; null if the reply does not say.</summary>
    public bool? HasFrontCover { get; init; }

    public IReadOnlyList<Medium> Media { get; init; } = [];
}

/// <summary>One disc of a release.</summary>
/// <param name="Position">Its place in the set, from 1.</param>
/// <param name="TrackCount">The number of audio tracks, which is known even where <see cref="Tracks"/> was not asked for.</param>
internal sealed record Medium(int Position, int TrackCount)
{
    public string? Title { get; init; }

    public string? Format { get; init; }

    public IReadOnlyList<string> DiscIds { get; init; } = [];

    /// <summary>The track hidden before the first.</summary>
    public ReleaseTrack? Pregap { get; init; }

    /// <summary>In order, without <see cref="Pregap"/> and without the data tracks at the end.</summary>
    public IReadOnlyList<ReleaseTrack> Tracks { get; init; } = [];
}

/// <summary>A track as its release credits it, which may differ from the recording's own title and artist.</summary>
internal sealed record ReleaseTrack(string? Title, ArtistCredit Artist, TimeSpan? Length)
{
    public Guid? Id { get; init; }

    public Guid? RecordingId { get; init; }

    public IReadOnlyList<string> Isrcs { get; init; } = [];

    /// <summary>The works that the recording performs.</summary>
    public IReadOnlyList<string> Works { get; init; } = [];

    public IReadOnlyList<CreditedArtist> Composers { get; init; } = [];

    public IReadOnlyList<CreditedArtist> Lyricists { get; init; } = [];

    public IReadOnlyList<CreditedArtist> Conductors { get; init; } = [];
}
