using CddaSuite.Disc;
using CddaSuite.Pipeline;

namespace CddaSuite.Rtsp.Tests;

public class PlaybackTests
{
    [Theory]
    [InlineData("npt=0-", "npt=0-1", 0, 44_100)]
    [InlineData("npt=0.000023-0.000045", "npt=0.000023-0.000045", 1, 2)]
    [InlineData("npt=0:00:00.75-99", "npt=0.75-1", 33_075, 44_100)]
    [InlineData("npt=-0.1", "npt=0-0.1", 0, 4410)]
    [InlineData("smpte-25=0:00:00:10-0:00:00:12.50", "smpte-25=0:00:00:10-0:00:00:12.50", 17_640, 22_050)]
    [InlineData("smpte=0:00:00:20-0:00:00:25", "smpte=0:00:00:20-0:00:00:25", 29_429, 36_787)] // 1471.47 samples a frame.
    public async Task Range_is_played_to_the_sample_and_tied_to_the_first_packet(
        string range, string granted, int start, int stop)
    {
        await using TestServer server = await TestServer.StartAsync();
        server.Clock.Run(speed: 10);
        using ScriptedClient client = await server.ConnectAsync();

        RtspResponse setup = await client.SetUpAsync(server.Url("/disc"));
        RtspResponse play = await client.DoAsync("PLAY", server.Url("/disc/"), $"Range: {range}");

        Assert.Empty(client.Packets);
        Assert.Equal(NoiseSource.Audio(start, stop - start), await client.ReadToByeAsync());
        Packet first = client.Packets[0];
        Assert.Equal(granted, play.Headers["Range"]);
        Assert.Equal(
            $"url={server.Url("/disc/trackID=0")};seq={first.Sequence};rtptime={first.Timestamp}", play.Headers["RTP-Info"]);
        Assert.Equal($"RTP/AVP/TCP;unicast;interleaved=0-1;ssrc={first.Ssrc:X8}", setup.Headers["Transport"]);
        Assert.All(client.Packets, packet => Assert.Equal([0x80, 10], packet.Bytes[..2]));
        Packet.AssertUnbroken(client.Packets);
        SenderReport last = client.Reports[^1].Report!.Value;
        Assert.Equal((client.Packets.Count, 4 * (stop - start)), ((int)last.PacketCount, (int)last.OctetCount));
    }

    [Fact]
    public async Task Audio_keeps_to_the_clock_and_a_pause_resumes_at_the_next_sample()
    {
        await using TestServer server = await TestServer.StartAsync();
        using ScriptedClient client = await server.ConnectAsync();
        server.Clock.Hold();
        await client.PlayAsync(server.Url("/disc"));
        await server.StepAsync(client, tenthsOfSecond: 5);

        RtspResponse pause = await client.DoAsync("PAUSE", server.Url("/disc"));
        int before = client.Packets.Count;
        server.Clock.Skip(TimeSpan.FromSeconds(10));
        await client.DoAsync("PLAY", server.Url("/disc"));
        server.Clock.Run(speed: 10);

        Assert.InRange(before * 336, 22_050, 22_050 + 882 + 336);
        Assert.Equal(before * 336, MediaRange.Parse(pause.Headers["Range"]!).Start);
        Assert.Equal(TestServer.Sectors(0, 75), await client.ReadToByeAsync());
        Assert.Equal(463_050u, client.Packets[before].Timestamp - client.Packets[0].Timestamp);
        Assert.Equal((ushort)(client.Packets[0].Sequence + before), client.Packets[before].Sequence);
    }

