using System.Net;
using System.Net.Sockets;
using System.Text;

namespace CddaSuite.Rtsp.Tests;

public class TransportTests
{
    private static readonly IPAddress OtherLoopback = IPAddress.Parse("127.0.0.2");

    [Theory]
    [InlineData("1.0", "RTP/AVP;unicast;client_port={0}-{1}", true)]
    [InlineData("1.0", "RTP/AVP/UDP;client_port={0}-{1};destination=127.0.0.1", false)]
    [InlineData("2.0", "RTP/AVP;unicast;dest_addr=\":{0}\"/\":{1}\"", true)]
    public async Task UDP_carries_whole_packets_from_the_announced_port(string version, string transport, bool kernelSegments)
    {
        await using TestServer server = await TestServer.StartAsync();
        using ScriptedClient client = await server.ConnectAsync(version);
        using var ports = UdpPair.Bind(IPAddress.Loopback);
        RtspResponse setup =
            await client.SetUpAsync(server.Url("/track/2"), string.Format(null, transport, ports.Ports.Rtp, ports.Ports.Rtcp));
        RtpPair source = TransportSpec.ParseAll(setup.Headers["Transport"]!).Single().SourcePorts!.Value;
        ports.Rtp.Connect(IPAddress.Loopback, source.Rtp);
        ports.Rtcp.Connect(IPAddress.Loopback, source.Rtcp);
        var link = (UdpLink)server.Server.State.Sessions.All.Single().Link;
        if (!kernelSegments)
        {
            link.StopSegmenting();
        }

        await client.DoAsync("PLAY", server.Url("/track/2"));
        List<Packet> packets = [];
        while (packets.Sum(packet => packet.SampleCount) < 31 * 588)
        {
            packets.Add(new Packet(await ReceiveAsync(ports.Rtp)));
        }

        Assert.Equal(TestServer.Sectors(20, 31), Packet.Join(packets));
        Packet.AssertUnbroken(packets);
        Assert.Equal((0, source.Rtp + 1), (source.Rtp % 2, source.Rtcp));
        Assert.Contains(version == "2.0" ? "src_addr=" : "server_port=", setup.Headers["Transport"]);
        Assert.Equal(kernelSegments && OperatingSystem.IsLinux(), link.IsSegmenting);
        Assert.Equal(packets[0].Ssrc, Rtcp.Read(await ReceiveAsync(ports.Rtcp))?.Report?.Ssrc);
    }

    [Theory]
    [InlineData("1.0", "RTP/AVP;unicast;destination=127.0.0.2;client_port={0}-{1}", 403)]
    [InlineData("2.0", "RTP/AVP;unicast;dest_addr=\"127.0.0.2:{0}\"/\"127.0.0.2:{1}\"", 463)]
    [InlineData("2.0", "RTP/AVP;unicast;dest_addr=\":{0}\"/\"127.0.0.2:{1}\"", 461)]
    [InlineData("1.0", "RTP/AVP;unicast", 461)]
    [InlineData("1.0", "RTP/AVP;unicast;client_port=0-1", 461)]
    [InlineData("1.0", "RTP/AVP;multicast", 461)]
    [InlineData("1.0", "RTP/SAVP;unicast;client_port={0}-{1}", 461)]
    [InlineData("1.0", "RTP/AVP/TCP;unicast;mode=record", 461)]
    [InlineData("1.0", "RTP/AVP/TCP;unicast;interleaved=256-257", 461)]
    public async Task Transport_that_cannot_or_must_not_be_given_is_refused(string version, string transport, int status)
    {
        await using TestServer server = await TestServer.StartAsync();
        using ScriptedClient client = await server.ConnectAsync(version);
        using var ports = UdpPair.Bind(OtherLoopback);

        string header = "Transport: " + string.Format(null, transport, ports.Ports.Rtp, ports.Ports.Rtcp);

        Assert.Equal(status, await client.StatusAsync("SETUP", server.Url("/live"), header));
        Assert.Equal(0, server.Server.State.Sessions.Count);
    }

    [Fact]
    public async Task Channels_are_the_clients_choice_unless_taken_and_the_first_usable_transport_wins()
    {
        await using TestServer server = await TestServer.StartAsync();
        using ScriptedClient client = await server.ConnectAsync();

        Assert.Contains(
            "interleaved=168-169", await SetUpAnewAsync("x-real-rdt/mcast, RTP/AVP;multicast, RTP/AVP/TCP;interleaved=168-169"));
        Assert.Contains("interleaved=0-1", await SetUpAnewAsync("RTP/AVP/TCP;interleaved=169-170"));
        Assert.Contains("interleaved=2-3", await SetUpAnewAsync("RTP/AVP/TCP"));
        await client.DoAsync("PLAY", server.Url("/disc"));
        Assert.Equal(3, Assert.IsType<InterleavedFrame>(await client.ReadAsync()).Channel);

        async Task<string?> SetUpAnewAsync(string transport)
        {
            client.Session = null;
            return (await client.SetUpAsync(server.Url("/disc"), transport)).Headers["Transport"];
        }
    }

