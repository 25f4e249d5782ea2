using CddaSuite.Disc;

namespace CddaSuite.Ripping;

/// <summary>A rip on disk, ours or another program's.</summary>
/// <param name="Path">The full path of its report, its sheet, the file that embeds one, or its folder.</param>
/// <param name="Toc">The whole disc, as far as it can be told.</param>
/// <param name="Copies">Its audio, once for each lossless format that it is kept in.</param>
internal sealed record ExistingRip(string Path, TableOfContents Toc, IReadOnlyList<RipCopy> Copies)
{
    public string Folder => Directory.Exists(Path) ? Path : System.IO.Path.GetDirectoryName(Path)!;

    public RipReport? Report { get; init; }

    /// <summary>The CRCs in the logs beside a rip that has no report.</summary>
    public IReadOnlySet<uint> LoggedCrcs { get; init; } = new HashSet<uint>();

    public IReadOnlyList<string> Warnings { get; init; } = [];

    public IEnumerable<string> AudioFiles =>
        Copies.SelectMany(copy => copy.Image.Extents).Select(extent => extent.File.Path).Distinct();
}

/// <summary>A rip's audio in one format.</summary>
internal sealed record RipCopy(DiscImage Image)
{
    /// <summary>By track, what is wrong with its file as a whole.</summary>
    public IReadOnlyDictionary<int, FileFault> Faults { get; init; } = new Dictionary<int, FileFault>();
}

internal sealed record FileFault(string Path, string Text);

/// <summary>What a search came upon: a rip, or something that looked like one and why it cannot be read.</summary>
internal sealed record FoundRip(string Path, ExistingRip? Rip, CddaException? Error = null);
