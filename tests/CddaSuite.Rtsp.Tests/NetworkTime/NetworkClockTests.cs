using System.Globalization;
using System.Net;
using System.Net.Sockets;
using CddaSuite.Disc;
using CddaSuite.Pipeline;

namespace CddaSuite.Rtsp.Tests;

public class NetworkClockTests
{
    private static readonly IPEndPoint AnyPort = new(IPAddress.Loopback, 0);
    private static readonly TimeSpan Patience = TimeSpan.FromMinutes(2);

    // These tests tell one clock from another, hours away. Precision is tested in simulated time, where load cannot blur it.
    private static readonly TimeSpan Slack = TimeSpan.FromSeconds(2);

    private static CancellationToken Token => TestContext.Current.CancellationToken;

    [Fact]
    public async Task The_provider_echoes_the_first_half_and_ignores_what_is_no_request()
    {
        using var provider = NetworkTimeProvider.Start(new StoppedClock(), AnyPort);
        using var client = new UdpClient(AnyPort);
        client.Connect(provider.LocalEndPoint);

        foreach (string hex in (string[])["01", "0102030405060708FFFFFFFFFFFFFFFF00", "0102030405060708000000003B9ACA00"])
        {
            client.Send(Convert.FromHexString(hex));
        }

        client.Send(Convert.FromHexString("1112131415161718FFFFFFFFFFFFFFFF"));

        Assert.Equal("1112131415161718000000003B9ACA00", Convert.ToHexString((await client.ReceiveAsync(Token)).Buffer));
    }

    [Fact]
    public async Task GStreamer_follows_our_provider()
    {
        var clock = new ShiftedClock(TimeSpan.FromHours(5));
        using var provider = NetworkTimeProvider.Start(clock, AnyPort);
        TimeSpan before = clock.Now;

        ToolResult result = (await GstPeer.RunAsync("follow", $"{provider.LocalEndPoint.Port}")).Succeeded();

        Assert.InRange(
            new TimeSpan(long.Parse(result.Output, CultureInfo.InvariantCulture) / 100), before - Slack, clock.Now + Slack);
    }

    [Fact]
    public async Task Our_clock_follows_GStreamers_provider()
    {
        using GstPeer provider = await GstPeer.StartAsync("provide");

        using NetworkClock clock = await NetworkClock.ConnectAsync(new(IPAddress.Loopback, provider.Port), Patience, Token);

        AssertFollows(new ShiftedClock(TimeSpan.FromHours(1)), () => clock.Now);
    }

    [Fact]
    public async Task The_clock_runs_on_when_its_provider_goes_and_never_runs_back_when_it_returns_earlier()
    {
        var time = new ShiftedClock(TimeSpan.FromHours(5));
        using var provider = NetworkTimeProvider.Start(time, AnyPort);
        using NetworkClock clock = await NetworkClock.ConnectAsync(provider.LocalEndPoint, Patience, Token);

        time.Shift = TimeSpan.FromHours(2);
        while (clock.FromProvider(TimeSpan.Zero) < TimeSpan.FromHours(1))
        {
            await Task.Delay(20, Token);
        }

        provider.Dispose();
        while (clock.IsReachable)
        {
            await Task.Delay(20, Token);
        }

        AssertFollows(new ShiftedClock(TimeSpan.FromHours(5)), () => clock.Now);
        AssertFollows(time, () => clock.Now - clock.FromProvider(TimeSpan.Zero));
    }

    [Fact]
    public async Task A_provider_may_answer_from_another_of_its_addresses()
    {
        using UdpClient asked = new(AnyPort), answering = new(new IPEndPoint(IPAddress.Parse("127.0.0.2"), 0));
        var time = new ShiftedClock(TimeSpan.FromHours(5));
        _ = Task.Run(AnswerAsync, Token);

        using NetworkClock clock = await NetworkClock.ConnectAsync((IPEndPoint)asked.Client.LocalEndPoint!, Patience, Token);

        AssertFollows(time, () => clock.Now);

        async Task AnswerAsync()
        {
            while (await asked.ReceiveAsync(Token) is var request && NetworkTimePacket.Read(request.Buffer) is { } packet)
            {
                answering.Send(packet.AnsweredAt(time.Now).Write(request.Buffer), request.RemoteEndPoint);
            }
        }
    }

    [Fact]
    public async Task A_silent_provider_and_a_taken_port_are_named()
    {
        using var silent = new UdpClient(AnyPort);
        var address = (IPEndPoint)silent.Client.LocalEndPoint!;

        var error = await Assert.ThrowsAsync<CddaException>(
            () => NetworkClock.ConnectAsync(address, TimeSpan.FromMilliseconds(50), Token));

        Assert.Contains($"{address} does not answer", error.Message);
        Assert.Equal(
            ErrorCodes.Busy, Assert.Throws<CddaException>(() => NetworkTimeProvider.Start(new StoppedClock(), address)).Code);
    }

    private static void AssertFollows(PipelineClock truth, Func<TimeSpan> read)
    {
        (TimeSpan before, TimeSpan reading) = (truth.Now, read());
        Assert.InRange(reading, before - Slack, truth.Now + Slack);
    }

    private sealed class StoppedClock : PipelineClock
    {
        public override TimeSpan Now => TimeSpan.FromSeconds(1);
    }

    private sealed class ShiftedClock(TimeSpan shift) : PipelineClock
    {
        public TimeSpan Shift { get; set; } = shift;

        public override TimeSpan Now => SystemClock.Default.Now + Shift;
    }
}
