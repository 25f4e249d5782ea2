namespace CddaSuite.Lookup;

/// <summary>A GET request.</summary>
/// <param name="Service">Who is asked.</param>
/// <param name="Target">A path and query below the service's base URL, or a link that the service gave.</param>
/// <param name="MaxBytes">The largest reply that is accepted, after decompression.</param>
internal sealed record ServiceRequest(Service Service, string Target, int MaxBytes)
{
    /// <summary>How long a reply answers the same request again; zero keeps none. An older one still covers an outage.</summary>
    public TimeSpan CacheFor { get; init; }

    /// <summary>Asks for only the start of a file. The server may send more.</summary>
    public int? FirstBytes { get; init; }

    public string? Accept { get; init; }
}
