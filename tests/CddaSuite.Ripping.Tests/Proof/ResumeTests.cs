using CddaSuite.Disc;
using CddaSuite.Drives;
using CddaSuite.Simulator;

namespace CddaSuite.Ripping.Tests;

public sealed class ResumeTests : IDisposable
{
    private static readonly SimulatedDisc Disc = Bench.Album(2500, 2500) with
    {
        Layout = new TableOfContents(
            [new Track(1, new(0), 2500) { Isrc = "ZZA012600001" }, new Track(2, new(2500), 2500) { Pregap = 150 }]),
    };

    private readonly Bench _bench = new();

    public void Dispose() => _bench.Dispose();

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public async Task After_an_eject_or_a_lost_drive_only_the_rest_is_read(bool ejects)
    {
        _bench.Services = Bench.Databases(Disc).AddAccurateRip().Answer;
        DriveProfile profile = ejects ? new() { EjectsAfterSectors = 3000 } : new() { DisconnectsAfterSectors = 3000 };
        var error = await Assert.ThrowsAsync<CddaException>(() => _bench.RipAsync(new SimulatedDrive(Disc, profile)));
        var drive = new SimulatedDrive(Disc);

        BenchResult result = (await _bench.RipAsync(drive)).IsExact(Verdict.Accurate);

        Assert.Equal(ejects ? ErrorCodes.NoDisc : ErrorCodes.DriveFailed, error.Code);
        Assert.InRange(drive.Counters.SectorsFromDisc, 1950, 2300);
        Assert.Equal(("ZZA012600001", 150), (result.Toc.Tracks[0].Isrc, result.Toc.Tracks[1].Pregap));
        Assert.Empty(Directory.GetFileSystemEntries(_bench.SpoolFolder));
        Assert.False(drive.IsLocked);
    }

    [Theory]
    [InlineData(2, 0)]
    [InlineData(1, 12)]
    public async Task Another_disc_or_pressing_with_the_same_toc_is_not_mixed_in(int music, int displacement)
    {
        await Interrupt(Disc, 4000);
        SimulatedDisc other = Disc with { Audio = (first, audio) => Bench.Music(music)(first + displacement, audio) };

        BenchResult result = (await _bench.RipAsync(new SimulatedDrive(other))).IsExact(Verdict.Consistent);

        Assert.Equal(0, result.Summary.Drive!.SectorsResumed);
    }

    [Fact]
    public async Task An_edition_that_differs_in_one_short_track_is_not_mixed_in()
    {
        SimulatedDisc first = Bench.Album(2000, 300, 2700);
        await Interrupt(first, 9500);
        SimulatedDisc edited = first with
        {
            Audio = (start, audio) =>
            {
                Bench.Music(1)(start, audio);
                SampleRange other = SampleRange.Of(first.Layout.Tracks[1].Sectors)
                    .Intersect(new(start, start + (audio.Length / 4)));
                if (other.Length > 0)
                {
                    Bench.Music(2)(other.Start, audio.Slice((int)(other.Start - start) * 4, (int)other.Length * 4));
                }
            },
        };

        BenchResult result = (await _bench.RipAsync(new SimulatedDrive(edited))).IsExact(Verdict.Consistent);

        Assert.Equal(0, result.Summary.Drive!.SectorsResumed);
    }

