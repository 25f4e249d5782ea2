namespace CddaSuite.Disc.Tests;

public class PublishedSheetTests
{
    [Theory]
    [InlineData("bloc", "Bloc Party")]
    [InlineData("surferrosa", "Pixies")]
    [InlineData("strokes-someday", "The Strokes")]
    [InlineData("ladyhawke", "Ladyhawke")]
    public void A_toc_file_gives_the_published_addresses(string name, string row) =>
        Assert.Equal(Published(row), Addresses(Sheet.Toc(Sheet.Shared($"toc/{name}.toc")).Toc));

    [Theory]
    [InlineData("bloc", "bloc")]
    [InlineData("breeders", "breeders")]
    [InlineData("strokes-someday", "strokes-someday.eac")]
    [InlineData("surferrosa", "surferrosa.eac.single")]
    [InlineData("surferrosa", "surferrosa.eac.corrected")]
    [InlineData("surferrosa", "surferrosa.eac.currentgap")]
    [InlineData("surferrosa", "surferrosa.eac.leftout")]
    [InlineData("surferrosa", "surferrosa.eac.noncompliant")]
    public void Sheets_of_one_disc_give_one_table(string tocName, string cueName)
    {
        TableOfContents disc = Sheet.Toc(Sheet.Shared($"toc/{tocName}.toc")).Toc;
        int GapAfter(Track track) => disc.FindTrack(track.Number + 1)?.Pregap ?? 0;
        int?[] lengths = Path.GetExtension(cueName) switch
        {
            ".single" => [disc.LeadOut.Lba],
            ".corrected" => [.. disc.Tracks.Select(track => track.Pregap + track.SectorCount - GapAfter(track))],
            ".leftout" => [.. disc.Tracks.Select(track => track.SectorCount - GapAfter(track))],
            ".currentgap" or ".noncompliant" => [.. disc.Tracks.Select(track => track.SectorCount)],
            _ => [disc.LeadOut - disc.Tracks[0].Start],
        };

        (DiscImage image, string warnings) = Sheet.Cue(Sheet.Shared($"cue/{cueName}.cue"), lengths);

        Assert.Equal(Sheet.Layout(disc), Sheet.Layout(image.Toc));
        Assert.Equal(Sheet.Codes(disc), Sheet.Codes(image.Toc));
        Assert.Equal("", warnings); // So the DISCID that its ripper noted agrees, too.
    }

    [Theory]
    [InlineData("headcandy", "Headcandy")]
    [InlineData("cites-dor", "Les Mysterieuses")]
    public void Leading_data_of_unknown_length_is_estimated_from_the_disc_id(string name, string row)
    {
        string[] published = Published(row).Split(' ');
        int[] audio = [.. published.Where(start => start[0] != 'd').Select(int.Parse)];

        (DiscImage image, string warnings) = Sheet.Cue(
            Sheet.Shared($"cue/{name}.cue"), [null, .. audio.Skip(1).Zip(audio, (end, start) => end - start)]);

        Assert.Equal(published.Where(start => start[0] == 'd'), Addresses(image.Toc).Split(' ').Where(start => start[0] == 'd'));
        Assert.InRange(image.Toc.LeadOut.Lba - audio[^1], -74, 74);
        Assert.Contains("so the MusicBrainz and AccurateRip IDs may be wrong", warnings);
    }

    [Fact]
    public void Every_sheet_parses_and_keeps_its_tracks()
    {
        foreach (string path in Directory.GetFiles(OutsideData.Find("cue")).Concat(Directory.GetFiles(OutsideData.Find("toc"))))
        {
            string text = Sheet.Shared(path);
            int Count(string word) => text.Split('\n').Count(line => line.TrimStart().StartsWith(word, StringComparison.Ordinal));
            int tracks = path.EndsWith(".toc", StringComparison.Ordinal)
                ? Sheet.Toc(text).Toc.Tracks.Count
                : CueSheetParser.Parse(text, new SheetDiagnostics(path)).Tracks.Count;

            Assert.Equal(Count("TRACK "), tracks);
        }
    }

    [Theory]
    [InlineData("cp1251", "Супер группа", "Альбом")]
    [InlineData("gbk-eac", "歌声伴随你", "第24集")]
    [InlineData("gbk-traditional", "周華健", "最後圓舞曲")]
    [InlineData("utf8-bom-japanese", null, "のんのんびより りぴーと オリジナルサウンドトラック")]
    public void Titles_come_out_of_their_code_pages(string name, string? artist, string title)
    {
        CueSheet sheet = CueSheetParser.Parse(Sheet.Shared($"cue/{name}.cue"), new SheetDiagnostics(name));

        Assert.Equal(artist, sheet.Tags["albumartist"]);
        Assert.Contains(title, new[] { sheet.Tags["album"], sheet.Tracks[0].Tags["title"] });
    }

    [Fact]
    public void A_toc_file_keeps_every_language_and_decodes_escapes()
    {
        CdText text = Sheet.Toc(Sheet.Shared("toc/3encodings.toc")).Toc.CdText!;

        Assert.Equal(
            ["en I am liquid", "fr Je suis liquidée", "ja 私は液体です"],
            text.Blocks.Select(block => $"{block.Language} {block.Tracks[2]["title"]}"));
        Assert.Equal("José González", Sheet.Toc(Sheet.Shared("toc/jose.toc")).Toc.Tags["albumartist"]);
    }

    private static string Published(string name) => string.Join(' ', File.ReadLines(OutsideData.Find("disc-ids.tsv"))
        .First(line => line.StartsWith(name, StringComparison.Ordinal)).Split('\t')[2..4]);

    private static string Addresses(TableOfContents toc) =>
        string.Concat(toc.Tracks.Select(track => $"{(track.IsAudio ? "" : "d")}{track.Start} ")) + toc.LeadOut;
}