    [Fact]
    public async Task SETUP_may_be_repeated_but_changes_the_transport_only_when_not_playing()
    {
        await using TestServer server = await TestServer.StartAsync();
        using ScriptedClient client = await server.ConnectAsync();
        string url = server.Url("/disc");
        await client.PlayAsync(url);
        client.Session += ";timeout=60";

        await client.SetUpAsync(url);
        Assert.Equal(455, await client.StatusAsync("SETUP", url, "Transport: RTP/AVP/TCP;interleaved=4-5"));
        Assert.Equal(459, await client.StatusAsync("SETUP", server.Url("/live"), "Transport: RTP/AVP/TCP"));
        await client.DoAsync("PAUSE", url);
        Assert.Contains("interleaved=4-5", (await client.SetUpAsync(url, "RTP/AVP/TCP;interleaved=4-5")).Headers["Transport"]);
        Assert.Equal(1, server.Server.State.Sessions.Count);
    }

    [Fact]
    public async Task A_session_is_of_no_use_to_another_address()
    {
        await using TestServer server = await TestServer.StartAsync();
        using ScriptedClient owner = await server.ConnectAsync(), other = await server.ConnectAsync(from: OtherLoopback);
        await owner.SetUpAsync(server.Url("/disc"));

        other.Session = owner.Session;

        Assert.Equal(454, await other.StatusAsync("PLAY", server.Url("/disc")));
    }

    [Fact]
    public async Task Tunnel_takes_base64_cut_anywhere_and_a_second_POST()
    {
        await using TestServer server = await TestServer.StartAsync();
        using ScriptedClient get = await server.ConnectAsync(), post =
            await server.ConnectAsync(), again = await server.ConnectAsync();
        await get.WriteAsync(TunnelHead("GET"));
        RtspResponse accepted = await get.ReadResponseAsync();

        string padded = Encode(get.Format("OPTIONS", "*", "A: 12")) + Encode(get.Format("OPTIONS", "*", "A: 123"));
        await post.WriteAsync(TunnelHead("POST") + padded[..5]);
        foreach (char character in padded[5..])
        {
            await post.WriteAsync(character.ToString());
        }

        Assert.Contains("=", padded.TrimEnd('='));
        Assert.Equal([1, 2], new[] { (await get.ReadResponseAsync()).CSeq, (await get.ReadResponseAsync()).CSeq });
        post.Socket.Shutdown(SocketShutdown.Send);
        Assert.Null(await post.ReadAsync());
        await again.WriteAsync(TunnelHead("POST"));
        get.Post = again;
        await get.PlayAsync(server.Url("/track/1"));
        Assert.Equal(TestServer.Sectors(0, 20), await get.ReadToByeAsync());
        Assert.Equal((Protocol.Http, "application/x-rtsp-tunnelled"), (accepted.Protocol, accepted.Headers["Content-Type"]));

        await again.WriteAsync("!!!!");
        Assert.Equal(RtspStatus.BadRequest, (await get.ReadResponseAsync()).Status);
        Assert.Null(await get.ReadAsync());

        static string Encode(string text) => Convert.ToBase64String(Encoding.UTF8.GetBytes(text));
    }

    [Fact]
    public async Task Tunnels_pair_only_within_one_address_and_unpaired_ones_are_limited_and_expire()
    {
        await using TestServer server = await TestServer.StartAsync();
        List<ScriptedClient> clients = [];
        for (int count = 0; count < ConversationTable.MaxUnpairedTunnels - 1; count++)
        {
            Assert.Equal(200, await OpenAsync("GET", $"c{count}"));
        }

        Assert.Equal(400, await OpenAsync("GET", "c0"));
        Assert.Equal(404, await OpenAsync("POST", "c0", OtherLoopback));
        Assert.Equal(200, await OpenAsync("GET", "last"));
        Assert.Equal(503, await OpenAsync("GET", "one-too-many"));
        Assert.Null(await server.AdvanceUntilAsync(clients[0].ReadAsync()));
        clients.ForEach(client => client.Dispose());

        async Task<int> OpenAsync(string method, string cookie, IPAddress? from = null)
        {
            clients.Add(await server.ConnectAsync(from: from));
            await clients[^1].WriteAsync(TunnelHead(method, cookie));
            return (int)(await clients[^1].ReadResponseAsync()).Status;
        }
    }

    [Theory]
    [InlineData("127.0.0.1", 0, 1)] // IPPROTO_IP, IP_TOS
    [InlineData("::1", 41, 67)] // IPPROTO_IPV6, IPV6_TCLASS
    public void DSCP_goes_into_the_upper_six_bits(string address, int level, int option)
    {
        Assert.SkipUnless(OperatingSystem.IsLinux(), "Only Linux takes the mark from a program.");
        using var socket = new Socket(IPAddress.Parse(address).AddressFamily, SocketType.Dgram, ProtocolType.Udp);
        byte[] value = new byte[4];

        socket.MarkDscp(46);

        socket.GetRawSocketOption(level, option, value);
        Assert.Equal(0xB8, BitConverter.ToInt32(value));
    }

    private static string TunnelHead(string method, string cookie = "abc") =>
        $"{method} /disc HTTP/1.1\r\nx-sessioncookie: {cookie}\r\n{(method == "POST" ? "Content-Length: 32767\r\n" : "")}\r\n";

    private static async Task<byte[]> ReceiveAsync(Socket socket)
    {
        byte[] datagram = new byte[65536];
        return datagram[..await socket.ReceiveAsync(datagram).WaitAsync(ScriptedClient.Patience)];
    }
}
