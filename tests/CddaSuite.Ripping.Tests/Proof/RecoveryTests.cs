using CddaSuite.Disc;
using CddaSuite.Drives;
using CddaSuite.Simulator;

namespace CddaSuite.Ripping.Tests;

public sealed class RecoveryTests : IDisposable
{
    private static readonly SimulatedDisc Disc = Bench.Album(1600, 1400);
    private static readonly DriveProfile NoC2 = new() { C2 = false };

    private readonly Bench _bench = new();

    public void Dispose() => _bench.Dispose();

    [Fact]
    public async Task An_unknown_disc_is_read_twice_and_never_from_the_drives_cache()
    {
        var drive =
            new SimulatedDrive(Disc, new DriveProfile { CacheSectors = 2500, CachePolicy = CachePolicy.LeastRecentlyUsed });

        (await _bench.RipAsync(drive)).IsExact(Verdict.Consistent);

        Assert.Equal((6000, 0), (drive.Counters.SectorsFromDisc, drive.Counters.SectorsFromCache));
    }

    [Fact]
    public async Task A_disc_that_fits_in_the_drives_cache_is_not_called_consistent()
    {
        BenchResult result = await _bench.RipAsync(new SimulatedDrive(Bench.Album(500)));

        Assert.Contains("shorter than the drive's cache", Assert.Single(result.IsExact(Verdict.Unchecked).Warnings));
    }

    [Fact]
    public async Task Fast_mode_reads_once_and_still_owns_up_to_known_damage()
    {
        _bench.Mode = RipMode.Fast;
        var drive = new SimulatedDrive(With(new Damage(DamageKind.Random, 2000, 1)));

        BenchResult result = await _bench.RipAsync(drive);

        Assert.Equal([Verdict.Unchecked, Verdict.Suspect], result.Verdicts);
        Assert.Equal(3000, drive.Counters.SectorsFromDisc);
    }

    [Theory]
    [InlineData(true, 1.0)]
    [InlineData(true, 0.7)]
    [InlineData(false, 0)]
    public async Task A_sector_that_never_reads_whole_is_rebuilt(bool c2, double reliability)
    {
        SimulatedDisc disc = With(new Damage(DamageKind.Random, 500, 6) { Spots = 40, Chance = 0.5 });

        BenchResult result =
            await _bench.RipAsync(new SimulatedDrive(disc, new DriveProfile { C2 = c2, C2Reliability = reliability }));

        Assert.Equal([new SectorRange(new(500), 6)], result.IsExact(Verdict.Consistent).Tracks[0].Proof.Reread);
    }

    [Fact]
    public async Task Two_values_that_recur_are_doubt_in_every_place_and_the_one_that_is_no_click_is_kept()
    {
        SimulatedDisc disc = With(new Damage(DamageKind.Repeatable, 500, 100) { Every = 10, Chance = 0.75 });

        BenchResult result = await _bench.RipAsync(new SimulatedDrive(disc, NoC2));

        Assert.Equal([Verdict.Suspect, Verdict.Consistent], result.Verdicts);
        Assert.Equal(
            Enumerable.Range(0, 10).Select(index => new SectorRange(new(500 + (index * 10)), 1)), result.Tracks[0].Proof.Suspect);
        Assert.InRange(result.Tracks[0].WrongSamples.Count, 0, 6);
    }

    [Theory]
    [InlineData(1.0)]
    [InlineData(0.7)]
    public async Task C2_tells_a_recurring_error_from_the_truth(double reliability)
    {
        SimulatedDisc disc = With(new Damage(DamageKind.Repeatable, 500, 100) { Every = 10, Chance = 0.6 });

        (await _bench.RipAsync(new SimulatedDrive(disc, new DriveProfile { C2Reliability = reliability })))
            .IsExact(Verdict.Consistent);
    }

    [Fact]
    public async Task A_value_that_is_always_wrong_and_sometimes_flagged_stays_suspect()
    {
        SimulatedDisc disc = With(new Damage(DamageKind.Repeatable, 500, 10));

        BenchResult result = await _bench.RipAsync(new SimulatedDrive(disc, new DriveProfile { C2Reliability = 0.4 }));

        Assert.Equal([new SectorRange(new(500), 10)], result.Tracks[0].Proof.Suspect);
    }

    [Fact]
    public async Task Damage_that_only_reads_slowly_is_read_slowly()
    {
        var drive = new SimulatedDrive(With(new Damage(DamageKind.Random, 500, 30) { HarmlessSpeed = 8 }));

        (await _bench.RipAsync(drive)).IsExact(Verdict.Consistent);

        Assert.Equal(drive.Profile.Speed, drive.Speed);
    }

    [Fact]
    public async Task Sectors_that_fail_now_and_then_are_all_read() =>
        (await _bench.RipAsync(new SimulatedDrive(With(new Damage(DamageKind.Unreadable, 500, 30) { Chance = 0.6 }))))
            .IsExact(Verdict.Consistent);

    [Theory]
    [InlineData(3, 60)]
    [InlineData(900, 120)]
    public async Task A_hole_costs_exactly_its_own_sectors_and_few_failed_reads(int length, int mostFailures)
    {
        var drive = new SimulatedDrive(With(new Damage(DamageKind.Unreadable, 300, length)));

        BenchResult result = await _bench.RipAsync(drive);

        Assert.Equal([new SectorRange(new(300), length)], result.Tracks[0].Proof.Suspect);
        Assert.Empty(result.Tracks.SelectMany(track => track.WrongAndUnreported));
        Assert.InRange(drive.Counters.FailedReads, 3, mostFailures);
    }

