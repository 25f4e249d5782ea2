using System.Text;
using System.Text.Json;
using CddaSuite.Disc;

namespace CddaSuite.Rtsp.Tests;

public class ParameterTests
{
    private const string Json = "Content-Type: application/json";

    private static readonly TableOfContents Album = new(
    [
        new(1, default, 750) { Tags = new([new(TagNames.Title, "One")]) },
        new(2, new(750), 15) { Tags = new([new(TagNames.Title, "Two\r\ntrack: 9")]) },
        new(3, new(12_165), 300) { Control = TrackControl.Data, Session = 2 },
    ])
    {
        Tags = new([new(TagNames.Album, "Übung"), new(TagNames.AlbumArtist, "Band")]),
    };

    [Fact]
    public async Task Text_is_the_default_and_a_title_cannot_add_a_line()
    {
        await using TestServer server = await TestServer.StartAsync(source: new NoiseSource(Album));
        using ScriptedClient client = await server.ConnectAsync();

        RtspResponse response = await client.DoAsync(
            "GET_PARAMETER", server.Url("/track/2"), body: "Track\ntitle\nartist\nalbum\nduration\nbuffered\ntoc\n");

        Assert.Equal("text/parameters", response.Headers["Content-Type"]);
        Assert.Equal(
            ["track: 2", "title: Two  track: 9", "artist: Band", "album: Übung", "duration: 0.2", "buffered: 0-0.2",
                "toc: 1 0 10 audio", "toc: 2 10 0.2 audio", "toc: 3 - - data", ""],
            response.BodyText.Split("\r\n"));
    }

    [Theory]
    [InlineData(Json, """["toc", "ids", "tags", "buffered"]""")]
    [InlineData(Json + "; charset=utf-8", """{"toc": null, "ids": null, "tags": null, "buffered": null}""")]
    [InlineData("Accept: text/*;q=0.5, application/json", "toc\r\nids\r\ntags\r\nbuffered")]
    public async Task Json_is_given_to_those_who_send_or_prefer_it(string header, string body)
    {
        await using TestServer server = await TestServer.StartAsync(source: new NoiseSource(Album));
        using ScriptedClient client = await server.ConnectAsync();

        JsonElement json =
            JsonElement.Parse((await client.DoAsync("GET_PARAMETER", server.Url("/disc"), header, body)).Body.Span);

        JsonElement second = json.GetProperty("toc").GetProperty("tracks")[1];
        Assert.Equal((750, 10.0), (second.GetProperty("start").GetInt32(), second.GetProperty("position").GetDouble()));
        Assert.Equal(new DiscIds(Album).MusicBrainz, json.GetProperty("ids").GetProperty("musicbrainz").GetString());
        Assert.Equal("One", json.GetProperty("tags").GetProperty("title").GetString());
        Assert.Equal("""[{"start":0,"stop":10.2}]""", json.GetProperty("buffered").GetRawText());
    }

    [Theory]
    [InlineData("", "track: 2")]
    [InlineData("", "position: 10")]
    [InlineData(Json, """{"track": 2}""")]
    public async Task Setting_the_track_seeks_a_playing_session(string header, string body)
    {
        await using TestServer server = await TestServer.StartAsync(source: new NoiseSource(Album));
        using ScriptedClient client = await server.ConnectAsync();
        await client.PlayAsync(server.Url("/disc"));

        RtspResponse response = await client.DoAsync("SET_PARAMETER", server.Url("/disc"), header, body);
        client.Packets.Clear();

        Assert.Equal(TestServer.Sectors(750, 15), await client.ReadToByeAsync());
        Assert.Equal("npt=10-10.2", response.Headers["Range"]);
        Assert.EndsWith($"rtptime={client.Packets[0].Timestamp}", response.Headers["RTP-Info"]);
    }