    [Fact]
    public async Task Each_of_many_seeks_sends_only_audio_from_its_own_place()
    {
        await using TestServer server = await TestServer.StartAsync(source: new NoiseSource(700, 800));
        using ScriptedClient client = await server.ConnectAsync("2.0");
        await client.SetUpAsync(server.Url("/disc"));
        var random = new Random(3);
        List<(int Packet, int Sample)> seeks = [];

        for (int count = 0; count < 100; count++)
        {
            // Near the last place, so that buffers from before the seek overlap the new one.
            int sample = 400_000 + random.Next(20_000);
            await client.DoAsync("PLAY", server.Url("/disc"), $"Range: npt={MediaRange.FormatNpt(sample)}-");
            seeks.Add((client.Packets.Count, sample));
            await client.ReadUntilAsync(() => count % 5 != 0 || client.Packets.Count > seeks[^1].Packet);
        }

        Assert.All(seeks.Zip(seeks.Skip(1)), pair =>
        {
            byte[] audio = Packet.Join(client.Packets[pair.First.Packet..pair.Second.Packet]);
            Assert.Equal(NoiseSource.Audio(pair.First.Sample, audio.Length / 4), audio);
        });
    }

    [Fact]
    public async Task Listeners_have_positions_of_their_own()
    {
        await using TestServer server = await TestServer.StartAsync();

        await Task.WhenAll(Enumerable.Range(0, 70).Select(async sector =>
        {
            using ScriptedClient client = await server.ConnectAsync();
            await client.PlayAsync(server.Url("/disc"), $"Range: npt={MediaRange.FormatNpt(sector * 588)}-");
            Assert.Equal(TestServer.Sectors(sector, 75 - sector), await client.ReadToByeAsync());
        }));
    }

    [Fact]
    public async Task Version_2_is_told_of_the_end_and_can_play_again_under_a_new_SSRC()
    {
        await using TestServer server = await TestServer.StartAsync();
        server.Clock.Run(speed: 10);
        using ScriptedClient client = await server.ConnectAsync("2.0");
        string url = server.Url("/track/3"), stream = url + "/trackID=0";

        RtspResponse setup = await client.SetUpAsync(url);
        RtspResponse play = await client.DoAsync("PLAY", url, "Range: npt=0-0.1\r\nSeek-Style: Next");
        await client.ReadUntilAsync(() => client.Notices.Count == 1);
        await client.WriteAsync("RTSP/2.0 200 OK\r\nCSeq: 1\r\n\r\n");
        await client.DoAsync("PLAY", url);

        Assert.Equal(TestServer.Sectors(51, 24), await client.ReadToByeAsync());
        (Packet first, Packet last, RtspRequest notice) = (client.Packets[0], client.Packets[^1], client.Notices[1]);
        Assert.Equal(
            (Protocol.Rtsp2, "Random-Access, Immutable, Unlimited"), (setup.Protocol, setup.Headers["Media-Properties"]));
        Assert.Equal(("npt=0-0.32", "Next"), (setup.Headers["Media-Range"], play.Headers["Seek-Style"]));
        Assert.Equal(
            $"url=\"{stream}\" ssrc={first.Ssrc:X8}:seq={first.Sequence};rtptime={first.Timestamp}", play.Headers["RTP-Info"]);
        Assert.Equal(("PLAY_NOTIFY", "end-of-stream", "npt=-0.32"),
            (notice.Method, notice.Headers["Notify-Reason"], notice.Headers["Range"]));
        Assert.Equal("cseq=3 status=200 reason=\"OK\"", notice.Headers["Request-Status"]);
        Assert.Contains($"ssrc={first.Ssrc:X8}:seq={last.Sequence};", notice.Headers["RTP-Info"]);

        RtspResponse pastTheEnd = await client.AskAsync("PLAY", url);
        Assert.Equal((457, "npt=0-0.32"), ((int)pastTheEnd.Status, pastTheEnd.Headers["Media-Range"]));
        await client.DoAsync("PLAY", url, "Range: npt=0.3-");
        await client.ReadToByeAsync();
        Assert.NotEqual(first.Ssrc, client.Packets[^1].Ssrc);
    }