    [Fact]
    public async Task Damage_that_never_yields_is_given_up_well_within_the_budget()
    {
        var drive = new SimulatedDrive(With(new Damage(DamageKind.Random, 500, 20)));

        BenchResult result = await _bench.RipAsync(drive);

        Assert.Equal([new SectorRange(new(500), 20)], result.Tracks[0].Proof.Suspect);
        Assert.InRange(drive.Counters.SectorsFromDisc, 6000, 30 * 2000);
    }

    [Theory]
    [InlineData(2, 60)]
    [InlineData(100, 0)]
    public async Task The_users_budget_ends_recovery_with_an_honest_verdict(int maxReads, int minutes)
    {
        _bench.Budget = new RecoveryBudget { MaxReads = maxReads, MaxTime = TimeSpan.FromMinutes(minutes) };
        var drive = new SimulatedDrive(With(new Damage(DamageKind.Random, 500, 20) { Spots = 8, Chance = 0.6 }));

        BenchResult result = await _bench.RipAsync(drive);

        Assert.Equal([Verdict.Suspect, Verdict.Consistent], result.Verdicts);
        Assert.Empty(result.Tracks[0].WrongAndUnreported);
        Assert.InRange(drive.Counters.SectorsFromDisc, 5900, 8000);
    }

    [Fact]
    public async Task A_drive_that_flags_everything_is_not_believed()
    {
        var profile = new DriveProfile { ModeFaults = (mode, _) => mode.HasC2 ? ModeFault.FlagsEverything : ModeFault.None };

        BenchResult result = (await _bench.RipAsync(new SimulatedDrive(Disc, profile))).IsExact(Verdict.Consistent).Within(3);

        Assert.False(result.Summary.Drive!.UsedC2);
    }

    [Theory]
    [InlineData(12, 100)]
    [InlineData(500, 0)]
    public async Task A_drive_that_slips_drops_and_doubles_no_sample(int jitter, int cacheSectors)
    {
        SimulatedDisc disc = With(
            new(DamageKind.Random, 500, 40) { Every = 5, Chance = 0.3 }, new(DamageKind.Unreadable, 2000, 1) { Chance = 0.5 });
        var profile = NoC2 with
        {
            JitterSamples = jitter,
            CacheSectors = cacheSectors,
            ClaimedCacheSectors = 100,
            CachePolicy = CachePolicy.DroppedOnSeek,
        };

        BenchResult result = (await _bench.RipAsync(new SimulatedDrive(disc with { SilentEdgeSamples = 700 }, profile)))
            .IsExact(Verdict.Consistent);

        Assert.False(result.Summary.Drive!.AccurateStream);
    }

    [Theory]
    [InlineData(1, 0)]
    [InlineData(2, 1)]
    [InlineData(3, 2)]
    public async Task A_drive_that_slips_finds_its_place_again_after_each_failed_read(int seed, int policy)
    {
        SimulatedDisc disc = With(new Damage(DamageKind.Unreadable, 500, 40) { Every = 8, Chance = 0.5 });
        var profile = NoC2 with { JitterSamples = 12, CacheSectors = 100, CachePolicy = (CachePolicy)policy };
        _bench.KnownDrives.Update(profile.Identity, facts => facts with { CacheSectors = 100 });

        (await _bench.RipAsync(new SimulatedDrive(disc, profile, seed))).IsExact(Verdict.Consistent);
    }

    [Theory]
    [InlineData(1, 0)]
    [InlineData(3, 2)]
    [InlineData(30, 2)]
    public async Task Past_a_hole_nothing_from_a_drive_that_slips_is_called_good(int length, int policy)
    {
        var profile = NoC2 with { JitterSamples = 12, CacheSectors = 100, CachePolicy = (CachePolicy)policy };
        _bench.KnownDrives.Update(profile.Identity, facts => facts with { CacheSectors = 100 });

        BenchResult result =
            await _bench.RipAsync(new SimulatedDrive(With(new Damage(DamageKind.Unreadable, 500, length)), profile));

        Assert.Equal([Verdict.Suspect, Verdict.Suspect], result.Verdicts);
        Assert.Empty(result.Tracks.SelectMany(track => track.WrongAndUnreported));
    }

    [Fact]
    public async Task A_drive_that_denies_slipping_is_found_out()
    {
        BenchResult result =
            await _bench.RipAsync(new SimulatedDrive(Disc, NoC2 with { JitterSamples = 30, ClaimsAccurateStream = true }));

        Assert.Equal([Verdict.Consistent, Verdict.Consistent], result.Verdicts);
        Assert.Contains(result.Warnings, warning => warning.Contains("does not keep its place"));
    }

    [Fact]
    public async Task A_hidden_track_that_the_drive_cannot_read_is_left_out_quickly()
    {
        var disc = new SimulatedDisc(new TableOfContents([new Track(1, new(20_000), 2500)]))
        {
            Damage = [new(DamageKind.Unreadable, 0, 20_000)],
        };
        _bench.Tracks = [0, 1];
        var drive = new SimulatedDrive(disc);

        BenchResult result = (await _bench.RipAsync(drive)).IsExact(Verdict.Consistent);

        Assert.Contains("no track 0", Assert.Single(result.Warnings));
        Assert.InRange(drive.Counters.FailedReads, 1, 150);
    }

    private static SimulatedDisc With(params Damage[] damage) => Disc with { Damage = damage };
}