    [Theory]
    [InlineData(6, 667)]
    [InlineData(667, -1164)]
    public async Task A_doubtful_rip_is_finished_in_another_drive_which_reads_little(int firstOffset, int secondOffset)
    {
        SimulatedDisc scratched = Disc with { Damage = [new Damage(DamageKind.Unreadable, 1000, 3)] };
        Assert.Contains(
            Verdict.Suspect,
            (await _bench.RipAsync(new SimulatedDrive(scratched, new DriveProfile { Offset = firstOffset }))).Verdicts);
        var better = new SimulatedDrive(
            Disc, new DriveProfile { Identity = new("OTHER", "DRIVE", "1"), Offset = secondOffset, FuaDropsCache = true });
        _bench.KnownDrives.Update(better.Profile.Identity, facts => facts with { DropsCache = true });

        (await _bench.RipAsync(better)).IsExact(Verdict.Consistent);

        Assert.InRange(better.Counters.SectorsFromDisc, 3, 300);
        Assert.Empty(Directory.GetFileSystemEntries(_bench.SpoolFolder));
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public async Task A_drive_that_slips_takes_over_only_its_own_work(bool isOwn)
    {
        var slips = new DriveProfile { Identity = new("OLD", "DRIVE", "1"), JitterSamples = 12, CacheSectors = 100 };
        DriveProfile first = (isOwn ? slips : new DriveProfile { Offset = 6 }) with { EjectsAfterSectors = 3000 };
        await Assert.ThrowsAsync<CddaException>(() => _bench.RipAsync(new SimulatedDrive(Disc, first)));

        BenchResult result = (await _bench.RipAsync(new SimulatedDrive(Disc, slips, seed: 2))).IsExact(Verdict.Consistent);

        Assert.Equal(isOwn, result.Summary.Drive!.SectorsResumed > 0);
    }

    [Fact]
    public async Task Doubt_outlives_the_attempt_that_found_it()
    {
        SimulatedDisc disc = Disc with { Damage = [new Damage(DamageKind.Repeatable, 1000, 10) { Chance = 0.7 }] };

        for (int attempt = 0; attempt < 3; attempt++)
        {
            BenchResult result = await _bench.RipAsync(new SimulatedDrive(disc, new DriveProfile { C2 = false }, seed: attempt));
            Assert.Equal([new SectorRange(new(1000), 10)], result.Tracks[0].Proof.Suspect);
        }
    }

    [Fact]
    public async Task A_small_budget_does_not_settle_earlier_doubt_on_a_few_reads()
    {
        var drive = new SimulatedDrive(Disc with { Damage = [new Damage(DamageKind.Repeatable, 1000, 1)] });
        _bench.Budget = new RecoveryBudget { MaxReads = 2 };
        Assert.Equal(Verdict.Suspect, (await _bench.RipAsync(drive)).Verdicts.First());
        _bench.Budget = new RecoveryBudget { MaxReads = 5 };

        BenchResult result = await _bench.RipAsync(new SimulatedDrive(drive.Disc, new DriveProfile { C2 = false }));

        Assert.Equal([new SectorRange(new(1000), 1)], result.Tracks[0].Proof.Suspect);
    }

    [Theory]
    [InlineData("audio.pcm")]
    [InlineData("sectors.bin")]
    [InlineData("subchannel.bin")]
    [InlineData("journal.json")]
    public async Task A_damaged_journal_costs_only_time(string name)
    {
        await Interrupt(Disc, 9000);
        string path = Assert.Single(Directory.GetFiles(_bench.SpoolFolder, name, SearchOption.AllDirectories));
        byte[] content = File.ReadAllBytes(path);
        var random = new Random(5);
        for (int hit = 0; hit < 200; hit++)
        {
            content[random.Next(content.Length)] ^= (byte)random.Next(1, 256);
        }

        File.WriteAllBytes(path, content[..(content.Length * 9 / 10)]);

        (await _bench.RipAsync(new SimulatedDrive(Disc))).IsExact(Verdict.Consistent);
    }

    [Fact]
    public async Task A_journal_from_a_newer_release_is_left_alone()
    {
        await Interrupt(Disc, 100);
        string manifest = Assert.Single(Directory.GetFiles(_bench.SpoolFolder, "journal.json", SearchOption.AllDirectories));
        File.WriteAllText(manifest, "{\"version\": 2}");

        var error = await Assert.ThrowsAsync<CddaException>(() => _bench.RipAsync(new SimulatedDrive(Disc)));

        Assert.Equal((ErrorCodes.Unsupported, "{\"version\": 2}"), (error.Code, File.ReadAllText(manifest)));
    }

    [Fact]
    public async Task Old_and_surplus_journals_are_removed_and_nothing_else()
    {
        string foreign = Directory.CreateDirectory(Path.Combine(_bench.SpoolFolder, "notes")).FullName;
        for (int disc = 0; disc < 10; disc++)
        {
            await Interrupt(Bench.Album(300 + disc), 50);
        }

        Assert.Equal(JournalStore.MaxJournals + 1, Directory.GetDirectories(_bench.SpoolFolder).Length);
        Array.ForEach(
            Directory.GetFiles(_bench.SpoolFolder, "*", SearchOption.AllDirectories), file =>
                File.SetLastWriteTimeUtc(file, DateTime.UtcNow.AddDays(-31)));
        await _bench.RipAsync(new SimulatedDrive(Bench.Album(200)));
        Assert.Equal([foreign], Directory.GetDirectories(_bench.SpoolFolder));
    }

    private Task<CddaException> Interrupt(SimulatedDisc disc, int afterSectors) =>
        Assert.ThrowsAsync<CddaException>(
            () => _bench.RipAsync(new SimulatedDrive(disc, new DriveProfile { EjectsAfterSectors = afterSectors })));
}
