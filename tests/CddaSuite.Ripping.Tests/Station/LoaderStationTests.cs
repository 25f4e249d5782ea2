using System.Text.Json;
using CddaSuite.Audio;
using CddaSuite.Disc;
using CddaSuite.Drives;
using CddaSuite.Simulator;

namespace CddaSuite.Ripping.Tests;

public class LoaderStationTests
{
    [Theory]
    [InlineData("generic", 2)]
    [InlineData("aleratec", 3)]
    public async Task Twenty_discs_end_in_the_right_bins_with_the_right_reports(string kind, int driveCount)
    {
        SimulatedDisc[] stack = [.. Enumerable.Range(1, 20).Select(number => StationBench.Disc(number))];
        SimulatedDisc scratched = stack[3] = stack[3] with { Damage = [new Damage(DamageKind.Unreadable, 400, 3)] };
        SimulatedDisc data = stack[6] = StationBench.DataDisc();
        stack[9] = StationBench.Disc(2);
        using var bench = new StationBench(driveCount);
        using var robot = new SimulatedRobot(kind, bench.Drives, stack) { JamsOn = stack[12] };

        StationSummary stopped = await bench.RunAsync(robot.Connect());

        Assert.Equal(LoaderErrors.Code, stopped.Failure?.Code);
        Assert.Contains("may have jammed", stopped.Failure!.Message);
        Assert.True(bench.Drives.Single(drive => ReferenceEquals(drive.Disc, stack[12])).IsTrayOpen);

        (robot.JamsOn, robot.IsJammed) = (null, false);
        StationSummary summary = await bench.RunAsync(robot.Connect());

        Assert.Null(summary.Failure);
        Assert.Empty(robot.Accidents);
        Assert.Equal(2, robot.Rejected.Count);
        Assert.Equal(
            stack.Where(disc => disc != scratched && disc != data).Select(disc => disc.Seed).Order(),
            robot.Accepted.Select(disc => disc.Seed).Order());
        Assert.Equal(
            [(DiscStatus.Ripped, 17), (DiscStatus.Skipped, 1), (DiscStatus.Doubtful, 1), (DiscStatus.NoAudio, 1)],
            summary.Counts.OrderBy(count => count.Key).Select(count => (count.Key, count.Value)));
        Assert.Equal(
            [(DiscStatus.Doubtful, scratched), (DiscStatus.NoAudio, data)],
            summary.Attention.OrderBy(disc => disc.Status)
                .Select(disc => (disc.Status, robot.Rejected[disc.RejectNumber!.Value - 1])));
        foreach (SimulatedDisc disc in stack.Where(disc => disc != data))
        {
            DiscOutcome outcome = bench.Outcomes.First(each => each.DiscId == new DiscIds(disc.Layout).MusicBrainz);
            JsonElement[] tracks =
                [.. JsonElement.Parse(File.ReadAllBytes(outcome.Report!)).GetProperty("tracks").EnumerateArray()];
            Assert.Equal($"Album {disc.Seed}", outcome.Title);
            Assert.Equal(
                ["consistent", disc == scratched ? "suspect" : "consistent"],
                tracks.Select(track => track.GetProperty("verdict").GetString()));
            Assert.Equal(
                disc.Read(disc.Layout.Tracks[0].Sectors), Decode(Directory.GetFiles(outcome.Folder!, "01*.flac").Single()));
        }

        Assert.DoesNotContain(bench.Output.Files(), file => file.StartsWith(".cdda-station", StringComparison.Ordinal));
    }

    [Theory]
    [InlineData("generic", "I", "", "did not answer")]
    [InlineData("generic", "A", "\x15", "refused the command 'A'")]
    [InlineData("generic", "A", "X", "the disc is still in drive0")]
    [InlineData("generic", "I", "X", "could not lift the disc")]
    [InlineData("aleratec", "C03", "T03D1\n", "did not answer")]
    [InlineData("aleratec", "C03", "S04C03E00\n", "a disc went missing")]
    [InlineData("aleratec", "C04", "S01C01E00I11111000O11111111\n", "refused the command 'C04D01N0002'")]
    [InlineData("aleratec", "C08D9n2", "PARAM02D1\n", "needs its calibration")]
    public async Task Silence_a_refusal_or_a_false_claim_stops_the_arm(string kind, string command, string answer, string message)
    {
        using var bench = new StationBench(1);
        using var robot = new SimulatedRobot(kind, bench.Drives, [StationBench.Disc(1), StationBench.Disc(2)])
        {
            Interference = sent => sent.StartsWith(command, StringComparison.Ordinal) ? answer : null,
        };

        StationSummary summary = await bench.RunAsync(
            robot.Connect() + (message.StartsWith("did not", StringComparison.Ordinal) ? ",timeout=3" : ""));

        Assert.Contains(message, summary.Failure?.Message);
        Assert.Empty(robot.Accidents);
        Assert.NotEmpty(robot.Input);
    }

    [Fact]
    public async Task The_arm_stays_still_while_a_tray_cannot_be_closed()
    {
        using var bench = new StationBench(
            2, index => new DriveProfile { TrayMotor = index == 1 ? TrayMotor.MissingButClaimsToClose : TrayMotor.Works });
        using var robot = new SimulatedRobot("generic", bench.Drives, [StationBench.Disc(1)]);
        bench.Drives[1].OpenTray();

        StationSummary summary = await bench.RunAsync(robot.Connect());

        Assert.Contains("the tray of drive1 did not close", summary.Failure?.Message);
        Assert.Empty(robot.Commands);
    }

