using CddaSuite.Simulator;
using static CddaSuite.Drives.Tests.Rig;

namespace CddaSuite.Drives.Tests;

public class CacheDefeatTests
{
    private static readonly SimulatedDisc Disc = SimulatedDisc.WithTracks(300);

    [Fact]
    public void On_a_disc_too_short_to_flush_no_retry_is_left_waiting_for_ever()
    {
        var table = new SectorTable(Disc.Layout);
        table.Update(Sectors(0, 300), _ => new Sector { State = SectorState.Read, Goal = 2, Reads = 1, Tick = 1 });
        table[50] = new Sector { State = SectorState.Unreadable, Goal = 2, Tick = 1 };
        var planner = new ReadPlanner(table, new DriveCacheModel(table, 1000)) { RoundLimit = int.MaxValue };

        Assert.Null(planner.Next(maxCount: 20));

        Assert.False(table.HasNeeds(table.Bounds));
    }

    [Fact]
    public void An_overlap_keeps_its_sectors_in_the_drives_cache()
    {
        using var folder = new TemporaryFolder();
        using var spool = new Spool(folder["audio.pcm"]);
        using CdDrive drive = new SimulatedDrive(Disc, new DriveProfile { JitterSamples = 12 }).Open();
        var table = new SectorTable(Disc.Layout);
        var cache = new DriveCacheModel(table, 50);
        var reader = new SectorReader(drive, Disc.Layout, table, spool, cache, new RecoveryBudget(), Assert.Fail);

        foreach (int lba in (int[])[0, 100, 115, 15, 130, 145])
        {
            SectorReader.Request request = reader.Prepare(new ReadOrder(Sectors(lba, 15), Need.First), round: 0);
            reader.Record(request, reader.Read(request));
        }

        Assert.Equal((true, false), (cache.IsCold(table[12]), cache.IsCold(table[14])));
    }
}
