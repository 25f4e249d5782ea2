using System.Net;
using System.Net.Sockets;
using System.Text;
using CddaSuite.Disc;
using CddaSuite.Pipeline;

namespace CddaSuite.Rtsp.Tests;

public class RefusalTests
{
    private const string Request = "SET_PARAMETER /live RTSP/1.0\r\nCSeq: 1\r\nContent-Length: 8\r\n\r\ntrack: 1";

    [Theory]
    [InlineData("DESCRIBE", "/track/4", "", 404)]
    [InlineData("DESCRIBE", "/track/-1", "", 404)]
    [InlineData("DESCRIBE", "/track/99999999999", "", 404)]
    [InlineData("DESCRIBE", "/dev/sr0", "", 404)]
    [InlineData("DESCRIBE", "/disc/../../album.cue", "", 404)]
    [InlineData("DESCRIBE", "file:///album.cue", "", 400)]
    [InlineData("DESCRIBE", "/disc", "Accept: text/html", 406)]
    [InlineData("DESCRIBE", "/disc", "Require: play.basic, play.scale", 551)]
    [InlineData("SETUP", "/disc", "", 400)]
    [InlineData("PLAY", "/live", "", 454)]
    [InlineData("PLAY", "/disc", "Range: npt=1-", 457)]
    [InlineData("PLAY", "/disc", "Range: npt=0.5-0.2", 457)]
    [InlineData("PLAY", "/disc", "Range: npt=1e99-", 457)]
    [InlineData("PLAY", "/disc", "Range: clock=20260101T000000Z-", 456)]
    [InlineData("RECORD", "/disc", "", 405)]
    [InlineData("PLAY_NOTIFY", "/disc", "", 405)]
    [InlineData("play", "/disc", "", 501)]
    public async Task A_well_formed_request_is_refused_and_the_session_goes_on(
        string method, string target, string header, int status)
    {
        await using TestServer server = await TestServer.StartAsync();
        using ScriptedClient client = await server.ConnectAsync();
        await client.SetUpAsync("/disc");

        Assert.Equal(status, await client.StatusAsync(method, target, header));

        await client.DoAsync("TEARDOWN", "/disc");
        Assert.Equal(454, await client.StatusAsync("PLAY", "/disc"));
    }

    [Fact]
    public async Task Cut_oversized_malformed_and_slow_requests_are_refused_while_a_listener_plays_on()
    {
        await using TestServer server = await TestServer.StartAsync();
        using ScriptedClient listener = await server.ConnectAsync();
        server.Clock.Hold();
        await listener.PlayAsync("/disc");
        const string Head = "OPTIONS * RTSP/1.0\r\nCSeq: 1\r\n";
        (string Text, int Status)[] cases =
        [
            .. Enumerable.Range(1, Request.Length - 1).Select(length => (Request[..length], 400)),
            ($"OPTIONS /{new string('a', 20_000)}", 414),
            ($"{Head}A: {new string('a', 5000)}\r\n\r\n", 400),
            ($"{Head}{string.Concat(Enumerable.Repeat("A: b\r\n", 64))}\r\n", 400),
            ($"{Head}A: b\r\n{string.Concat(Enumerable.Repeat($" {new string('c', 999)}\r\n", 17))}\r\n", 400),
            ($"{Head}Content-Length: 16385\r\n\r\n", 413),
            ($"{Head}Content-Length: 99999999999999999999\r\n\r\n", 413),
            ($"{Head}Content-Length: -1\r\n\r\n", 400),
            ($"{Head}Content-Length: 1\r\nContent-Length: 2\r\n\r\nab", 400),
            ($"{Head}no colon\r\n\r\n", 400),
            ($"{Head}A: \0\r\n\r\n", 400),
            ("OPTIONS * RTSP/1.0\r\n\r\n", 400),
            ("OPTIONS * RTSP/3.0\r\nCSeq: 1\r\n\r\n", 505),
            ("GET / HTTP/1.1\r\n\r\n", 400),
            ("\u0016\u0003\u0001", 400),
            ("$\0\0\0", 400),
        ];

        foreach ((string text, int status) in cases)
        {
            using ScriptedClient client = await server.ConnectAsync();
            await client.WriteAsync(text);
            client.Socket.Shutdown(SocketShutdown.Send);
            Assert.Equal((text, status), (text, (int)(await client.ReadResponseAsync()).Status));
            Assert.Null(await client.ReadAsync());
            server.Clock.Skip(TimeSpan.FromMilliseconds(5));
        }

        using ScriptedClient silent = await server.ConnectAsync(), slow = await server.ConnectAsync();
        await slow.WriteAsync(Head + "\r\n" + Request[..^1]);
        await slow.ReadResponseAsync();
        Assert.Equal(RtspStatus.RequestTimeout, (await server.AdvanceUntilAsync(slow.ReadResponseAsync())).Status);
        Assert.Equal(RtspStatus.RequestTimeout, (await server.AdvanceUntilAsync(silent.ReadResponseAsync())).Status);
        server.Clock.Run(speed: 10);
        Assert.Equal(TestServer.Sectors(0, 75), await listener.ReadToByeAsync());
    }

