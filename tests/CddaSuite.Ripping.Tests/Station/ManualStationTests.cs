using CddaSuite.Disc;
using CddaSuite.Pipeline;
using CddaSuite.Simulator;

namespace CddaSuite.Ripping.Tests;

public class ManualStationTests
{
    private static CancellationToken Cancellation => TestContext.Current.CancellationToken;

    [Fact]
    public async Task Each_disc_is_ripped_and_ejected_and_a_cleaned_one_leaves_the_list()
    {
        using var bench = new StationBench(1);
        using var stop = CancellationTokenSource.CreateLinkedTokenSource(Cancellation);
        SimulatedDisc dirty = StationBench.Disc(2) with { Damage = [new Damage(DamageKind.Unreadable, 100, 2)] };
        Queue<SimulatedDisc> pile = new(
            [StationBench.Disc(1), dirty, StationBench.DataDisc(), StationBench.Disc(1), StationBench.Disc(2)]);
        bench.Drives[0].OpenTray();
        bench.OnEvent = news =>
        {
            if (news is ActivityEvent { Activity: DriveActivity.Waiting } && bench.Drives[0].IsTrayOpen)
            {
                (pile.TryDequeue(out SimulatedDisc? next) ? () => bench.Drives[0].Insert(next) : (Action)stop.Cancel)();
            }
        };

        StationSummary summary = await bench.RunAsync(bench.Options, stop.Token);

        Assert.Equal(
            [DiscStatus.Ripped, DiscStatus.Doubtful, DiscStatus.NoAudio, DiscStatus.Skipped, DiscStatus.Ripped],
            bench.Outcomes.Select(outcome => outcome.Status));
        Assert.Equal(DiscStatus.NoAudio, summary.Attention.Single().Status);
    }

    [Fact]
    public async Task Four_drives_read_at_the_same_time()
    {
        using var bench = new StationBench(4);
        using var allReading = new CountdownEvent(4);
        StationOptions options = bench.Options;
        StationDrive Gated(StationDrive drive, int index) => drive with
        {
            CreateSource = () =>
            {
                // No drive gets past its first sector until all have asked for theirs.
                var arrived = new Lazy<bool>(allReading.Signal);
                SimulatedDisc disc = StationBench.Disc(index + 1);
                bench.Drives[index].Insert(disc with
                {
                    Audio = (sample, audio) =>
                    {
                        Assert.True(arrived.Value || allReading.Wait(TimeSpan.FromMinutes(2)));
                        disc.Read(sample, audio);
                    },
                });
                return drive.CreateSource();
            },
        };
        Array.ForEach(bench.Drives, drive => drive.Insert(StationBench.Disc(9)));

        StationSummary summary = await bench.RunAsync(
            options with { Drives = [.. options.Drives.Select(Gated)], IdleLimit = TimeSpan.Zero }, Cancellation);

        Assert.Equal(4, summary.Counts[DiscStatus.Ripped]);
    }

    [Fact]
    public async Task Another_disc_with_the_same_id_is_not_taken_for_one_already_ripped()
    {
        using var bench = new StationBench(1);
        foreach (int seed in (int[])[1, 2, 1])
        {
            bench.Drives[0].Insert(StationBench.Disc(1) with { Seed = seed });
            await bench.RunAsync(bench.Options with { IdleLimit = TimeSpan.Zero }, Cancellation);
        }

        Assert.Equal([DiscStatus.Ripped, DiscStatus.Failed, DiscStatus.Skipped],
            bench.Outcomes.Select(outcome => outcome.Status));
        Assert.Contains("other audio", bench.Outcomes.ElementAt(1).Problem);
    }

    [Fact]
    public async Task Copies_in_two_drives_are_ripped_once()
    {
        using var bench = new StationBench(2);
        Array.ForEach(bench.Drives, drive => drive.Insert(StationBench.Disc(1)));

        await bench.RunAsync(bench.Options with { IdleLimit = TimeSpan.Zero }, Cancellation);

        Assert.Equal([DiscStatus.Ripped, DiscStatus.Skipped], bench.Outcomes.Select(outcome => outcome.Status).Order());
    }

