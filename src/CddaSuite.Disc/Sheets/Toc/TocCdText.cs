using System.Text;

namespace CddaSuite.Disc;

/// <summary>Gathers the CD_TEXT blocks of a .toc file.</summary>
internal sealed class TocCdText(TocTokens tokens)
{
    private const int English = 9;

    private readonly int[] _languages = new int[CdTextPack.MaxBlocks];
    private readonly int?[] _characterSets = new int?[CdTextPack.MaxBlocks];
    private readonly List<(int Block, int Owner, CdTextField Field, string Text)> _texts = [];

    public CdText ToCdText() => new(_texts.GroupBy(text => text.Block).OrderBy(block => block.Key)
        .Select(
            block => CdTextBlock.FromTexts(_languages[block.Key], block.Select(text => (text.Owner, text.Field, text.Text)))));

    /// <summary>Reads what follows CD_TEXT, for a track or, as owner 0, the album.</summary>
    public void Read(int owner)
    {
        tokens.Expect("{");
        while (!tokens.TakeIf("}"))
        {
            if (tokens.TakeIf("LANGUAGE_MAP"))
            {
                ReadLanguageMap();
                continue;
            }

            tokens.Expect("LANGUAGE");
            int block = (int)tokens.TakeNumber(CdTextPack.MaxBlocks - 1);
            tokens.Expect("{");
            while (!tokens.TakeIf("}"))
            {
                ReadItem(block, owner);
            }
        }
    }

    private void ReadLanguageMap()
    {
        tokens.Expect("{");
        List<string> words = [];
        while (!tokens.TakeIf("}"))
        {
            words.AddRange(tokens.Take().Split(':', StringSplitOptions.RemoveEmptyEntries));
        }

        foreach (string[] pair in words.Chunk(2))
        {
            int block = pair.Length == 2 && SheetTime.Number(pair[0]) is < CdTextPack.MaxBlocks and int number
                ? number
                : throw tokens.Error("LANGUAGE_MAP needs pairs such as 0 : EN, numbered up to 7. Correct it.");
            _languages[block] = pair[1] == "EN" ? English : SheetTime.Number(pair[1]) ?? 0;
        }
    }

    private void ReadItem(int block, int owner)
    {
        string keyword = tokens.Take();
        if (keyword.StartsWith("ENCODING_", StringComparison.Ordinal))
        {
            _characterSets[block] = keyword switch
            {
                "ENCODING_MS_JIS" => CdTextCodes.MsJis,
                "ENCODING_KOREAN" => CdTextCodes.Korean,
                "ENCODING_MANDARIN" => CdTextCodes.Mandarin,
                _ => CdTextCodes.Latin1,
            };
            return;
        }

        // Older versions of cdrdao name no encoding, and write double-byte text as numbers.
        string? language = CdTextCodes.Language(_languages[block]);
        Encoding encoding = CdTextCodes.EncodingOf(_characterSets[block] ?? CdTextCodes.UsualCharacterSet(language), language);
        CdTextField? field = CdTextField.Find(keyword);
        if (field is null && keyword.TrimEnd('1', '2', '3', '4') is not ("TOC_INFO" or "SIZE_INFO" or "RESERVED" or "CLOSED"))
        {
            throw tokens.Error($"{SheetDiagnostics.Quote(keyword)} is not a kind of CD-Text. Correct or remove it.");
        }

        string text = !tokens.TakeIf("{") ? tokens.TakeString(encoding)
            : field == CdTextField.Genre ? CdTextCodes.Genre(ReadBytes(), encoding.GetString)
            : encoding.GetString(ReadBytes()).TrimEnd('\0');
        if (field is not null)
        {
            _texts.Add((block, owner, field, text));
        }
    }

    private byte[] ReadBytes()
    {
        List<byte> bytes = [];
        while (!tokens.TakeIf("}"))
        {
            bytes.Add((byte)tokens.TakeNumber(byte.MaxValue));
        }

        return [.. bytes];
    }
}
