namespace CddaSuite.Lookup;

/// <summary>The artists of a release or track, in order, with the words that join them on the sleeve.</summary>
internal sealed record ArtistCredit(IReadOnlyList<CreditedArtist> Artists)
{
    private static readonly Guid VariousArtistsId = new("89ad4ac3-39f7-470e-963a-56509c546377");

    public static ArtistCredit None { get; } = new([]);

    public bool IsEmpty => Artists.Count == 0;

    public bool IsVariousArtists => Artists is [{ Id: { } id }] && id == VariousArtistsId;

    public string Name => string.Concat(Artists.Select(artist => artist.Name + artist.JoinPhrase));

    public string SortName => string.Concat(Artists.Select(artist => (artist.SortName ?? artist.Name) + artist.JoinPhrase));
}

/// <summary>An artist, under the name that this credit uses.</summary>
internal sealed record CreditedArtist(string Name, string? SortName, Guid? Id, string? JoinPhrase);
