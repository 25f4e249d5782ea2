using CddaSuite.Disc;
using CddaSuite.Pipeline;
using CddaSuite.Simulator;
using Microsoft.Extensions.Time.Testing;
using static CddaSuite.Drives.Tests.Rig;

namespace CddaSuite.Drives.Tests;

public class ControlTests
{
    private static readonly SimulatedDisc Album = SimulatedDisc.WithTracks(600, 600);

    private static CancellationToken Token => TestContext.Current.CancellationToken;

    [Fact]
    public void Each_state_of_tray_and_disc_is_named()
    {
        var rig = new Rig(null, new() { SpinUpCommands = 1 });
        List<MediaState> states = [rig.Drive.GetMediaState()];
        rig.Hardware.OpenTray();
        states.Add(rig.Drive.GetMediaState());
        foreach (SimulatedDisc disc in new[] { Album, DiscOf(Data(1, 0, 500)), Album with { IsBlank = true } })
        {
            rig.Hardware.Insert(disc);
            states.AddRange(rig.Drive.GetMediaState(), rig.Drive.GetMediaState());
        }

        Assert.Equal("NoDisc TrayOpen Loading Audio Loading NoAudio Loading NoAudio", string.Join(' ', states));
    }

    [Fact]
    public void An_open_tray_is_found_by_its_event_when_the_sense_does_not_say()
    {
        var hardware = new SimulatedDrive(null);
        using CdDrive drive =
            new Tampering(hardware, (_, _, result) => result.Sense.IsNoMedium ? ScsiResult.Check(Sense.NoMedium) : result).Open();

        Assert.Contains("no disc", Assert.Throws<CddaException>(() => drive.WaitUntilReady(Token)).Message);
        hardware.OpenTray();
        Assert.Contains("is open", Assert.Throws<CddaException>(() => drive.WaitUntilReady(Token)).Message);
    }

    [Fact]
    public void Spin_up_is_waited_for_but_not_for_ever()
    {
        var slow = new Rig(null, new() { SpinUpCommands = 4 });
        var stuck = new Rig(
            Album, new() { SpinUpCommands = int.MaxValue }, new() { SpinUpTimeout = TimeSpan.FromMilliseconds(20) });
        slow.Hardware.Insert(Album);

        slow.Drive.WaitUntilReady(Token);

        Assert.Equal(MediaState.Audio, slow.Drive.GetMediaState());
        Assert.Contains("spinning up", Assert.Throws<CddaException>(() => stuck.Drive.WaitUntilReady(Token)).Message);
    }

    [Fact]
    public void Waiting_for_a_disc_ends_with_one_or_on_cancellation()
    {
        using var cancel = new CancellationTokenSource();
        Rig fed = new(null, options: new() { WaitForDisc = true }), starved = new(null, options: new() { WaitForDisc = true });
        fed.Drive.Warning += _ => fed.Hardware.Insert(Album);
        starved.Drive.Warning += _ => cancel.Cancel();

        fed.Drive.WaitUntilReady(Token);

        Assert.Equal(2, fed.Drive.ReadToc().Tracks.Count);
        Assert.Throws<OperationCanceledException>(() => starved.Drive.WaitUntilReady(cancel.Token));
    }

    [Theory]
    [InlineData("Works", true)]
    [InlineData("Missing", false)]
    [InlineData("MissingButClaimsToClose", false)]
    public void A_tray_that_stays_out_is_no_error(string motor, bool closes)
    {
        var rig = new Rig(Album, new() { TrayMotor = Enum.Parse<TrayMotor>(motor) });
        rig.Drive.LockTray(true);

        rig.Drive.Eject();

        Assert.True(rig.Hardware.IsTrayOpen);
        Assert.Equal((closes, closes), (rig.Drive.CloseTray(), !rig.Hardware.IsTrayOpen));
    }

    [Fact]
    public void The_users_speed_is_a_ceiling_and_disposal_gives_back_speed_and_tray()
    {
        var rig = new Rig(Album, options: new() { Speed = 8 });
        rig.Drive.LockTray(true);
        rig.Read(0, 1);
        List<int> speeds = [rig.Hardware.Speed];
        foreach (int? asked in new int?[] { 4, 16, null })
        {
            rig.Drive.SetSpeed(asked);
            speeds.Add(rig.Hardware.Speed);
        }

        rig.Drive.Dispose();

        Assert.Equal([8, 4, 8, 8], speeds);
        Assert.True(rig.Hardware is { Speed: 24, IsLocked: false });
    }

