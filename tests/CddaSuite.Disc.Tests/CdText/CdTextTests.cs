using System.Text.RegularExpressions;

namespace CddaSuite.Disc.Tests;

public class CdTextTests
{
    private static readonly TableOfContents FromFive =
        new(Enumerable.Range(0, 4).Select(index => new Track(5 + index, new(index * 1000), 1000)));

    [Theory]
    [InlineData("cdtext", "en de")]
    [InlineData("cdtext-libburnia", "en de")]
    [InlineData("cdtext-krosis", "en")]
    public void Dumps_give_what_libcdio_prints(string name, string languages)
    {
        CdText text = CdText.Parse(File.ReadAllBytes(OutsideData.Find($"cdtext/{name}.cdt")));

        List<string> expected = [];
        (int block, int owner) = (-1, 0);
        foreach (string line in File.ReadLines(OutsideData.Find($"cdtext/{name}.right")))
        {
            block += line.StartsWith("Language", StringComparison.Ordinal) ? 1 : 0;
            owner = Regex.Match(line, @"^CD-TEXT for \w+ *(\d*):") is { Success: true } heading
                ? int.Parse("0" + heading.Groups[1].Value, null)
                : owner;
            if (Regex.Match(line, @"^\s+(\w+): (.*)") is { Groups: var parts } && CdTextField.Find(parts[1].Value) is { } field)
            {
                expected.Add($"{block} {owner} {field.TagName(owner)}={parts[2].Value}");
            }
        }

        Assert.Equal(languages, string.Join(' ', text.Blocks.Select(each => each.Language)));
        Assert.Equal(expected.Order(), Flatten(text).Order());
    }

    [Theory]
    [InlineData("fr", "L'humidité de l'eau", "Je suis liquidée")]
    [InlineData("ja", "湿った水", "私は液体です No.1")]
    [InlineData("ko", "봄날의 노래", "바다")]
    [InlineData("zh", "歌声伴随你", "最后圆舞曲")]
    [InlineData("ru", "Альбом", "Песня")]
    [InlineData("el", "Ωδές", "Το ποτάμι")]
    public void A_second_language_survives_in_its_own_character_set(string language, string album, string title)
    {
        var text = new CdText([Block("en", "Water", "One", "Two", "", "Four"), Block(language, album, title, title, "", "x")]);

        CdText read = CdText.Parse(CdTextWriter.ToPacks(FromFive with { CdText = text }));

        Assert.Equal(["en", language], read.Blocks.Select(block => block.Language));
        Assert.Equal(Flatten(text), Flatten(read));
    }

    [Theory]
    [InlineData(0x80, "944D9467 0000 9085 0000 0909", "0000 00000000000000000000", "熱波", "水", "水")] // MS-JIS
    [InlineData(0x80, "416C62756D00 4F6E6500 5477", "6F00 00000000000000000000", "Album", "One", "Two")] // A false flag
    [InlineData(0x00, "4A6F73C3A900 4A6F73E900 92", "7300 00000000000000000000", "José", "José", "’s")] // UTF-8, 1252
    public void Hand_built_packs_decode(byte flags, string first, string second, string album, string one, string two)
    {
        byte[] packs = [0, 38, 0, 0, .. Pack(0, 0, flags, first), .. Pack(2, 1, (byte)(flags | 1), second)];

        Assert.Equal([$"0 0 album={album}", $"0 1 title={one}", $"0 2 title={two}"], Flatten(CdText.Parse(packs)));

        static byte[] Pack(byte owner, byte sequence, byte flags, string hex) =>
            [0x80, owner, sequence, flags, .. Convert.FromHexString(hex.Replace(" ", "")), 0, 0];
    }

    [Fact]
    public void A_damaged_pack_loses_texts_but_never_alters_or_moves_one()
    {
        var text = new CdText(
            [Block("en", "An album with a long name", "The first of four", "Two", "Three, at some length", "Four")]);
        byte[] packs = CdTextWriter.ToPacks(FromFive with { CdText = text });

        for (int at = 0; at < packs.Length - (3 * CdTextPack.Size); at++)
        {
            byte[] damaged = [.. packs];
            damaged[at] ^= 0x04;
            List<string> read = Flatten(CdText.Parse(damaged));

            Assert.Subset(Flatten(text).ToHashSet(), read.ToHashSet());
            Assert.InRange(read.Count, 2, 4);
            Assert.Equal(Flatten(text), Flatten(CdText.Parse([.. damaged, .. packs])));
        }
    }

    [Fact]
    public void Applying_fills_only_what_the_table_lacks()
    {
        var tracks = new Dictionary<int, TagList>
        {
            [5] = new([new("title", "Five"), new("isrc", "XYBLG1101234")]),
            [6] = new([new("title", "Six"), new("isrc", "000000000000")]),
        };
        var block = new CdTextBlock(
            "en", new([new("album", "Text"), new("genre", "Jazz"), new("barcode", "652637280326")]), tracks);
        CdText text = CdText.Parse(CdTextWriter.ToPacks(FromFive with { CdText = new CdText([block]) }));

        TableOfContents toc = text.ApplyTo(FromFive with { Tags = TagList.Empty.With("album", "Sheet") });

        Assert.Equal(("Sheet", "Jazz", "0652637280326"), (toc.Tags["album"], toc.Tags["genre"], toc.Mcn));
        Assert.Equal(["Five", "Six", null, null], toc.Tracks.Select(track => track.Tags["title"]));
        Assert.Equal(["XYBLG1101234", null, null, null], toc.Tracks.Select(track => track.Isrc));
    }

    [Theory]
    [InlineData(0x01, "sq")]
    [InlineData(0x0F, "fr")]
    [InlineData(0x2B, "wa")]
    [InlineData(0x2C, null)]
    [InlineData(0x45, "zu")]
    [InlineData(0x56, "ru")]
    [InlineData(0x65, "ko")]
    [InlineData(0x69, "ja")]
    [InlineData(0x75, "zh")]
    [InlineData(0x7F, "am")]
    public void Language_codes_are_the_EBU_list(int code, string? language) => Assert.Equal(language, CdTextCodes.Language(code));

    [Fact]
    public void Any_bytes_give_plain_text()
    {
        var random = new Random(2);
        for (int round = 0; round < 2000; round++)
        {
            byte[] packs = random.GetItems<byte>([0, 0, 1, 9, 0x1B, 0x41, 0x80, 0x81, 0x87, 0x8E, 0x8F, 0xFF], random.Next(400));
            for (int at = 16; at + 1 < packs.Length; at += CdTextPack.Size)
            {
                packs[at] = packs[at + 1] = 0;
            }

            CdText text = CdText.Parse(packs);

            Assert.DoesNotContain(Flatten(text), line => line.Any(char.IsControl));
            Assert.Equal(4, text.ApplyTo(FromFive).Tracks.Count);
        }
    }

    private static CdTextBlock Block(string language, string album, params string[] titles) => new(
        language,
        TagList.Empty.With("album", album),
        titles.Select((title, index) => (5 + index, TagList.Empty.With("title", title))).ToDictionary());

    private static List<string> Flatten(CdText text) =>
    [
        .. text.Blocks.SelectMany((block, index) => block.Tracks.Prepend(new(0, block.Disc))
            .SelectMany(owner => owner.Value.Select(tag => $"{index} {owner.Key} {tag.Name}={tag.Value}"))),
    ];
}
