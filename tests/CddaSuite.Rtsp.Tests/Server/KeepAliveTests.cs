using System.Net;

namespace CddaSuite.Rtsp.Tests;

public class KeepAliveTests
{
    private static readonly byte[] ReceiverReport = Convert.FromHexString("80C9000112345678");

    [Theory]
    [InlineData("OPTIONS", true)]
    [InlineData("OPTIONS", false)]
    [InlineData("GET_PARAMETER", true)]
    [InlineData("SET_PARAMETER", true)]
    [InlineData("PAUSE", true)]
    [InlineData("interleaved RTCP", false)]
    [InlineData("UDP RTCP", false)]
    public async Task Every_kind_of_keep_alive_holds_a_session_and_silence_ends_it(string kind, bool namesSession)
    {
        await using TestServer server = await TestServer.StartAsync();
        using ScriptedClient client = await server.ConnectAsync();
        using var ports = UdpPair.Bind(IPAddress.Loopback);
        RtspResponse setup = await client.SetUpAsync("/disc", $"RTP/AVP;unicast;client_port={ports.Ports}");
        var reportsTo =
            new IPEndPoint(IPAddress.Loopback, TransportSpec.ParseAll(setup.Headers["Transport"]!)[0].SourcePorts!.Value.Rtcp);
        Session session = server.Server.State.Sessions.All.Single();
        client.Session = namesSession ? client.Session : null;

        for (int round = 0; round < 4; round++)
        {
            server.Time.Advance(TimeSpan.FromSeconds(61));
            long sent = server.Time.GetTimestamp();
            await (kind switch
            {
                "UDP RTCP" => ports.Rtcp.SendToAsync(ReceiverReport, reportsTo),
                "interleaved RTCP" => client.Socket.SendAsync((byte[])[(byte)'$', 1, 0, 8, .. ReceiverReport]),
                _ => (Task)client.DoAsync(kind, "/disc"),
            });
            await SweepUntilAsync(server, () => Math.Max(session.LastHeard, session.Conversation.LastHeard) >= sent);
            Assert.Equal(1, await SweepAsync(server));
        }

        server.Time.Advance(TimeSpan.FromSeconds(67));
        await TestServer.WaitUntilAsync(() => server.Server.State.Sessions.Count == 0);
        Assert.Null(await client.ReadAsync());
    }

    [Fact]
    public async Task A_TCP_listener_that_takes_its_audio_needs_no_keep_alive()
    {
        await using TestServer server = await TestServer.StartAsync();
        using ScriptedClient client = await server.ConnectAsync();
        server.Clock.Hold();
        await client.PlayAsync("/disc");

        server.Time.Advance(TimeSpan.FromMinutes(10));

        Assert.Equal(1, await SweepAsync(server));
    }

    [Fact]
    public async Task A_UDP_session_outlives_its_connection_but_not_its_ports()
    {
        await using TestServer server = await TestServer.StartAsync(source: new NoiseSource(300_000));
        using var ports = UdpPair.Bind(IPAddress.Loopback);
        using ScriptedClient first = await server.ConnectAsync(), second = await server.ConnectAsync();
        await first.SetUpAsync("/disc", $"RTP/AVP;unicast;client_port={ports.Ports}");
        await first.DoAsync("OPTIONS", "*", "Connection: close");
        Assert.Null(await first.ReadAsync());

        second.Session = first.Session;
        await second.DoAsync("PLAY", "/disc", "Connection: close");
        Assert.Null(await second.ReadAsync());
        Assert.Equal(1356, await ports.Rtp.ReceiveAsync(new byte[2000])
            .WaitAsync(ScriptedClient.Patience, TestContext.Current.CancellationToken));
        Assert.Equal(1, await SweepAsync(server));

        // Connected elsewhere, the port refuses the server's packets yet cannot pass to another program.
        ports.Rtp.Connect(ports.Rtcp.LocalEndPoint!);
        await SweepUntilAsync(server, () => server.Server.State.Sessions.Count == 0);
    }

    private static async Task SweepUntilAsync(TestServer server, Func<bool> condition)
    {
        using var patience = new CancellationTokenSource(ScriptedClient.Patience);
        while (!condition())
        {
            await Task.Delay(10, patience.Token);
            await SweepAsync(server);
        }
    }

    private static async Task<int> SweepAsync(TestServer server)
    {
        using ServerState.Turn turn = await server.Server.State.EnterAsync();
        server.Server.State.Sessions.EndAbandoned();
        return server.Server.State.Sessions.Count;
    }
}
