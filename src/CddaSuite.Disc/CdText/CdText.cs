namespace CddaSuite.Disc;

/// <summary>The titles and names that a disc carries in its lead-in, in up to eight languages.</summary>
public sealed class CdText
{
    internal CdText(IEnumerable<CdTextBlock> blocks) => Blocks = [.. blocks];

    /// <summary>One block for each language, the disc's first choice first. Empty if nothing could be read.</summary>
    public IReadOnlyList<CdTextBlock> Blocks { get; }

    /// <summary>Reads 18-byte packs, with or without a drive's 4-byte header. Damage loses only the texts it touches.</summary>
    public static CdText Parse(ReadOnlySpan<byte> packs) => new(CdTextPack.ReadAll(packs)
        .GroupBy(pack => pack.Block)
        .OrderBy(block => block.Key)
        .Select(block => CdTextReader.Read([.. block.OrderBy(pack => pack.Sequence)]))
        .Where(block => block.Disc.Count > 0 || block.Tracks.Count > 0));

    /// <summary>
    /// A table that holds this text, with the first language's tags, ISRCs and catalogue number wherever it had none.
    /// </summary>
    public TableOfContents ApplyTo(TableOfContents toc)
    {
        if (Blocks is not [var block, ..])
        {
            return toc;
        }

        return toc with
        {
            CdText = this,
            Tags = block.Disc.With(toc.Tags),
            Mcn = toc.Mcn ?? DiscCodes.ToMcn(block.Disc[TagNames.Barcode]),
            Tracks = [.. toc.Tracks.Select(track => block.Tracks.TryGetValue(track.Number, out TagList? tags)
                ? track with { Tags = tags.With(TagNames.Isrc).With(track.Tags), Isrc = track.Isrc ?? tags[TagNames.Isrc] }
                : track)],
        };
    }
}