    [Fact]
    public async Task Mutated_requests_never_fault_the_server()
    {
        await using TestServer server = await TestServer.StartAsync();
        List<WarningMessage> faults = [];
        server.Server.Bus.Posted += message => faults.AddRange(message is WarningMessage warning ? [warning] : []);
        var random = new Random(11);
        for (int round = 0; round < 600; round++)
        {
            using ScriptedClient client = await server.ConnectAsync(round % 2 == 0 ? "1.0" : "2.0");
            await client.SetUpAsync("/disc");
            string request = random.GetItems(
            [
                client.Format("PLAY", server.Url("/disc"), "Range: smpte-25=0:00:00:10.5-0:00:01\r\nScale: 2"),
                client.Format("PLAY", "/disc", "Range: npt=0:00:00.25-0.5;time=1"),
                client.Format("SETUP", "/disc", "Transport: RTP/AVP/TCP;interleaved=4-5;ssrc=0A;mode=\"PLAY\""),
                client.Format("DESCRIBE", server.Url("/track/1?x"), "Accept: application/*;q=0.5"),
                client.Format("GET_PARAMETER", "/disc", "Content-Type: application/json", """{"toc":[],"buffered":{}}"""),
                client.Format("SET_PARAMETER", "/disc", body: "position: 0.25\r\n"),
            ], 1)[0];

            await client.Stream.WriteAsync(
                Mutation.Of(Encoding.UTF8.GetBytes(request), random), TestContext.Current.CancellationToken);
            client.Socket.Shutdown(SocketShutdown.Send);

            Assert.InRange((int)(await client.ReadResponseAsync()).Status, 200, 551);
        }

        Assert.Empty(faults);
    }

    [Fact]
    public async Task Clients_and_sessions_past_the_limit_are_refused_until_one_leaves()
    {
        await using TestServer server = await TestServer.StartAsync(new() { MaxClients = 2 });
        using ScriptedClient one = await server.ConnectAsync(), two =
            await server.ConnectAsync(), three = await server.ConnectAsync();
        await one.SetUpAsync("/disc");
        await two.SetUpAsync("/disc");
        two.Session = null;

        RtspResponse refusal = await three.AskAsync("OPTIONS", "*");
        Assert.Equal((503, 1), ((int)refusal.Status, refusal.CSeq));
        Assert.Equal(453, await two.StatusAsync("SETUP", "/disc", "Transport: RTP/AVP/TCP"));

        await one.DoAsync("TEARDOWN", "/disc", "Connection: close");
        Assert.Null(await one.ReadAsync());
        using ScriptedClient four = await server.ConnectAsync();
        await four.SetUpAsync("/disc");
    }

    [Fact]
    public async Task Silent_connections_past_the_limit_are_refused_at_once()
    {
        await using TestServer server = await TestServer.StartAsync(new() { MaxClients = 1 });
        List<ScriptedClient> clients = [];
        while (clients.Count <= 2 + Acceptor.SpareConnections)
        {
            clients.Add(await server.ConnectAsync());
        }

        Assert.Equal(RtspStatus.ServiceUnavailable, (await clients[^1].ReadResponseAsync()).Status);
        await clients[0].DoAsync("OPTIONS", "*");
        clients.ForEach(client => client.Dispose());
    }

    [Theory]
    [InlineData("/disc")]
    [InlineData("/live")]
    public async Task A_stalled_listener_is_dropped_and_holds_up_no_other(string path)
    {
        await using TestServer server = await TestServer.StartAsync(source: new NoiseSource(100_000));
        using ScriptedClient stalled = await server.ConnectAsync(), healthy = await server.ConnectAsync();
        stalled.Socket.ReceiveBufferSize = 4096;
        await stalled.PlayAsync(path);
        RtpLink stalledLink = server.Server.State.Sessions.All.Single().Link;
        server.Clock.Run(speed: 20);
        await TestServer.WaitUntilAsync(() => stalledLink.IsBacklogged);
        server.Clock.Run();

        await healthy.PlayAsync(path);
        await healthy.ReadUntilAsync(() => healthy.Packets.Count > 25);
        await healthy.DoAsync("TEARDOWN", path);

        Packet.AssertUnbroken(healthy.Packets);
        await server.AdvanceUntilAsync(() => server.Server.State.Sessions.Count == 0);
        await TestServer.WaitUntilAsync(() => server.Server.Bus.Read() is WarningMessage { Text: ['D', 'r', 'o', 'p', ..] });
    }

    [Fact]
    public async Task A_taken_port_is_reported_as_busy()
    {
        await using TestServer first = await TestServer.StartAsync();
        await using var second = new RtspServer(new() { Port = first.Server.EndPoint.Port });

        Assert.Equal(ErrorCodes.Busy, Assert.Throws<CddaException>(second.Start).Code);
        Assert.Equal(IPAddress.Loopback, first.Server.EndPoint.Address);
    }
}
