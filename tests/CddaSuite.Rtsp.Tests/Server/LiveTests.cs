using System.Buffers.Binary;
using System.Net.Sockets;

namespace CddaSuite.Rtsp.Tests;

public class LiveTests
{
    [Fact]
    public async Task It_starts_again_even_if_nobody_stayed_for_the_goodbye()
    {
        await using TestServer server = await TestServer.StartAsync(source: new NoiseSource(1));
        using ScriptedClient first = await server.ConnectAsync(), second = await server.ConnectAsync();
        server.Clock.Hold();
        await first.PlayAsync("/live");
        await first.ReadUntilAsync(() => first.Packets.Count == 2);
        await first.DoAsync("TEARDOWN", "/live");

        await second.PlayAsync("/live");
        server.Clock.Run();

        Assert.Equal(TestServer.Sectors(0, 1), await second.ReadToByeAsync());
    }

    [Fact]
    public async Task Rooms_get_the_same_packets_and_the_same_instant_for_each_sample()
    {
        await using TestServer server = await TestServer.StartAsync();
        using ScriptedClient early = await server.ConnectAsync(), late = await server.ConnectAsync("2.0");
        server.Clock.Hold();
        TimeSpan began = server.Clock.Now;
        await early.PlayAsync(server.Url("/live"), "Range: npt=0.000-");
        await server.StepAsync(early, tenthsOfSecond: 4);

        RtspResponse joined = await late.PlayAsync(server.Url("/live"), "Range: npt=0.000-");
        server.Clock.Run(speed: 5);

        Assert.Equal(TestServer.Sectors(0, 75), await early.ReadToByeAsync());
        await late.ReadToByeAsync();
        Assert.InRange(late.Packets.Count, 1, early.Packets.Count - 52);
        Assert.Equal(
            early.Packets[^late.Packets.Count..].Select(packet => packet.Bytes), late.Packets.Select(packet => packet.Bytes));
        Assert.EndsWith($"seq={late.Packets[0].Sequence};rtptime={late.Packets[0].Timestamp}", joined.Headers["RTP-Info"]);
        Assert.True(late.Reports.Count >= 2);
        Assert.All(early.Reports.Concat(late.Reports).Select(contents => contents.Report!.Value), report =>
            Assert.Equal((report.RtpTime - early.Packets[0].Timestamp) / 44_100.0, (report.Time - began).TotalSeconds, 1e-6));
    }

    [Fact]
    public async Task Setting_the_track_moves_every_room_with_no_break_in_RTP_time()
    {
        await using TestServer server = await TestServer.StartAsync(source: new NoiseSource(3000, 20));
        using ScriptedClient one = await server.ConnectAsync(), two =
            await server.ConnectAsync(), remote = await server.ConnectAsync();
        await one.PlayAsync(server.Url("/live"));
        await two.PlayAsync(server.Url("/live"));
        await two.ReadUntilAsync(() => two.Packets.Count > 0);

        await remote.DoAsync("SET_PARAMETER", server.Url("/live"), body: "track: 2\r\n");

        foreach (ScriptedClient room in new[] { one, two })
        {
            Assert.Equal(TestServer.Sectors(3000, 20), (await room.ReadToByeAsync())[^(20 * 2352)..]);
            Packet.AssertUnbroken(room.Packets);
        }

        // Once the disc has run out, the next listener starts it again.
        await remote.PlayAsync(server.Url("/live"));
        await remote.ReadUntilAsync(() => remote.Packets.Count > 0);
        Assert.Equal(NoiseSource.Audio(0, 336), remote.Audio);
    }

    [Fact]
    public async Task Silence_keeps_the_timeline_while_the_drive_seeks()
    {
        var source = new SlowSource(waitsAtSector: 3000, 3000, 20);
        await using TestServer server = await TestServer.StartAsync(source: source);
        using ScriptedClient room = await server.ConnectAsync();
        await room.PlayAsync(server.Url("/live"));
        await room.ReadUntilAsync(() => room.Packets.Count > 0);

        await room.DoAsync("SET_PARAMETER", server.Url("/live"), body: "track: 2");
        await room.ReadUntilAsync(() => room.Packets[^1].Bytes[12..].All(value => value == 0));
        source.Arrived.SetResult();

        Assert.Equal([0, 0, 0, 0, .. TestServer.Sectors(3000, 20)], (await room.ReadToByeAsync())[^((20 * 2352) + 4)..]);
        Packet.AssertUnbroken(room.Packets);
    }

    [Fact]
    public async Task The_description_names_a_port_that_tells_the_clock_of_the_reports()
    {
        await using TestServer server = await TestServer.StartAsync(new() { ClockPort = 0 });
        using ScriptedClient client = await server.ConnectAsync();
        using var udp = new UdpClient();
        server.Clock.Hold();
        long nanoseconds = server.Clock.Now.Ticks * 100;

        string[] sdp = (await client.DoAsync("DESCRIBE", server.Url("/live"))).BodyText.Split("\r\n");
        await udp.SendAsync(new byte[16], server.Server.ClockEndPoint, TestContext.Current.CancellationToken);
        UdpReceiveResult answer = await udp.ReceiveAsync(TestContext.Current.CancellationToken);

        Assert.Contains($"a=x-gst-clock:GstNetTimeProvider GstSystemClock {server.Server.ClockEndPoint} {nanoseconds}", sdp);
        Assert.Contains("a=range:npt=now-", sdp);
        Assert.Equal(nanoseconds, BinaryPrimitives.ReadInt64BigEndian(answer.Buffer.AsSpan(8)));
    }

    [Fact]
    public async Task Rtspsrc_takes_the_advertised_clock_for_its_pipeline()
    {
        await using TestServer server = await TestServer.StartAsync(new() { ClockPort = 0, ByeDelay = TimeSpan.FromSeconds(1) });

        ToolResult result =
            await Tool.RunAsync("gst-launch-1.0", "rtspsrc", $"location={server.Url("/live")}", "protocols=tcp", "!", "fakesink");

        Assert.Contains("GstRTSPClock", result.Output);
    }

    private sealed class SlowSource(int waitsAtSector, params int[] lengths) : NoiseSource(lengths)
    {
        public TaskCompletionSource Arrived { get; } = new(TaskCreationOptions.RunContinuationsAsynchronously);

        protected override async ValueTask<int> ReadSectorsAsync(
            Disc.SectorAddress start, Memory<byte> destination, CancellationToken cancellationToken)
        {
            await (start.Lba == waitsAtSector ? Arrived.Task.WaitAsync(cancellationToken) : Task.CompletedTask);
            return await base.ReadSectorsAsync(start, destination, cancellationToken);
        }
    }
}
