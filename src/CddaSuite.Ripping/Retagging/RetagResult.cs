using CddaSuite.Audio;
using CddaSuite.Disc;

namespace CddaSuite.Ripping;

/// <summary>What becomes of one audio file.</summary>
internal sealed record FileChange(TaggedAudio File, string NewPath, TagList NewTags)
{
    /// <summary>Null keeps the cover that it has.</summary>
    public CoverImage? NewCover { get; init; }

    /// <summary>The names of the tags that get other values.</summary>
    public IEnumerable<string> ChangedTags =>
        NewTags.Concat(File.Old.Tags).Select(tag => tag.Name).Distinct()
            .Where(name => !NewTags.GetAll(name).SequenceEqual(File.Old.Tags.GetAll(name)));
}

/// <summary>What a retagging did, or would do.</summary>
internal sealed record RetagResult(TableOfContents Toc, ReportMetadata Origin, string Folder, IReadOnlyList<FileChange> Changes);