    [Fact]
    public async Task A_disc_that_another_program_is_reading_is_left_alone()
    {
        using var bench = new StationBench(1) { IsInUseElsewhere = true };
        bench.Drives[0].Insert(StationBench.Disc(1));

        StationSummary summary = await bench.RunAsync(bench.Options with { IdleLimit = TimeSpan.Zero }, Cancellation);

        Assert.Contains("in use by another program", summary.DriveProblems["drive0"]);
        Assert.Equal((false, 0), (bench.Drives[0].IsTrayOpen, bench.Outcomes.Count()));
    }

    [Fact]
    public async Task A_drive_that_drops_out_finishes_its_disc_when_it_is_back()
    {
        using var bench = new StationBench(1, _ => new DriveProfile { DisconnectsAfterSectors = 200 });
        using var stop = CancellationTokenSource.CreateLinkedTokenSource(Cancellation);
        bench.Drives[0].Insert(StationBench.Disc(1));
        bench.OnEvent = news =>
        {
            bench.Drives[0].IsConnected |= news is ActivityEvent { Activity: DriveActivity.Offline };
            (news is DiscEvent { Outcome.Status: DiscStatus.Ripped } ? stop : null)?.Cancel();
        };

        StationSummary summary = await bench.RunAsync(bench.Options, stop.Token);

        Assert.Equal([DiscStatus.Failed, DiscStatus.Ripped], bench.Outcomes.Select(outcome => outcome.Status));
        Assert.Equal((0, 0), (summary.Attention.Count, summary.DriveProblems.Count));
    }

    [Fact]
    public async Task The_command_gets_titles_as_text_and_its_failure_is_a_warning()
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "Needs a POSIX shell.");
        using var bench = new StationBench(1);
        bench.Drives[0].Insert(StationBench.Disc(1, "$(exit 9) \"; `x`"));
        string command =
            "printf '%s|%s' \"$CDDA_DISC_STATUS\" \"$CDDA_DISC_TITLE\" > \"$CDDA_DISC_FOLDER/seen\"; echo no room >&2; exit 7";

        StationSummary summary = await bench.RunAsync(
            bench.Options with { AfterCommand = command, IdleLimit = TimeSpan.Zero }, Cancellation);

        Assert.Equal("ripped|$(exit 9) \"; `x`", File.ReadAllText(Path.Combine(bench.Outcomes.Single().Folder!, "seen")));
        Assert.Contains(
            bench.Events,
            news => news is MessageEvent { Message: WarningMessage { Text: var text } } && text.Contains("status 7 (no room)"));
        Assert.Empty(summary.Attention);
    }

    [Fact]
    public async Task A_killed_stations_list_and_unrun_commands_are_taken_up()
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "Needs a POSIX shell.");
        using var bench = new StationBench(1);
        var lost = new DiscOutcome("drive0", DiscStatus.Doubtful) { DiscId = "lost", Problem = "Scratched." };
        new StationJournal(bench.Output.Path, ["drive0"]).Record(lost, hasLoader: false, runsCommand: true);
        string command = $"echo $CDDA_DISC_ID >> {bench.Output["ran"]}";

        StationSummary first = await bench.RunAsync(
            bench.Options with { AfterCommand = command, IdleLimit = TimeSpan.Zero }, Cancellation);
        StationSummary second = await bench.RunAsync(
            bench.Options with { AfterCommand = command, IdleLimit = TimeSpan.Zero }, Cancellation);

        Assert.Equal([lost], first.Attention);
        Assert.Empty(second.Attention);
        Assert.Equal(["lost"], File.ReadAllLines(bench.Output["ran"]));
    }

    [Theory]
    [InlineData("{\"version\": 2}", ErrorCodes.Unsupported)]
    [InlineData("{\"version\": 1}", ErrorCodes.InvalidData)]
    [InlineData("[", ErrorCodes.InvalidData)]
    [InlineData("null", ErrorCodes.InvalidData)]
    public void A_journal_that_is_newer_or_damaged_is_refused(string json, string code)
    {
        using var folder = new TemporaryFolder();
        _ = new StationJournal(folder.Path, ["a"]);
        File.WriteAllText(folder[folder.Files().Single()], json);

        Assert.Equal(code, Assert.Throws<CddaException>(() => new StationJournal(folder.Path, ["a"])).Code);
    }
}
