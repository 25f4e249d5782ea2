using CddaSuite.Disc;

namespace CddaSuite.Lookup;

/// <summary>Reads the Cover Art Archive's list of a release's images.</summary>
internal static class CoverArtListing
{
    // Originals are often scans of tens of megabytes, too much to embed in every track. Older entries have only "large".
    private static readonly string[] PreferredThumbnails = ["1200", "500", "large"];

    /// <summary>
    /// The paths of the front cover below the archive's base URL, best size first; none if no image is the front. The
    /// listing's own host is dropped, so that a mirror serves the images too and a reply cannot send us elsewhere.
    /// </summary>
    /// <exception cref="CddaException">The reply is not a listing.</exception>
    public static IReadOnlyList<string> FindFront(ReadOnlyMemory<byte> reply) => ReplyNode.Read<string[]>(reply, root =>
    {
        IEnumerable<ReplyNode> images = root.List("images", "image-list")
            ?? throw new CddaException(ErrorCodes.InvalidData, "it is not a list of images");
        return images.FirstOrDefault(image => image.Text("front") == "true") is { } front
            ? [.. PreferredThumbnails.Select(size => front.Child("thumbnails")?.Text(size)).Append(front.Text("image"))
                .Select(PathOf).OfType<string>().Distinct()]
            : [];
    });

    private static string? PathOf(string? address) =>
        Uri.TryCreate(address, UriKind.Absolute, out Uri? url)
            && url.AbsolutePath.LastIndexOf("/release/", StringComparison.Ordinal) is >= 0 and int at
            ? url.AbsolutePath[(at + 1)..]
            : null;
}
