namespace CddaSuite.Disc.Tests;

public class CueSheetTests
{
    private const string First = "FILE a.wav WAVE / TRACK 01 AUDIO / INDEX 01 00:00:00";
    private const string Raw = "FILE a.bin BINARY / TRACK 01 AUDIO / INDEX 01 00:00:00";

    [Theory]
    [InlineData(
        First + " / TRACK 02 AUDIO / INDEX 00 00:04:00 / INDEX 01 00:06:00 / INDEX 02 00:08:00", "1:0+450 2:450+29550-150@600")]
    [InlineData(First + " / POSTGAP 00:01:00 / TRACK 02 AUDIO / PREGAP 00:02:00 / INDEX 01 00:04:00", "1:0+525 2:525+29700-150")]
    [InlineData(
        First + " / TRACK 02 AUDIO / INDEX 00 06:38:00 / FILE b.wav WAVE / INDEX 01 00:00:00", "1:0+30000 2:30000+1000-150")]
    [InlineData(
        First + " / FILE b.wav WAVE / TRACK 02 AUDIO / INDEX 00 00:00:00 / INDEX 01 00:02:00", "1:0+30150 2:30150+850-150")]
    [InlineData(First + " / TRACK 02 AUDIO / INDEX 00 00:00:00 / INDEX 01 00:04:00", "1:0+300 2:300+29700")]
    [InlineData("FILE a.wav WAVE / TRACK 05 AUDIO / INDEX 01 00:00:33", "5:33+29967-33")]
    [InlineData(
        "FILE a.wav WAVE / TRACK 00 AUDIO / INDEX 01 0:0:0 / FILE b.wav WAVE / TRACK 01 AUDIO / INDEX 01 0:0:0",
        "1:30000+1000-30000")]
    [InlineData("file a.wav wave / \ttrack\u00A01 audio ; first / index 1 0:0:0 // start", "1:0+30000")]
    [InlineData(
        Raw + " / REM SESSION 02 / FILE b.bin BINARY / TRACK 02 MODE2/2352 / INDEX 01 00:00:00", "1:0+30000 d2:41400+1000")]
    [InlineData(
        Raw + " / FILE b.bin BINARY / TRACK 02 MODE2/2352 / INDEX 00 00:00:00 / INDEX 01 00:02:00", "1:0+30000 d2:41400+850")]
    [InlineData(
        Raw + " / REM LEAD-OUT 01:00:00 / REM SESSION 02 / TRACK 02 MODE2/2352 / INDEX 01 03:32:00", "1:0+4500 d2:15900+14100")]
    [InlineData(Raw + " / TRACK 02 MODE1/2352 / PREGAP 02:32:00 / INDEX 01 01:00:00", "1:0+4500 d2:15900+25500")]
    [InlineData(
        "FILE a.bin BINARY / TRACK 01 MODE1/2048 / INDEX 01 0:0:0 / TRACK 02 AUDIO / INDEX 01 00:01:72", "d1:0+147 2:147+29872")]
    public void Commands_place_the_tracks(string text, string layout) =>
        Assert.Equal(layout, Sheet.Layout(Sheet.Cue(text, 30_000, 1000).Image.Toc));

    [Theory]
    [InlineData("TITLE \"Say \"no\" twice\"", "Say \"no\" twice")]
    [InlineData("TITLE \"Say \\\"no\\\"\"", "Say \"no\"")]
    [InlineData("TITLE Two words", "Two words")]
    [InlineData("TITLE \"Never closed", "Never closed")]
    [InlineData("TITLE\"Tight\" ; a comment", "Tight")]
    [InlineData("TITLE “Curly”", "Curly")]
    [InlineData("TITLE 'Tis", "'Tis")]
    [InlineData("TITLE \"\e[2J\"", "[2J")]
    public void Titles_are_taken_as_typed(string line, string title) =>
        Assert.Equal(title, Sheet.Cue($"{line} / {First}", 500).Image.Toc.Tags["album"]);

