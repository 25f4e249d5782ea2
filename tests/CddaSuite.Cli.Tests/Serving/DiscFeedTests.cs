using System.Threading.Channels;
using CddaSuite.Disc;
using CddaSuite.Drives;
using CddaSuite.Rtsp;
using CddaSuite.Simulator;

namespace CddaSuite.Cli.Tests;

public class DiscFeedTests
{
    [Fact]
    public async Task A_failing_drive_is_waited_for_and_a_failing_cache_is_retried_less_and_less_often()
    {
        using var folder = new TemporaryFolder();
        using var stop = new CancellationTokenSource(TimeSpan.FromMinutes(3));
        var news = Channel.CreateUnbounded<string>();
        var drive = new SimulatedDrive(SimulatedDisc.WithTracks(10)) { IsConnected = false };
        var feed = new DiscFeed(() => CreateSource(drive, folder), text => news.Writer.TryWrite(text), async (source, _) =>
            (await ((DriveSource)source).GetCacheAsync()).Fail(new CddaException(ErrorCodes.FileFailed, "The disk is full.")));
        await using var server = new RtspServer(new() { Port = 0 });

        Assert.Null(await feed.OpenFirstAsync(stop.Token));
        drive.IsConnected = true;
        Task feeding = feed.RunAsync(server, source: null, stop.Token);

        Assert.Equal(
            ["Reading broke off. Trying again in 2 s.", "Reading broke off. Trying again in 4 s."],
            await news.Reader.ReadAllAsync(stop.Token).Where(line => line.Contains("broke off"))
                .Take(2).ToArrayAsync(stop.Token));
        await stop.CancelAsync();
        await Assert.ThrowsAnyAsync<OperationCanceledException>(() => feeding);
    }

    [Fact]
    public async Task An_empty_tray_then_one_disc_after_another_are_served_with_no_restart()
    {
        using var folder = new TemporaryFolder();
        using var stop = new CancellationTokenSource(TimeSpan.FromMinutes(3));
        var news = Channel.CreateUnbounded<string>();
        var drive = new SimulatedDrive(disc: null);
        var feed = new DiscFeed(
            () => CreateSource(drive, folder), text => news.Writer.TryWrite(text), (_, _) => Task.CompletedTask);
        await using var server = new RtspServer(new() { Port = 0 });
        Assert.Null(await feed.OpenFirstAsync(stop.Token));
        server.Start();
        Task feeding = feed.RunAsync(server, source: null, stop.Token);
        Assert.Contains("503", (await CaptureAsync()).Error);

        // Long enough to be playing still when it is taken out.
        SimulatedDisc first = SimulatedDisc.WithTracks(15_000), second = SimulatedDisc.WithTracks(10, 20);
        drive.Insert(first);
        await WaitForAsync("Serving");
        Task<ToolResult> cutShort = CaptureAsync();
        while (!await HasSentAudioAsync())
        {
            await Task.Delay(10, stop.Token);
        }

        drive.OpenTray();
        byte[] heard = (await cutShort).Succeeded().Bytes;
        Assert.Equal(first.Read(new(default, (heard.Length / 2352) + 1))[..heard.Length], heard);

        drive.Insert(second);
        await WaitForAsync("2 tracks");
        Assert.Equal(second.Read(new(default, 30)), (await CaptureAsync()).Succeeded().Bytes);
        await stop.CancelAsync();
        await Assert.ThrowsAnyAsync<OperationCanceledException>(() => feeding);

        async Task<bool> HasSentAudioAsync()
        {
            using ServerState.Turn turn = await server.State.EnterAsync();
            return server.State.Sessions.All.Any(session => session.Playout.Stream.Point.Position > 0);
        }

        async Task WaitForAsync(string text) =>
            await news.Reader.ReadAllAsync(stop.Token).FirstAsync(line => line.Contains(text), stop.Token);

        Task<ToolResult> CaptureAsync() =>
            Tool.RunAsync("ffmpeg", "-nostdin", "-v", "error", "-rtsp_transport", "tcp", "-i", $"rtsp://{server.EndPoint}/disc",
                "-f", "s16le", "-");
    }

    private static DriveSource CreateSource(SimulatedDrive drive, TemporaryFolder folder) => new()
    {
        OpenDrive = (_, options) => drive.Open(options),
        Offset = drive.Profile.Offset,
        ReadPolicy = ReadPolicy.RealTime,
        KnownDrives = KnownDrives.None,
        SpoolFolder = folder.Path,
    };
}
