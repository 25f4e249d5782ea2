using CddaSuite.Disc;

namespace CddaSuite.Lookup;

/// <summary>Fetches front covers from the Cover Art Archive.</summary>
internal sealed class CoverArtClient(ServiceClient services)
{
    /// <summary>Well within the 16 MiB that a FLAC picture block can hold.</summary>
    internal const int MaxImageBytes = 10 << 20;

    internal const int MaxListingBytes = 2 << 20;

    internal static readonly TimeSpan CacheFor = TimeSpan.FromDays(30);

    /// <summary>Whether bytes begin as a JPEG or PNG file does: the two kinds that every player shows.</summary>
    public static bool IsImage(ReadOnlySpan<byte> bytes) =>
        bytes is [0xFF, 0xD8, 0xFF, ..] or [0x89, (byte)'P', (byte)'N', (byte)'G', 0x0D, 0x0A, 0x1A, 0x0A, ..];

    /// <summary>The release's own front cover or, if it has none, that of another edition of the album.</summary>
    public async Task<LookupResult<byte[]>> GetFrontAsync(Release release, CancellationToken cancellationToken)
    {
        List<string> paths = [];
        if (release.HasFrontCover != false)
        {
            LookupResult<IReadOnlyList<string>> listing = await services.GetAsync(
                Request($"release/{release.Id}", MaxListingBytes), reply => CoverArtListing.FindFront(reply), cancellationToken)
                .ConfigureAwait(false);
            if (listing.Status is LookupStatus.Unreachable or LookupStatus.Disabled)
            {
                return new(listing.Status, Reason: listing.Reason);
            }

            // A listing can lag behind a new upload, and a thumbnail behind its listing.
            paths = [.. listing.Value ?? [], $"release/{release.Id}/front"];
        }

        if (release.GroupId is { } group)
        {
            paths.Add($"release-group/{group}/front-500");
        }

        foreach (string path in paths)
        {
            LookupResult<byte[]> image =
                await services.GetAsync(Request(path, MaxImageBytes), CheckImage, cancellationToken).ConfigureAwait(false);
            if (image.Status != LookupStatus.NotFound)
            {
                return image;
            }
        }

        return new(LookupStatus.NotFound);
    }

    private static ServiceRequest Request(string path, int maxBytes) =>
        new(Service.CoverArt, path, maxBytes) { CacheFor = CacheFor };

    private static byte[] CheckImage(byte[] reply) =>
        IsImage(reply) ? reply : throw new CddaException(ErrorCodes.InvalidData, "it is not a JPEG or PNG image");
}
