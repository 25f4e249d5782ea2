using System.Buffers.Binary;
using CddaSuite.Simulator;

namespace CddaSuite.Drives.Tests;

public class DriveProbeTests
{
    [Theory]
    [InlineData(0, 0, false)]
    [InlineData(800, 0, true)]
    [InlineData(1100, 1, false)]
    [InlineData(300, 2, false)]
    public void The_cache_is_never_underestimated(int cacheSectors, int policy, bool fua)
    {
        DriveFacts facts =
            Probe(new DriveProfile { CacheSectors = cacheSectors, CachePolicy = (CachePolicy)policy, FuaDropsCache = fua });

        Assert.InRange(facts.CacheSectors ?? -1, cacheSectors, cacheSectors * 3 / 2);
        Assert.Equal(fua, facts.DropsCache == true);
    }

    [Fact]
    public void A_cache_that_outlasts_the_disc_or_the_deadline_or_shows_no_timing_stays_unknown()
    {
        Assert.Null(Probe(new DriveProfile { CacheSectors = 5000 }).CacheSectors);
        Assert.Null(Probe(new DriveProfile { CacheSectors = 3000, Speed = 1 }).CacheSectors);
        Assert.Null(Probe(new DriveProfile { SeekTime = TimeSpan.Zero }).CacheSectors);
    }

    [Fact]
    public void A_slow_link_is_not_taken_for_a_drive_with_no_cache()
    {
        var simulated = new SimulatedDrive(SimulatedDisc.WithTracks(4000));
        var time = new DriveTime(simulated);
        using CdDrive drive = new Tampering(simulated, (_, _, result) =>
        {
            time.Delay += TimeSpan.FromMilliseconds(8);
            return result;
        }).Open();

        Assert.Null(new DriveProbe(drive, drive.ReadToc(), time, TestContext.Current.CancellationToken).Run().CacheSectors);
    }

    [Fact]
    public void A_drive_that_forgets_only_the_sector_named_is_not_said_to_empty_its_cache()
    {
        var simulated = new SimulatedDrive(SimulatedDisc.WithTracks(4000), new DriveProfile { CacheSectors = 50 });
        var time = new DriveTime(simulated);
        int? forgotten = null;
        using CdDrive drive = new Tampering(simulated, (cdb, _, result) =>
        {
            int? lba = cdb.Length == 12 ? BinaryPrimitives.ReadInt32BigEndian(cdb[2..]) : null;
            time.Delay += cdb[0] == 0xBE && lba == forgotten ? TimeSpan.FromMilliseconds(100) : default;
            forgotten = cdb[0] == 0xA8 ? lba : null;
            return cdb[0] == 0xA8 ? ScsiResult.Good() : result;
        }).Open();

        Assert.False(new DriveProbe(drive, drive.ReadToc(), time, TestContext.Current.CancellationToken).Run().DropsCache);
    }

    [Fact]
    public void C2_and_overread_are_tried_not_taken_on_trust()
    {
        DriveFacts premium = Probe(new DriveProfile { CacheSectors = 0, ReadsLeadOut = true });
        DriveFacts broken = Probe(new DriveProfile
        {
            CacheSectors = 0,
            StallsOnOverread = true,
            ModeFaults = (mode, _) => mode.HasC2 ? ModeFault.FlagsEverything : ModeFault.None,
        });

        Assert.Equal((true, false, true), (premium.HasC2, premium.ReadsLeadIn, premium.ReadsLeadOut));
        Assert.Equal((false, false, false), (broken.HasC2, broken.ReadsLeadIn, broken.ReadsLeadOut));
    }

    private static DriveFacts Probe(DriveProfile profile)
    {
        var simulated = new SimulatedDrive(SimulatedDisc.WithTracks(4000), profile);
        using CdDrive drive = simulated.Open();
        return new DriveProbe(drive, drive.ReadToc(), new DriveTime(simulated), TestContext.Current.CancellationToken).Run();
    }

    private sealed class DriveTime(SimulatedDrive drive) : TimeProvider
    {
        public TimeSpan Delay { get; set; }

        public override long TimestampFrequency => TimeSpan.TicksPerSecond;

        public override long GetTimestamp() => (drive.Counters.DriveTime + Delay).Ticks;
    }
}