    [Fact]
    public async Task Pipelined_requests_share_the_session_that_the_first_makes()
    {
        await using TestServer server = await TestServer.StartAsync();
        using ScriptedClient client = await server.ConnectAsync("2.0");
        string url = server.Url("/track/1");

        await client.WriteAsync(client.Format("SETUP", url, $"Pipelined-Requests: 7\r\nTransport: {ScriptedClient.Interleaved}")
            + client.Format("PLAY", url, "Pipelined-Requests: 8") + client.Format("PLAY", url, "Pipelined-Requests: 7"));
        RtspResponse[] responses =
            [await client.ReadResponseAsync(), await client.ReadResponseAsync(), await client.ReadResponseAsync()];

        Assert.Equal([200, 454, 200], responses.Select(response => (int)response.Status));
        Assert.Equal($"{responses[2].Headers["Session"]};timeout=60", responses[0].Headers["Session"]);
        Assert.Equal("7", responses[2].Headers["Pipelined-Requests"]);
        Assert.Equal(TestServer.Sectors(0, 20), await client.ReadToByeAsync());
    }

    [Fact]
    public async Task Data_tracks_never_play_and_hidden_audio_is_track_0()
    {
        var toc = new TableOfContents(
            [new(1, new(10), 5), new(2, new(15), 9) { Control = TrackControl.Data }, new(3, new(24), 6)]);
        await using TestServer server = await TestServer.StartAsync(source: new NoiseSource(toc));
        using ScriptedClient disc = await server.ConnectAsync(), hidden = await server.ConnectAsync();

        Assert.Equal(404, await disc.StatusAsync("DESCRIBE", server.Url("/track/2")));
        await disc.PlayAsync(server.Url("/disc"));
        await hidden.PlayAsync(server.Url("/track/0"));

        Assert.Equal(TestServer.Sectors(10, 5).Concat(TestServer.Sectors(24, 6)), await disc.ReadToByeAsync());
        Assert.Equal(TestServer.Sectors(0, 10), await hidden.ReadToByeAsync());
    }

    [Fact]
    public async Task Taking_the_disc_out_ends_streams_and_the_next_disc_is_served()
    {
        await using TestServer server = await TestServer.StartAsync(source: new NoiseSource(300_000));
        using ScriptedClient own = await server.ConnectAsync("2.0"), live = await server.ConnectAsync();
        await own.PlayAsync(server.Url("/disc"));
        await live.PlayAsync(server.Url("/live"));

        await server.Server.SetSourceAsync(null);
        await server.Source.DisposeAsync();

        byte[] heard = await own.ReadToByeAsync();
        await live.ReadToByeAsync();
        Assert.Equal(NoiseSource.Audio(0, heard.Length / 4), heard);
        Assert.Contains("status=410", own.Notices.Single().Headers["Request-Status"]);
        Assert.Equal(410, await own.StatusAsync("PLAY", server.Url("/disc")));
        await own.DoAsync("TEARDOWN", server.Url("/disc"));
        own.Session = null;
        Assert.Equal(503, await own.StatusAsync("DESCRIBE", server.Url("/disc")));

        await using var next = new NoiseSource(3, 4);
        await next.OpenAsync(TestContext.Current.CancellationToken);
        await server.Server.SetSourceAsync(next);
        own.Packets.Clear();
        await own.PlayAsync(server.Url("/track/2"));
        Assert.Equal(TestServer.Sectors(3, 4), await own.ReadToByeAsync());
    }

    [Fact]
    public async Task A_failing_source_ends_the_stream_with_a_warning()
    {
        await using TestServer server = await TestServer.StartAsync(source: new FailingSource(firstBadSector: 5, 75));
        using ScriptedClient client = await server.ConnectAsync("2.0");

        await client.PlayAsync(server.Url("/disc"));

        byte[] heard = await client.ReadToByeAsync();
        Assert.Equal(TestServer.Sectors(0, 5)[..heard.Length], heard);
        Assert.Contains("status=500", client.Notices.Single().Headers["Request-Status"]);
        await TestServer.WaitUntilAsync(() => server.Server.Bus.Read() is WarningMessage warning
            && warning.Text.EndsWith("has stopped.", StringComparison.Ordinal));
    }

    [Fact]
    public async Task Stopping_the_server_says_goodbye()
    {
        TestServer server = await TestServer.StartAsync(source: new NoiseSource(300_000));
        using ScriptedClient client = await server.ConnectAsync();
        await client.PlayAsync(server.Url("/disc"));

        await server.DisposeAsync();

        await client.ReadToByeAsync();
        Assert.Null(await client.ReadAsync());
    }
}
