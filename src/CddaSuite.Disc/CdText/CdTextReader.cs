using System.Text;
using System.Text.Unicode;

namespace CddaSuite.Disc;

/// <summary>Joins the packs of one block into texts.</summary>
internal static class CdTextReader
{
    public static CdTextBlock Read(List<CdTextPack> packs)
    {
        byte? SizeByte(int index) => packs
            .Find(pack => pack.Type == CdTextPack.SizeRecord && pack.Owner == index / CdTextPack.PayloadSize)
            ?.Payload[index % CdTextPack.PayloadSize];

        int characterSet = SizeByte(0) ?? (packs.Any(pack => pack.IsDoubleByte) ? CdTextCodes.MsJis : CdTextCodes.Latin1);
        int firstTrack = Math.Max(1, (int)(SizeByte(1) ?? 1));
        int languageCode = SizeByte(28 + packs[0].Block) ?? 0;
        Encoding encoding = CdTextCodes.EncodingOf(characterSet, CdTextCodes.Language(languageCode));

        // Newer burners write UTF-8, which text in a single-byte set all but never is by chance.
        string Decode(byte[] text) =>
            (!CdTextCodes.IsDoubleByte(characterSet) && Utf8.IsValid(text) ? Encoding.UTF8 : encoding).GetString(text);

        List<(int, CdTextField, string)> texts = [];
        foreach (CdTextField field in CdTextField.All)
        {
            List<CdTextPack> run = packs.FindAll(pack => pack.Type == field.PackType);
            if (field == CdTextField.Genre)
            {
                byte[] whole =
                    [.. run.TakeWhile((pack, index) => pack.Sequence == run[0].Sequence + index)
                        .SelectMany(pack => pack.Payload)];
                texts.Add((0, field, run is [{ ContinuesText: false }, ..] ? CdTextCodes.Genre(whole, Decode) : ""));
                continue;
            }

            // Discs set the double-byte flag on single-byte text, which a lone NUL gives away.
            bool isWide = field.IsLocalised && CdTextCodes.IsDoubleByte(characterSet) && !run.Any(HasLoneTerminator);
            texts.AddRange(Split(run, firstTrack, isWide).Select(text => (text.Owner, field, Decode(text.Bytes))));
        }

        return CdTextBlock.FromTexts(languageCode, texts);
    }

    private static bool HasLoneTerminator(CdTextPack pack) =>
        Enumerable.Range(0, CdTextPack.PayloadSize - 2).Any(index => pack.Payload.AsSpan(index, 3) is [not 0, 0, not 0]);

    /// <summary>Each pack names the owner of its first byte, so the texts after a lost pack still find their tracks.</summary>
    private static IEnumerable<(int Owner, byte[] Bytes)> Split(List<CdTextPack> packs, int firstTrack, bool isWide)
    {
        List<byte> text = [];
        byte[] previous = [];
        (int owner, int sequence, bool isHeadless, bool inTerminator) = (0, -2, false, false);
        foreach (CdTextPack pack in packs)
        {
            if (pack.Sequence > sequence + 1)
            {
                text.Clear();
                (previous, isHeadless, inTerminator) = ([], pack.ContinuesText, false);
            }

            sequence = pack.Sequence;
            owner = inTerminator ? owner : pack.Owner;
            foreach (byte character in pack.Payload)
            {
                if (character != 0)
                {
                    text.Add(character);
                }
                else if (!inTerminator)
                {
                    // A lone TAB, doubled in a double-byte block, repeats the text before it.
                    previous = isHeadless ? [] : text is [9] or [9, 9] ? previous : [.. text];
                    if (previous.Length > 0)
                    {
                        yield return (owner, previous);
                    }

                    text.Clear();
                    (owner, isHeadless) = (owner == 0 ? firstTrack : owner + 1, false);
                }

                inTerminator = isWide && character == 0 && !inTerminator;
            }
        }
    }
}
