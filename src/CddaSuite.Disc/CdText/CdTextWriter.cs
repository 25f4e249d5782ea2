using System.Text;

namespace CddaSuite.Disc;

/// <summary>Builds the packs that a disc would carry, without a drive's header.</summary>
internal static class CdTextWriter
{
    private const int SizePacks = 3;

    /// <summary>
    /// A table's <see cref="TableOfContents.CdText"/>, or else its tags as one English block; empty if it has neither.
    /// </summary>
    /// <exception cref="CddaException">The text does not fit in a lead-in.</exception>
    public static byte[] ToPacks(TableOfContents toc)
    {
        IReadOnlyList<CdTextBlock> blocks = toc.CdText?.Blocks
            ?? [new CdTextBlock("en", toc.Tags, toc.AudioTracks.ToDictionary(track => track.Number, track => track.Tags))];
        int[] owners = [0, .. toc.Tracks.Select(track => track.Number)];
        List<CdTextPack>[] texts = [.. blocks.Select((block, index) => TextPacks(block, index, owners))];
        if (texts.Length > CdTextPack.MaxBlocks || texts.Any(packs => packs.Count + SizePacks > CdTextPack.MaxPacksPerBlock))
        {
            throw new CddaException(ErrorCodes.InvalidData, "The CD-Text does not fit in a disc's lead-in. Shorten the titles.");
        }

        byte[] lastSequences = [.. texts.Select(packs => (byte)(packs.Count + SizePacks - 1)), .. new byte[8 - texts.Length]];
        byte[] languages = [.. blocks.Select(block => CdTextCodes.LanguageCode(block.Language)), .. new byte[8 - texts.Length]];
        return texts.All(packs => packs.Count == 0)
            ? []
            : [.. texts.SelectMany(WithSizeRecord).SelectMany(pack => pack.ToBytes())];

        IEnumerable<CdTextPack> WithSizeRecord(List<CdTextPack> packs, int block)
        {
            byte[] record =
            [
                CharacterSet(blocks[block]), (byte)owners[1], (byte)owners[^1], 0,
                .. Enumerable.Range(0x80, 15).Select(type => (byte)packs.Count(pack => pack.Type == type)), SizePacks,
                .. lastSequences, .. languages,
            ];
            return packs.Concat(record.Chunk(CdTextPack.PayloadSize).Select((payload, index) =>
                new CdTextPack(CdTextPack.SizeRecord, (byte)index, (byte)(packs.Count + index), (byte)(block << 4), payload)));
        }
    }

    private static byte CharacterSet(CdTextBlock block) => CdTextCodes.UsualCharacterSet(block.Language);

    private static List<CdTextPack> TextPacks(CdTextBlock block, int blockNumber, int[] owners)
    {
        Encoding encoding = CdTextCodes.EncodingOf(CharacterSet(block), block.Language);
        List<CdTextPack> packs = [];
        foreach (CdTextField field in CdTextField.All)
        {
            int width = field.IsLocalised && CdTextCodes.IsDoubleByte(CharacterSet(block)) ? 2 : 1;
            (int Owner, string Text)[] texts = [.. owners.Where(owner => field.TagName(owner) is not null).Select(owner =>
                (owner, (owner == 0 ? block.Disc : block.Tracks.GetValueOrDefault(owner))?[field.TagName(owner)!] ?? ""))];
            if (texts.All(text => text.Text.Length == 0))
            {
                continue;
            }

            var cells = texts.SelectMany((text, index) =>
            {
                bool repeats = index > 1 && text.Text.Length > 0 && text.Text == texts[index - 1].Text;
                byte[] genreCode = field == CdTextField.Genre ? [0, 1] : [];
                byte[] bytes =
                    [.. genreCode, .. encoding.GetBytes(repeats ? new string('\t', width) : text.Text), .. new byte[width]];
                return bytes.Select((value, at) => (text.Owner, Position: Math.Min(15, (at + width - 1) / width), Value: value));
            });
            foreach (var chunk in cells.Chunk(CdTextPack.PayloadSize))
            {
                byte flags = (byte)(((width - 1) << 7) | (blockNumber << 4) | chunk[0].Position);
                byte[] payload = [.. chunk.Select(cell => cell.Value), .. new byte[CdTextPack.PayloadSize - chunk.Length]];
                packs.Add(new CdTextPack(field.PackType, (byte)chunk[0].Owner, (byte)packs.Count, flags, payload));
            }
        }

        return packs;
    }
}
