using System.Text.Json;
using CddaSuite.Disc;

namespace CddaSuite.Cli.Tests;

public sealed class TocCommandTests : IDisposable
{
    private readonly Cdda _cdda = new();

    public void Dispose() => _cdda.Dispose();

    [Theory]
    [InlineData("cddb", "c60af50d")]
    [InlineData("musicbrainz", "KnpGsLhvH.lPrNc1PBL21lb9Bg4-")]
    [InlineData("accuraterip", "012-0013bd5a-00b8d489-c60af50d")]
    public async Task An_id_is_printed_alone_even_if_the_audio_file_has_gone(string kind, string id)
    {
        ToolResult result = (await _cdda.RunAsync("toc", "-d", OutsideData.Find("toc/ladyhawke.toc"), "--id", kind)).Succeeded();

        Assert.Equal(id, result.Output.TrimEnd());
        Assert.Contains("the file 'data.wav' is missing", result.Error);
    }

    [Fact]
    public async Task Json_has_the_fixed_fields_with_null_for_the_unknown()
    {
        JsonElement toc = (await _cdda.RunAsync("toc", "--json", "-d", WriteImage("TITLE \"Café\""u8))).Succeeded().Json();

        Assert.Equal("[750,\"Café\",null,null]", Fields(toc, "leadOut", "title", "artist", "mcn"));
        Assert.Equal("[\"08000a02\",\"002-0000041a-00000b23-08000a02\"]", Fields(toc.GetProperty("ids"), "cddb", "accuraterip"));
        Assert.Equal(
            ["[4,0,300,true,false,0,null,null]", "[5,300,450,true,true,75,\"GBAFL0700213\",\"[red]Two\"]"],
            toc.GetProperty("tracks").EnumerateArray()
                .Select(track => Fields(track, "number", "start", "sectors", "audio", "preEmphasis", "pregap", "isrc", "title")));
    }

    [Fact]
    public async Task The_table_shows_titles_as_plain_text_in_the_named_encoding()
    {
        string sheet = WriteImage([.. "TITLE \"\e[2J"u8, 0xDF, .. "\""u8]);

        ToolResult result = (await _cdda.RunAsync("toc", "-d", sheet, "--sheet-encoding", "cp1251")).Succeeded();

        Assert.StartsWith("[2JЯ", result.Output);
        Assert.Matches(@"5 +300 +450 +0:06\.00 +75 +GBAFL0700213 +\[red\]Two +pre-emphasis", result.Output);
        Assert.Equal("", result.Error);
    }

    [Fact]
    public async Task Pregaps_are_unknown_until_a_scan()
    {
        async Task<JsonValueKind> LastPregapAsync(params string[] more) =>
            (await _cdda.RunAsync(["toc", "-d", "demo:", "--json", .. more]))
            .Succeeded().Json().GetProperty("tracks").EnumerateArray().Last().GetProperty("pregap").ValueKind;

        Assert.Equal((JsonValueKind.Null, JsonValueKind.Number), (await LastPregapAsync(), await LastPregapAsync("--scan")));
    }

    [Fact]
    public async Task The_network_is_used_only_for_a_lookup()
    {
        var toc = new TableOfContents([new Track(4, new(0), 300), new Track(5, new(300), 450)]);
        using var server = new LoopbackHttpServer(call => MadeUpRelease.Answer(call, MadeUpRelease.For(toc)));
        _cdda.Variables["CDDA_MUSICBRAINZ_URL"] = server.Url.AbsoluteUri;
        string sheet = WriteImage([]);

        (await _cdda.RunAsync("toc", "-d", sheet)).Succeeded();
        Assert.Empty(server.Calls);
        JsonElement found = (await _cdda.RunAsync("toc", "-d", sheet, "--lookup", "--json")).Succeeded().Json();

        Assert.Equal("[\"The Album\",\"The Band\"]", Fields(found, "title", "artist"));
        Assert.StartsWith("Song", found.GetProperty("tracks")[1].GetProperty("title").GetString());
    }

    [Fact]
    public async Task Failures_have_their_status_and_code()
    {
        File.WriteAllText(_cdda.Folder["data.toc"], "TRACK MODE1 ZERO 0:4:0");
        string sheet = WriteImage([]);
        File.Delete(_cdda.Folder["a.bin"]);

        (await _cdda.RunAsync("toc", "--json", "-d", "data.toc")).Failed(4, "no-audio");
        Assert.Contains(
            "line 2: the file 'a.bin' is missing", (await _cdda.RunAsync("toc", "--json", "-d", sheet)).Failed(1, "not-found"));
    }

    private static string Fields(JsonElement element, params string[] names) =>
        $"[{string.Join(',', names.Select(name => element.GetProperty(name).GetRawText()))}]";

    private string WriteImage(ReadOnlySpan<byte> firstLine)
    {
        File.WriteAllBytes(_cdda.Folder["a.bin"], new byte[750 * 2352]);
        File.WriteAllBytes(_cdda.Folder["a.cue"], [.. firstLine, .. """

            FILE "a.bin" BINARY
              TRACK 04 AUDIO
                INDEX 01 00:00:00
              TRACK 05 AUDIO
                TITLE "[red]Two"
                FLAGS PRE
                ISRC GBAFL0700213
                INDEX 00 00:03:00
                INDEX 01 00:04:00
            """u8]);
        return "a.cue";
    }
}