    [Fact]
    public void The_arm_stays_still_when_another_tray_has_been_opened_by_hand()
    {
        using var bench = new StationBench(2);
        using var robot = new SimulatedRobot("generic", bench.Drives, [StationBench.Disc(1)]);
        using IDiscLoader loader = LoaderSettings.Open(robot.Connect(), 2);
        DriveTray[] trays = [.. bench.Options.Drives.Select(drive => drive.Tray!)];
        var arm = new Autoloader(loader, trays);
        arm.Start();
        bench.Drives[1].OpenTray();

        Assert.Contains(
            "drive1 is out, in the arm's way",
            Assert.Throws<CddaException>(() => arm.Load(trays[0], CancellationToken.None)).Message);
        Assert.Throws<CddaException>(() => arm.Load(trays[1], CancellationToken.None));
        Assert.Equal(["C"], robot.Commands);
    }

    [Fact]
    public async Task A_drive_that_dies_with_its_tray_in_stops_no_other()
    {
        using var bench = new StationBench(2, index => new DriveProfile { DisconnectsAfterSectors = index == 0 ? 100 : null });
        using var robot = new SimulatedRobot(
            "aleratec", bench.Drives, Enumerable.Range(2, 3).Select(number => StationBench.Disc(number)));
        bench.Drives[0].Insert(StationBench.Disc(1));

        StationSummary summary = await bench.RunAsync(robot.Connect());

        Assert.Null(summary.Failure);
        Assert.Equal(["drive0"], summary.DriveProblems.Keys);
        Assert.Equal(
            (3, "Album 1", null), (robot.Accepted.Count, summary.Attention.Single().Title, summary.Attention.Single().Bin));
    }

    [Fact]
    public async Task A_drive_that_reads_nothing_is_not_fed_the_whole_stack()
    {
        using var bench = new StationBench(1, _ => new DriveProfile { SpinUpCommands = int.MaxValue });
        using var robot = new SimulatedRobot(
            "generic", bench.Drives, Enumerable.Range(1, 9).Select(number => StationBench.Disc(number)));

        StationSummary summary = await bench.RunAsync(robot.Connect() + ",lift=yes");

        Assert.Contains("3 in a row failed", summary.Failure?.Message);
        Assert.Equal((3, 6), (robot.Rejected.Count, robot.Input.Count));
    }

    [Fact]
    public async Task A_calibration_is_sent_only_to_a_robot_that_asks_for_it()
    {
        using var bench = new StationBench(1);
        using var robot =
            new SimulatedRobot("aleratec", bench.Drives, []) { Interference = sent => sent == "C08D9n2" ? "PARAM02D1\n" : null };
        File.WriteAllText(bench.Output["cal.txt"], "\uFEFF# mine\r\nc09d21n575\r\n\r\nC09D10N-125 # arm\r\n");

        await bench.RunAsync($"{robot.Connect()},calibration={bench.Output["cal.txt"]}");
        robot.Interference = null;
        await bench.RunAsync($"{robot.Connect()},calibration={bench.Output["cal.txt"]}");

        Assert.Equal(["C01D00", "c09d21n575", "c09d10n-125", "C01D03"], robot.Commands[3..7]);
        Assert.Single(robot.Commands, "C01D00");
    }

    [Fact]
    public void A_command_loader_is_told_what_to_do_and_is_judged_by_its_status()
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "Needs a POSIX shell.");
        using var folder = new TemporaryFolder();
        File.WriteAllText(folder["arm"], $"echo \"$1 $CDDA_DISC_DRIVE $CDDA_DISC_DEVICE\" >> {folder["log"]}\n"
            + "case $1 in load) exit 4;; reject) echo stuck >&2; exit 1;; esac");
        using IDiscLoader loader = LoaderSettings.Open($"command:sh {folder["arm"]}", 2);
        var bay = new LoaderBay(2, "a $(drive)");

        Assert.False(loader.Load(bay));
        Assert.True(loader.Unload(bay, LoaderBin.Accept));
        Assert.Contains(
            "ended with status 1 (stuck)", Assert.Throws<CddaException>(() => loader.Unload(bay, LoaderBin.Reject)).Message);
        Assert.Equal(["load 2 a $(drive)", "accept 2 a $(drive)", "reject 2 a $(drive)"], File.ReadAllLines(folder["log"]));
    }

    [Theory]
    [InlineData("kodak:port", 1, "write generic:PORT")]
    [InlineData("generic:", 1, "write generic:PORT")]
    [InlineData("generic:port,speed=1", 1, "no setting 'speed', only version, lift, baud, timeout")]
    [InlineData("generic:port,baud=fast", 1, "baud must be a number")]
    [InlineData("aleratec:port,reject=5", 1, "reject must be a number from 1 to 3")]
    [InlineData("aleratec:port,accept=1", 1, "back into the input bin")]
    [InlineData("aleratec:port", 4, "3 drives at most")]
    public void A_wrong_loader_is_named_before_any_port_is_opened(string text, int drives, string message) =>
        Assert.Contains(message, Assert.Throws<CddaException>(() => LoaderSettings.Open(text, drives)).Message);

    private static byte[] Decode(string path)
    {
        using AudioFileReader reader = AudioFileReader.Open(path);
        byte[] audio = new byte[reader.SampleCount * CdAudio.BytesPerSample];
        reader.Read(0, audio);
        return audio;
    }
}
