using System.Text;
using System.Text.Json;
using CddaSuite.DriveHost;
using CddaSuite.Drives;
using CddaSuite.Simulator;

namespace CddaSuite.Cli.Tests;

/// <summary>The built program, through its real calls into libc, with a simulated drive behind them.</summary>
public sealed class LinuxDriveTests : IDisposable
{
    private readonly Cdda _cdda = new();
    private ShimmedDrives? _shim;

    public void Dispose()
    {
        _shim?.Dispose();
        _cdda.Dispose();
    }

    [Theory]
    [InlineData(false, "Señal")]
    [InlineData(true, null)]
    public async Task Toc_and_rip_are_exact_through_sg_io_and_through_the_cdrom_ioctls(bool refusesSgIo, string? cdTextTitle)
    {
        SimulatedDrive drive = DiscChecks.NewDrive();
        string device = await PlugAsync(drive, refusesSgIo);

        DiscChecks.AssertToc(await _cdda.RunAsync("toc", "-d", device, "--json"), cdTextTitle);
        Assert.Equal(0, drive.Counters.SectorsFromDisc);
        DiscChecks.AssertRip(await _cdda.RunAsync([.. DiscChecks.Rip(device), "--speed", "8", "--eject"]), _cdda.Folder);
        Assert.True(drive is { IsTrayOpen: true, IsLocked: false, Speed: 24 });

        Assert.Contains("is open", (await _cdda.RunAsync("toc", "-d", device, "--json")).Failed(4, "no-disc"));
        (await _cdda.RunAsync("drive", "close", "-d", device)).Succeeded();
        Assert.False(drive.IsTrayOpen);
    }

    [Fact]
    public async Task A_waiting_rip_starts_when_the_tray_is_closed()
    {
        SimulatedDrive drive = DiscChecks.NewDrive();
        string device = await PlugAsync(drive);
        (await _cdda.RunAsync("drive", "eject", "-d", device)).Succeeded();
        using var rip = new RunningCdda(
            _cdda.StartInfo(
                "sh", ["-c", "exec \"$0\" \"$@\" 2>&1", Cdda.Program, .. DiscChecks.Rip(device), "--wait", "--or-demo"]));

        await rip.ReadLineAsync("Waiting for a disc");
        (await _cdda.RunAsync("drive", "close", "-d", device)).Succeeded();

        Assert.Contains("SIMULATED DRIVE", Encoding.UTF8.GetString((await rip.WaitAsync()).Succeeded().Bytes));
    }

    [Fact]
    public async Task Cdparanoia_reads_the_same_audio_from_the_simulator()
    {
        var disc = SimulatedDisc.WithTracks(300, 320);
        string device = await PlugAsync(new SimulatedDrive(disc, new DriveProfile { Offset = 30 }));

        ToolResult read = await Tool.RunAsync(
            _cdda.StartInfo(Tool.Find("cdparanoia"), "-d", device, "-Zr", "-O", "30", "1", "-"));

        Assert.True(disc.Read(disc.Layout.Tracks[0].Sectors).AsSpan().SequenceEqual(read.Succeeded().Bytes));
    }

    [Fact]
    public async Task A_second_program_is_told_that_the_drive_is_busy_but_may_look()
    {
        var asked = new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously);
        string device = await PlugAsync(new Announcing(new SimulatedDrive(null), asked));
        string link = File.CreateSymbolicLink(_cdda.Folder["cdrom"], device).FullName;
        using (RunningCdda first = _cdda.Start("rip", "--wait", "--offline", "-d", device))
        {
            await Task.WhenAny(asked.Task, first.Process.WaitForExitAsync(TestContext.Current.CancellationToken));

            ToolResult second = await _cdda.RunAsync("drive", "eject", "-d", link, "--json");
            JsonElement listed = (await _cdda.RunAsync("drives", "-d", link, "--json")).Succeeded().Json().GetProperty("drives");

            Assert.Contains("in use by another program", second.Failed(1, "busy"));
            Assert.Equal("SIMULATED DRIVE", listed[0].GetProperty("model").GetString());
            Assert.Equal("no-disc", listed[0].GetProperty("media").GetString());
        }

        JsonElement ejected = (await _cdda.RunAsync("drive", "eject", "-d", link, "--json")).Succeeded().Json();
        Assert.Equal("open", ejected.GetProperty("tray").GetString());
    }

    [Fact]
    public async Task Watching_prints_an_event_for_each_change()
    {
        var drive = new SimulatedDrive(null);
        using RunningCdda watch = _cdda.Start("drives", "--watch", "--json", "-d", await PlugAsync(drive));

        Assert.Contains("\"no-disc\"", await watch.ReadLineAsync("\"added\""));
        drive.Insert(DiscChecks.Album);
        Assert.Contains("\"audio\"", await watch.ReadLineAsync("\"changed\""));
        Assert.Equal(130, (await watch.StopAsync()).ExitCode);
    }

    [Fact]
    public async Task A_tray_without_a_motor_is_left_to_the_user()
    {
        var drive = new SimulatedDrive(null, new DriveProfile { TrayMotor = TrayMotor.MissingButClaimsToClose });
        drive.OpenTray();

        Assert.Contains("Push it in", (await _cdda.RunAsync("drive", "close", "-d", await PlugAsync(drive))).Succeeded().Error);
    }

    [Fact]
    public async Task Quirks_in_the_settings_change_the_commands_that_the_trace_shows()
    {
        string device = await PlugAsync(DiscChecks.NewDrive());
        _cdda.WriteSettings(
            "[quirks.\"Simulated Drive\"]\nc2 = 296\nsubchannel = \"formatted\"\nmax_transfer = 8000\nfull-toc = false\n");

        (await _cdda.RunAsync("toc", "--scan", "-d", device, "--json", "--trace", "trace.txt")).Succeeded();

        string trace = File.ReadAllText(_cdda.Folder["trace.txt"]);
        Assert.Contains("BE040000000A000003140200\t7992/7992\tgood", trace);
        Assert.DoesNotContain("\t430202", trace);
        _cdda.WriteSettings("[quirks.other]\nc2 = \"maybe\"\n");
        Assert.Contains("line 2", (await _cdda.RunAsync("toc", "-d", device, "--json")).Failed(2, "usage"));
    }

    [Theory]
    [InlineData("missing", "There is no drive")]
    [InlineData(".", "is not a CD drive")]
    [InlineData("/dev/null", "is not a CD drive")]
    public async Task What_is_no_drive_is_named_as_such(string device, string words)
    {
        Assert.SkipUnless(OperatingSystem.IsLinux(), "These are Linux's names.");

        Assert.Contains(words, (await _cdda.RunAsync("drive", "eject", "-d", device, "--json")).Failed(4, "no-drive"));
    }

    private async Task<string> PlugAsync(IScsiTransport drive, bool refusesSgIo = false)
    {
        _shim = await ShimmedDrives.StartAsync(drive);
        _shim.RefusesSgIo = refusesSgIo;
        _shim.AddTo(_cdda.Variables);
        return _shim.Device();
    }

    private sealed class Announcing(IScsiTransport drive, TaskCompletionSource asked) : IScsiTransport
    {
        public int MaxTransferBytes => drive.MaxTransferBytes;

        public ScsiResult Execute(ReadOnlySpan<byte> cdb, Span<byte> data, TimeSpan timeout)
        {
            asked.TrySetResult();
            return drive.Execute(cdb, data, timeout);
        }

        public void Dispose() => drive.Dispose();
    }
}
