using CddaSuite.Disc;
using CddaSuite.Lookup;
using CddaSuite.Simulator;

namespace CddaSuite.Ripping.Tests;

public sealed class DatabaseProofTests : IDisposable
{
    private static readonly SimulatedDisc Disc = Bench.Album(2500, 2000, 1500);

    private readonly Bench _bench = new();

    public void Dispose() => _bench.Dispose();

    [Theory]
    [InlineData(0, false, 6)]
    [InlineData(-664, false, 667)]
    [InlineData(12, true, -1164)]
    public async Task A_known_disc_is_read_once_but_for_its_edges(int shift, bool ctdb, int offset)
    {
        _bench.Services = (ctdb ? Bench.Databases(Disc).AddCtdb(shift) : Bench.Databases(Disc).AddAccurateRip(shift)).Answer;
        var drive = new SimulatedDrive(Disc, new DriveProfile { Offset = offset });

        (await _bench.RipAsync(drive)).IsExact(Verdict.Accurate);

        Assert.InRange(drive.Counters.SectorsFromDisc, 6000, 6100);
    }

    [Theory]
    [InlineData(3)]
    [InlineData(5998)]
    public async Task Damage_where_no_checksum_reaches_is_still_found(int lba)
    {
        SimulatedDisc disc = Disc with { Damage = [new Damage(DamageKind.Random, lba, 1)] };
        _bench.Services = Bench.Databases(disc).AddAccurateRip().Answer;

        BenchResult result = await _bench.RipAsync(new SimulatedDrive(disc, new DriveProfile { C2 = false }));

        BenchTrack damaged = result.Tracks[lba < 2500 ? 0 : 2];
        Assert.NotEmpty(damaged.Proof.Check.Matches);
        Assert.Equal([new SectorRange(new(lba), 1)], damaged.Proof.Suspect);
    }

    [Fact]
    public async Task The_weak_v1_checksum_does_not_spare_the_second_read()
    {
        _bench.Services = Bench.Databases(Disc).AddAccurateRip(version: 1).Answer;
        var drive = new SimulatedDrive(Disc);

        (await _bench.RipAsync(drive)).IsExact(Verdict.Accurate);

        Assert.True(drive.Counters.SectorsFromDisc >= 12_000);
    }

    [Fact]
    public async Task Secure_mode_reads_even_a_proven_disc_twice()
    {
        (_bench.Mode, _bench.Services) = (RipMode.Secure, Bench.Databases(Disc).AddAccurateRip().Answer);
        var drive = new SimulatedDrive(Disc);

        (await _bench.RipAsync(drive)).IsExact(Verdict.Accurate);

        Assert.Equal((12_000, 0), (drive.Counters.SectorsFromDisc, drive.Counters.SectorsFromCache));
    }

    [Fact]
    public async Task Only_the_track_that_does_not_match_is_read_again()
    {
        SimulatedDisc disc = Disc with { Damage = [new Damage(DamageKind.Random, 5000, 10) { Chance = 0.3 }] };
        _bench.Services = Bench.Databases(disc).AddAccurateRip().Answer;

        BenchResult result =
            (await _bench.RipAsync(new SimulatedDrive(disc, new DriveProfile { C2 = false }))).IsExact(Verdict.Accurate);

        Assert.Equal([false, false, true], result.Tracks.Select(track => track.Proof.Reread.Count > 0));
    }

    [Theory]
    [InlineData(6, 4500)]
    [InlineData(-6, 2499)]
    public async Task A_track_that_is_handed_out_leaves_its_neighbours_part_of_their_sector_open(int offset, int lba)
    {
        SimulatedDisc disc = Disc with { Damage = [new Damage(DamageKind.Random, lba, 1) { HarmlessSpeed = 8 }] };
        _bench.Services = Bench.Databases(disc).AddAccurateRip().Answer;

        (await _bench.RipAsync(new SimulatedDrive(disc, new DriveProfile { Offset = offset, C2 = false })))
            .IsExact(Verdict.Accurate);
    }

    [Fact]
    public async Task A_second_read_does_not_undo_a_repair_in_a_sector_that_parity_covers_in_part()
    {
        SimulatedDisc disc = Disc with { Damage = [new Damage(DamageKind.Repeatable, 10, 1)] };
        _bench.Services = Bench.Databases(disc).AddCtdb().Answer;

        (await _bench.RipAsync(new SimulatedDrive(disc, new DriveProfile { Offset = 6, C2 = false })))
            .IsExact(Verdict.Repaired, Verdict.Accurate, Verdict.Accurate);
    }

    [Fact]
    public async Task Other_audio_in_the_database_is_a_mismatch()
    {
        _bench.Services = Bench.Databases(Disc with { Audio = Bench.Music(2) }).AddAccurateRip().AddCtdb().Answer;

        (await _bench.RipAsync(new SimulatedDrive(Disc))).IsExact(Verdict.Mismatch).Within(2.3);
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public async Task Parity_mends_a_hole_and_a_repeating_error_with_no_re_reads(bool trackCrcs)
    {
        SimulatedDisc disc = Disc with
        {
            Damage = [new(DamageKind.Unreadable, 2499, 3), new(DamageKind.Repeatable, 1000, 50) { Every = 7 }],
        };
        _bench.Services = Bench.Databases(disc).AddCtdb(shift: 30, trackCrcs: trackCrcs).Answer;
        var drive = new SimulatedDrive(disc, new DriveProfile { Offset = 6, C2 = false });

        BenchResult result = (await _bench.RipAsync(drive)).IsExact(Verdict.Repaired, Verdict.Repaired, Verdict.Accurate);

        Assert.InRange(drive.Counters.SectorsFromDisc, 6000, 6100);
        Assert.Equal([new SectorRange(new(2500), 2)], result.Tracks[1].Proof.Repaired);
    }

    [Fact]
    public async Task One_strangers_bad_rip_does_not_overrule_clean_reads()
    {
        SimulatedDisc theirs = Disc with
        {
            Audio = (first, audio) =>
            {
                Bench.Music(1)(first, audio);
                if (1_000_000 - first is >= 0 and long at && at * 4 < audio.Length)
                {
                    audio[(int)at * 4] ^= 1;
                }
            },
        };
        _bench.Services = Bench.Databases(theirs).AddCtdb(confidence: 1).Answer;

        (await _bench.RipAsync(new SimulatedDrive(Disc))).IsExact(Verdict.Mismatch, Verdict.Accurate, Verdict.Accurate);
    }

    [Fact]
    public async Task One_track_is_repaired_by_reading_the_rest_of_the_disc()
    {
        SimulatedDisc disc = Disc with { Damage = [new Damage(DamageKind.Unreadable, 3000, 1)] };
        (_bench.Tracks, _bench.Services) = ([2], Bench.Databases(disc).AddCtdb().Answer);

        (await _bench.RipAsync(new SimulatedDrive(disc))).IsExact(Verdict.Repaired);
    }

    [Fact]
    public async Task Services_that_never_answer_leave_a_finished_rip_that_says_so()
    {
        (_bench.Services, _bench.LookupPatience) = (_ => HttpAnswer.Stall, TimeSpan.Zero);

        BenchResult result = (await _bench.RipAsync(new SimulatedDrive(Disc))).IsExact(Verdict.Consistent);

        Assert.Equal(
            (LookupStatus.Unreachable, LookupStatus.Unreachable),
            (result.Summary.AccurateRip.Status, result.Summary.Ctdb.Status));
    }
}