    [Theory]
    [InlineData("opened")]
    [InlineData("swapped for one of the same layout")]
    [InlineData("swapped, then reset")]
    [InlineData("swapped, and another program took the news")]
    public void Audio_of_another_disc_is_never_delivered(string how)
    {
        var time = new FakeTimeProvider();
        var rig = new Rig(Album, options: new() { Time = time });
        rig.Drive.ReadToc();
        rig.AssertReadsTrue(0, 30);

        rig.Hardware.Insert(how.Contains(',') ? SimulatedDisc.WithTracks(700, 600) : Album with { Seed = 2 });
        (how switch
        {
            "opened" => rig.Hardware.OpenTray,
            "swapped, then reset" => rig.Hardware.Reset,
            "swapped, and another program took the news" => () =>
            {
                rig.Hardware.Open().GetMediaState();
                time.Advance(TimeSpan.FromSeconds(5));
            }
            ,
            _ => (Action?)null,
        })?.Invoke();

        Assert.Equal(ErrorCodes.NoDisc, Assert.Throws<CddaException>(() => rig.Read(30, 10)).Code);
        Assert.False(rig.Drive.HoldsSameDisc());
    }

    [Fact]
    public void A_disc_announced_anew_after_a_time_out_is_known_by_its_table()
    {
        Queue<ScsiResult> planned = [];
        using CdDrive drive = new Tampering(
            new SimulatedDrive(Album), (_, _, result) => planned.TryDequeue(out ScsiResult next) ? next : result).Open();
        var batch = new SectorBatch();
        drive.ReadToc();
        drive.ReadAudio(Sectors(0, 10), batch);
        planned = new([new(ScsiOutcome.TimedOut), ScsiResult.Check(Sense.Reset), ScsiResult.Check(Sense.MediumChanged)]);

        Assert.Equal(ReadStatus.Unreadable, drive.ReadAudio(Sectors(10, 10), batch));
        Assert.Equal(ReadStatus.Ok, drive.ReadAudio(Sectors(10, 10), batch));
    }

    [Fact]
    public void A_drive_that_drops_off_the_bus_is_no_disc_error()
    {
        var rig = new Rig(Album, new() { DisconnectsAfterSectors = 100 });
        rig.Drive.LockTray(true);

        var error = Assert.Throws<CddaException>(() => rig.ReadAll(Sectors(0, 600)));

        Assert.Equal(ErrorCodes.DriveFailed, error.Code);
        Assert.Contains("powered hub", error.Message);
        rig.Drive.Dispose();
    }

    [Fact]
    public void Capabilities_are_read_from_the_mode_page() => Assert.Equal(
        new DriveCapabilities { C2 = false, AccurateStream = false, BufferBytes = 2 << 20, MaxSpeed = 48 },
        DriveCapabilities.ParseModePage(
            Convert.FromHexString("0024000000000008" + "0000000000000800" + "2A123F007165290321130100080021130000")));

    [Fact]
    public void The_trace_holds_each_command_with_its_result_and_keeps_earlier_runs()
    {
        using var folder = new TemporaryFolder();
        for (int run = 0; run < 2; run++)
        {
            var rig = new Rig(Album, options: new() { TraceFile = folder["trace.txt"] });
            rig.Drive.ReadToc();
            rig.Read(1200, 1);
            rig.Drive.Dispose();
        }

        string[] lines = File.ReadAllLines(folder["trace.txt"]);
        Assert.Equal(2, lines.Count(line => line.StartsWith("# cdda trace 1;", StringComparison.Ordinal)));
        Assert.Contains(lines, line => line.EndsWith("0010AA00000004B0", StringComparison.Ordinal));
        Assert.Matches(@"^sim\t[\d.]+\t[\d.]+\tReadCd\tBE04000004B0000001120100\t0/2742\t.*\(sense 5/21/00\)", lines[^1]);
        Assert.Equal(ErrorCodes.FileFailed,
            Assert.Throws<CddaException>(() => new Rig(Album, options: new() { TraceFile = folder.Path })).Code);
    }
}
