using System.Globalization;
using CddaSuite.Disc;
using CddaSuite.Simulator;

namespace CddaSuite.Ripping.Tests;

/// <summary>Odd layouts, choices of tracks and interruptions, with damage that yields. CDDA_TEST_SEEDS runs more.</summary>
public class OddDiscTests
{
    public static TheoryData<int> Seeds =>
    [
        .. Enumerable.Range(
            1, int.Parse(Environment.GetEnvironmentVariable("CDDA_TEST_SEEDS") ?? "20", CultureInfo.InvariantCulture)),
    ];

    [Theory]
    [MemberData(nameof(Seeds))]
    public async Task Every_wanted_track_ends_exact_and_good(int seed)
    {
        var random = new Random(seed);
        SimulatedDisc disc = RandomDisc(random);
        var profile = new DriveProfile
        {
            Offset = random.GetItems([0, 6, 588, 667, -1164, 2900], 1)[0],
            CacheSectors = 100,
            CachePolicy = (CachePolicy)random.Next(3),
            FuaDropsCache = random.Next(4) == 0,
        };
        int[] numbers = [.. disc.Layout.AudioTracks.Prepend(disc.Layout.HiddenTrack).OfType<Track>().Select(t => t.Number)];
        int sure = random.GetItems(numbers, 1)[0];
        bool all = random.Next(2) == 0;
        using var bench = new Bench
        {
            Mode = random.Next(4) == 0 ? RipMode.Secure : RipMode.Verified,
            Tracks = [.. numbers.Where(number => all || number == sure || random.Next(2) == 0)],
            Services = RandomDatabases(random, disc) is { } databases ? databases.Answer : null,
        };
        bench.KnownDrives.Update(
            profile.Identity, facts => facts with { CacheSectors = 100, DropsCache = profile.FuaDropsCache });
        if (random.Next(3) == 0)
        {
            DriveProfile ejecting = profile with { EjectsAfterSectors = random.Next(50, 2000) };
            Exception? ended = await Record.ExceptionAsync(() => bench.RipAsync(new SimulatedDrive(disc, ejecting, seed)));
            Assert.True(ended is null or CddaException { Code: ErrorCodes.NoDisc }, ended?.ToString());
        }

        BenchResult result = await bench.RipAsync(new SimulatedDrive(disc, profile, seed));

        Assert.Equal(bench.Tracks, result.Tracks.Select(track => track.Proof.Track.Number));
        Assert.All(result.Tracks, track =>
        {
            // What the offset moves into a data track cannot be read.
            Assert.DoesNotContain(track.WrongSamples, sample => disc.Layout.AudioExtents()
                .Exists(extent => extent.Contains(SectorAddress.OfSample(sample + profile.Offset))));
            Assert.True(
                track.Proof.Verdict >= Verdict.Consistent,
                $"Track {track.Proof.Track.Number} is {track.Proof.Verdict}.");
        });
    }

    private static SimulatedDisc RandomDisc(Random random)
    {
        int count = random.GetItems([1, 2, 3, 5, 99], 1)[0], longOne = random.Next(count);
        int data = count > 1 && random.Next(3) == 0 ? (longOne + random.Next(1, count)) % count : -1;
        int start = data != 0 && random.Next(3) == 0 ? random.GetItems([1, 33, 300], 1)[0] : 0;
        List<Track> tracks = [];
        for (int index = 0; index < count; index++)
        {
            int length = index == longOne ? 700 : index == data ? 400
                : random.GetItems([1, 2, 7, 25, count < 99 ? 480 : 12], 1)[0];
            tracks.Add(new Track(index + 1, new(start), length) { Control = index == data ? TrackControl.Data : default });
            start += length;
        }

        return new SimulatedDisc(new TableOfContents(tracks))
        {
            Audio = Bench.Music(1),
            SilentEdgeSamples = 2940,
            Damage =
            [
                .. random.GetItems([.. tracks], random.Next(3)).Select(track =>
                    new Damage(random.Next(2) == 0 ? DamageKind.Random : DamageKind.Unreadable, track.Start.Lba - 2, 4)
                    {
                        Chance = 0.4,
                    }),
            ],
        };
    }

    private static ReferenceDatabases? RandomDatabases(Random random, SimulatedDisc disc) => random.Next(4) switch
    {
        0 => Bench.Databases(disc).AddAccurateRip(random.Next(2) * 30),
        1 => Bench.Databases(disc).AddCtdb(random.Next(2) * -664, trackCrcs: random.Next(2) == 0),
        _ => null,
    };
}
