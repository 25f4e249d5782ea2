using CddaSuite.Disc;
using CddaSuite.Pipeline;
using CddaSuite.Simulator;
using Microsoft.Extensions.Time.Testing;

namespace CddaSuite.Drives.Tests;

public class DiscoveryTests
{
    [Theory]
    [InlineData("NoDisc", "0")] // The only drive then says for itself what it lacks.
    [InlineData("NoAudio Audio Loading", "1")]
    [InlineData("TrayOpen Loading", "1")]
    [InlineData("", ErrorCodes.NoDrive)]
    [InlineData("NoDisc NoAudio", ErrorCodes.NoDisc)]
    [InlineData("NoDisc Unknown", ErrorCodes.PermissionDenied)]
    [InlineData("Audio Audio", ErrorCodes.Usage)]
    public void The_default_is_the_one_drive_with_an_audio_disc(string drives, string expected)
    {
        Dictionary<string, MediaState> media = drives.Split(' ', StringSplitOptions.RemoveEmptyEntries).Index()
            .ToDictionary(drive => $"{drive.Index}", drive => Enum.Parse<MediaState>(drive.Item));
        DriveStatus Inspect(string device) =>
            new(device, null, media[device], media[device] == MediaState.Unknown ? OpenErrors.Denied(device, "") : null);
        string? chosen = null;

        Exception? error = Record.Exception(() => chosen = DriveDiscovery.Choose([.. media.Keys], Inspect));

        Assert.Equal(expected, chosen ?? Assert.IsType<CddaException>(error).Code);
    }

    [Fact]
    public async Task Waiting_takes_the_first_drive_to_be_given_an_audio_disc()
    {
        Dictionary<string, SimulatedDrive> drives = new() { ["a"] = new(null), ["b"] = new(null) };
        string Find() => DriveDiscovery.Choose([.. drives.Keys], name => DriveDiscovery.Inspect(name, () => drives[name]));

        Assert.Equal("b", await DriveDiscovery.WaitAsync(
            Find, _ => drives["b"].Insert(SimulatedDisc.WithTracks(300)), TestContext.Current.CancellationToken));
    }

    [Fact]
    public async Task The_monitor_posts_each_change_once()
    {
        CancellationToken token = TestContext.Current.CancellationToken;
        var time = new FakeTimeProvider();
        var hardware = new SimulatedDrive(null);
        await using var monitor = new DriveMonitor(
            () => hardware.IsConnected ? [DriveDiscovery.Inspect("sim", () => hardware).Info] : [], time);
        await monitor.SetStateAsync(State.Playing, token);
        ValueTask<Message> NextAsync() =>
            monitor.Bus.ReadAllAsync(token).FirstAsync(news => news is not StateChangedMessage, token);

        Assert.Equal("CDDA SIMULATED DRIVE", Assert.IsType<DeviceAddedMessage>(await NextAsync()).Device.Name);
        hardware.Insert(SimulatedDisc.WithTracks(300));
        time.Advance(DriveMonitor.PollInterval);
        Assert.Equal(MediaState.Audio, Assert.IsType<DeviceChangedMessage>(await NextAsync()).Device.Media);
        hardware.IsConnected = false;
        time.Advance(DriveMonitor.PollInterval);
        Assert.IsType<DeviceRemovedMessage>(await NextAsync());
        Assert.Empty(monitor.Devices);
    }
}