    [Theory]
    [InlineData(First + " / TRACK 03 AUDIO", "line 4: track 3 follows track 1")]
    [InlineData(First + " / TRACK 02 AUDIO", "line 4: track 2 has no INDEX 01")]
    [InlineData(First + " / TRACK 02 AUDIO / INDEX 01 00:00:00", "line 5: 00:00:00 is not after the index on line 3")]
    [InlineData(First + " / TRACK 02 AUDIO / INDEX 01 00:01:75", "line 5: '00:01:75' is not a time")]
    [InlineData(First + " / TRACK 02 AUDIO / INDEX 01 00:01.50", "line 5: '00:01.50' is not a time")]
    [InlineData(First + " / TRACK 02 AUDIO / INDEX 01 00:10:00", "line 5: 00:10:00 is past the end of 'a.wav'")]
    [InlineData(First + " / INDEX 01 00:02:00", "line 4: INDEX 01 follows INDEX 01")]
    [InlineData(First + " / FILE gone.wav WAVE", "line 4: the file 'gone.wav' is missing")]
    [InlineData(First + " / POSTGAP 120:00:00", "line 2: the disc would be longer than two hours")]
    [InlineData("TRACK 01 AUDIO / INDEX 01 00:00:00", "line 2: this INDEX comes before any FILE")]
    [InlineData("REM CDDA_TRACK_V1 01 AUDIO 0 751 1 / " + First, "line 3: track 1 is not as long as")]
    [InlineData("REM CDDA_TRACK_V2 anything / " + First, "line 1: a newer version")]
    [InlineData("hello", "there is no TRACK")]
    public void A_refusal_names_the_line(string text, string message) =>
        Assert.Contains(message, Assert.Throws<CddaException>(() => Sheet.Cue(text, 750)).Message);

    [Theory]
    [InlineData(First + " / PREGP 00:02:00", "line 4: 'PREGP' is not a cue command")]
    [InlineData(First + " / ISRC 12", "line 4: '12' is not a valid ISRC")]
    [InlineData("REM DISCID 02000B01 / " + First, "its DISCID is 02000b01, but its files give 02000a01")]
    public void What_is_passed_over_is_said(string text, string warning) =>
        Assert.Contains(warning, Sheet.Cue(text, 750).Warnings);

    [Fact]
    public void The_length_of_trailing_data_comes_from_the_log_or_else_the_disc_id()
    {
        const string Text = "REM DISCID 0D00C002 / " + First + " / TRACK 02 MODEx/2xxx / INDEX 00 00:10:00";
        const string Log = """
                1  |  0:00.00 |  0:10.00 |         0    |      749
                2  |  2:42.00 |  0:30.20 |     12150    |    14419
            """;

        (DiscImage logged, string noWarning) = Sheet.Cue(Text, Log, [750]);
        (DiscImage estimated, string warning) = Sheet.Cue(Text, 750);

        Assert.Equal(("1:0+750 d2:12150+2270", ""), (Sheet.Layout(logged.Toc), noWarning));
        Assert.Equal("1:0+750 d2:12150+2250", Sheet.Layout(estimated.Toc));
        Assert.Contains("so the AccurateRip ID may be wrong", warning);
    }

    [Fact]
    public void Mutated_sheets_are_read_or_refused_cleanly()
    {
        string[] lines =
        [
            "REM DISCID 0D00C002",
            "REM CDDA_TRACK_V1 01 DATA 0 100 1",
            "REM CDDA_TRACK_V1 02 AUDIO 100 750 1",
            "FILE a.bin BINARY",
            "TRACK 01 MODE1/2048", "INDEX 01 00:00:00", "FILE \"b.wav\" WAVE", "TRACK 02 AUDIO", "FLAGS PRE", "PREGAP 00:02:00",
            "INDEX 00 00:00:00", "INDEX 01 00:01:00", "INDEX 02 00:03:00", "POSTGAP 00:01:00", "REM LEAD-OUT 00:04:00",
            "REM SESSION 02", "TRACK 03 MODEx/2xxx", "INDEX 00 00:09:00",
        ];
        int?[] lengths = [null, 0, 1, 750, 750, 750, 20_000, 900_000];
        var random = new Random(5);
        int read = Enumerable.Range(0, 6000).Count(_ => Mutation.IsReadOrRefused(
            () => Sheet.Cue(Mutation.Of(lines, random), random.GetItems(lengths, 3)).Image));

        Assert.InRange(read, 50, 5950);
    }
}