    [Fact]
    public async Task Setting_the_track_before_PLAY_chooses_where_it_starts()
    {
        await using TestServer server = await TestServer.StartAsync(source: new NoiseSource(Album));
        using ScriptedClient client = await server.ConnectAsync();
        await client.SetUpAsync(server.Url("/disc"));

        await client.DoAsync("SET_PARAMETER", server.Url("/disc"), body: "track: 2");
        RtspResponse place = await client.DoAsync("GET_PARAMETER", server.Url("/disc"), body: "track\nposition\nstate");
        await client.DoAsync("PLAY", server.Url("/disc"));

        Assert.Equal("track: 2\r\nposition: 10\r\nstate: ready\r\n", place.BodyText);
        Assert.Equal(TestServer.Sectors(750, 15), await client.ReadToByeAsync());
    }

    [Theory]
    [InlineData("GET_PARAMETER", "", "track\ncolour", 451, "colour\r\n")]
    [InlineData("GET_PARAMETER", Json, """["colour"]""", 451, """["colour"]""")]
    [InlineData("GET_PARAMETER", "Accept: text/html", "track", 406, null)]
    [InlineData("GET_PARAMETER", "Content-Type: text/xml", "<track/>", 415, null)]
    [InlineData("GET_PARAMETER", Json, "7", 400, null)]
    [InlineData("GET_PARAMETER", Json, """["\ud800"]""", 400, null)]
    [InlineData("SET_PARAMETER", Json, "{", 400, null)]
    [InlineData("SET_PARAMETER", "", "track: 2\nvolume: 1", 451, "volume\r\n")]
    [InlineData("SET_PARAMETER", "", "track: 2\ntitle: x", 458, "title\r\n")]
    [InlineData("SET_PARAMETER", "", "track: 2\nposition: 1", 400, null)]
    [InlineData("SET_PARAMETER", "", "track: 3", 457, null)]
    [InlineData("SET_PARAMETER", "", "track: two", 457, null)]
    [InlineData("SET_PARAMETER", "", "position: 10.2", 457, null)]
    public async Task A_refused_request_changes_nothing(string method, string header, string body, int status, string? offenders)
    {
        await using TestServer server = await TestServer.StartAsync(source: new NoiseSource(Album));
        using ScriptedClient client = await server.ConnectAsync();

        RtspResponse response = await client.AskAsync(method, server.Url("/live"), header, body);

        Assert.Equal((status, offenders ?? response.BodyText), ((int)response.Status, response.BodyText));
        Assert.Equal("position: 0\r\n", (await client.DoAsync("GET_PARAMETER", server.Url("/live"), body: "position")).BodyText);
    }

    [Fact]
    public async Task Version_2_can_ask_by_naming_headers()
    {
        await using TestServer server = await TestServer.StartAsync(source: new NoiseSource(Album));
        using ScriptedClient client = await server.ConnectAsync("2.0");
        await client.SetUpAsync("/disc");
        await client.DoAsync("SET_PARAMETER", "/disc", body: "track: 2");

        HeaderList headers = (await client.DoAsync("GET_PARAMETER", "/disc", "Range: npt\r\nMedia-Range:")).Headers;

        Assert.Equal(("npt=10-10.2", "npt=0-10.2", null), (headers["Range"], headers["Media-Range"], headers["RTP-Info"]));
    }

    [Fact]
    public async Task The_description_of_99_long_titles_fits_a_players_buffer()
    {
        string text = new('語', 1000);
        TagList tags = new([new(TagNames.Title, text), new(TagNames.Album, text), new(TagNames.AlbumArtist, text)]);
        var toc = new TableOfContents(Enumerable.Range(0, 99)
            .Select(index => new Track(index + 1, new(index * 3001), 3001) { Tags = tags }))
        { Tags = tags };
        await using TestServer server = await TestServer.StartAsync(source: new NoiseSource(toc));
        using ScriptedClient client = await server.ConnectAsync();

        RtspResponse response = await client.DoAsync("DESCRIBE", server.Url("/disc?a=1"));

        Assert.InRange(response.Body.Length, 1, 16_000);
        Assert.Equal(server.Url("/disc/"), response.Headers["Content-Base"]);
        SessionDescription sdp =
            SessionDescription.Parse(new UTF8Encoding(false, throwOnInvalidBytes: true).GetString(response.Body.Span));
        Assert.Equal((99, 98 * 3001 * 588L, new DiscIds(toc).Cddb), (sdp.Tracks.Count, sdp.Tracks[^1].Start, sdp.Tags["discid"]));
    }
}
