namespace CddaSuite.Disc.Tests;

public class TocImageTests
{
    [Theory]
    [InlineData("CD_DA TRACK AUDIO FILE \"a\" 0", "1:0+1000")]
    [InlineData(
        "TRACK AUDIO PREGAP 0:2:0 FILE \"a\" 0 589 TRACK AUDIO FILE \"a\" #2352 0:1:0 INDEX 0:4:0", "1:150+2-150 2:152+924@452")]
    [InlineData("FIRST_TRACK_NO 5 track audio audiofile a 0 0:1:0 start silence 0:4:0 // TRACK AUDIO", "5:75+300-75")]
    [InlineData(
        "CD_ROM TRACK MODE1 DATAFILE \"a\" 20480 ZERO MODE1 0:2:0 TRACK AUDIO SILENCE 0:2:0 START FILE \"a\" 0",
        "d1:0+310 2:310+1000-150")]
    [InlineData("CD_ROM_XA TRACK AUDIO SILENCE 3:0:0 TRACK MODE2 ZERO 0:2:0 START ZERO 0:4:0", "1:0+2250 d2:13650+300")]
    public void Statements_place_the_tracks(string text, string layout) =>
        Assert.Equal(layout, Sheet.Layout(Sheet.Toc(text, 2_352_000).Toc));

    [Theory]
    [InlineData("TRACK AUDIO\nFILE \"a\" 0 1:0:0", "line 2: this runs past the end of 'a'")]
    [InlineData("TRACK AUDIO\nFILE \"a 0", "line 2: a string has no closing quote")]
    [InlineData("CD_DA\n\nTRACK AUDIO\nSILENCE 0:1:0 START 0:2:0", "line 3: track 1")]
    [InlineData("CD_TEXT { LANGUAGE 0 {\nTITEL \"a\" } }", "line 2: 'TITEL' is not a kind of CD-Text")]
    [InlineData("TRACK AUDIO\nFIFO \"a\" 0:4:0", "line 2: 'FIFO' does not belong")]
    public void A_refusal_names_the_line(string text, string message) =>
        Assert.Contains(message, Assert.Throws<CddaException>(() => Sheet.Toc(text, 2_352_000)).Message);

    [Fact]
    public void Stated_lengths_give_the_table_without_the_file()
    {
        DiscImage image = Sheet.Toc("TRACK AUDIO SILENCE 0:4:0 TRACK AUDIO FILE \"gone.wav\" 0 0:4:0");

        Assert.Equal(
            ("gone.wav", 2, 600), (image.MissingFiles.Single().Name, image.AbsentTracks.Single(), image.Toc.LeadOut.Lba));
    }

    [Fact]
    public void Japanese_in_escapes_and_in_numbers_is_decoded()
    {
        TableOfContents toc = Sheet.Toc("""
            CD_TEXT { LANGUAGE_MAP { 0:105 } LANGUAGE 0 { TITLE "\224M\224g" PERFORMER { 144, 133, 0, 0 } GENRE { 0, 14, 0 } } }
            TRACK AUDIO SILENCE 0:4:0
            """).Toc;

        Assert.Equal(("熱波", "水", "Jazz"), (toc.Tags["album"], toc.Tags["albumartist"], toc.Tags["genre"]));
    }

    [Fact]
    public void Mutated_files_are_read_or_refused_cleanly()
    {
        string[] lines =
        [
            "CD_ROM_XA",
            "CATALOG \"0652637280326\"",
            "CD_TEXT {",
            "LANGUAGE_MAP { 0 : EN }",
            "LANGUAGE 0 { TITLE \"a\\351\" GENRE { 0, 5} }",
            "}", "TRACK AUDIO RW", "NO COPY", "SILENCE 100", "FILE \"a\" SWAP #44 10 0:4:0", "START 0:1:0", "INDEX 0:1:0",
            "TRACK AUDIO", "PREGAP 0:2:0", "FILE \"a\" 0:4:0", "TRACK MODE1", "ZERO 2048", "DATAFILE \"a\" 0:4:0",
        ];
        var random = new Random(5);
        int read = Enumerable.Range(0, 6000)
            .Count(_ => Mutation.IsReadOrRefused(() => Sheet.Toc(Mutation.Of(lines, random), 2_352_001)));

        Assert.InRange(read, 50, 5950);
    }
}
