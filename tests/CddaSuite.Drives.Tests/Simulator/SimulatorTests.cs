using System.Runtime.InteropServices;
using CddaSuite.Disc;
using CddaSuite.Simulator;
using static CddaSuite.Drives.Tests.Rig;

namespace CddaSuite.Drives.Tests;

public class SimulatorTests
{
    private static readonly SimulatedDisc Album = SimulatedDisc.WithTracks(600, 600);

    [Theory]
    [InlineData(667)]
    [InlineData(-1164)]
    public void A_drive_that_needs_a_positive_correction_delivers_its_audio_late(int offset)
    {
        byte[] read = new Rig(Album, new() { Offset = offset }).ReadAll(Sectors(0, 10));

        Assert.Equal(Album.Read(Sectors(4, 1)), read.AsSpan(((4 * 588) + offset) * 4, 2352).ToArray());
    }

    [Theory]
    [InlineData("FirstInFirstOut", 0, 160)]
    [InlineData("FirstInFirstOut", 30, 160)]
    [InlineData("LeastRecentlyUsed", 30, 150)]
    [InlineData("DroppedOnSeek", 30, 160)]
    public void The_cache_keeps_what_its_policy_says(string policy, int touchedAfter, int sectorsFromDisc)
    {
        var rig = new Rig(Album, new() { CacheSectors = 120, CachePolicy = Enum.Parse<CachePolicy>(policy) });

        Array.ForEach([Sectors(0, 70 + touchedAfter), Sectors(0, 10), Sectors(500, 80 - touchedAfter), Sectors(0, 10)], range =>
            rig.ReadAll(range));

        Assert.Equal(sectorsFromDisc, rig.Hardware.Counters.SectorsFromDisc);
    }

    [Theory]
    [InlineData("Random", false, true)]
    [InlineData("Random", true, false)]
    [InlineData("Repeatable", true, true)]
    public void Damage_reads_the_same_again_only_from_the_cache_or_if_repeatable(string kind, bool fuaDropsCache, bool same)
    {
        var rig = new Rig(
            Album with { Damage = [new Damage(Enum.Parse<DamageKind>(kind), 5, 1)] }, new() { FuaDropsCache = fuaDropsCache });
        byte[] first = rig.ReadAll(Sectors(5, 1));

        Assert.True(rig.Drive.TryDropCache(new SectorAddress(5)));

        Assert.NotEqual(Album.Read(Sectors(5, 1)), first);
        Assert.Equal(same, first.SequenceEqual(rig.ReadAll(Sectors(5, 1))));
    }

    [Fact]
    public void One_clean_read_takes_one_pass()
    {
        var rig = new Rig(Album, new() { ReadAheadSectors = 50 });

        rig.AssertReadsTrue(0, 1200);

        Assert.InRange(rig.Hardware.Passes(), 1, 1.02);
    }

    [Fact]
    public void The_demo_is_the_same_however_it_is_cut_and_neither_clips_nor_clicks()
    {
        SimulatedDisc demo = DemoDisc.Create();
        byte[] audio = demo.Read(Sectors(0, demo.Layout.LeadOut.Lba)), piece = new byte[4 * 1001];
        foreach (int sample in Enumerable.Range(0, 300).Select(i => i * 11_731))
        {
            demo.Read(sample, piece);
            Assert.True(audio.AsSpan(4 * sample).StartsWith(piece), $"Sample {sample}");
        }

        (int peak, int step) = (0, 0);
        ReadOnlySpan<short> values = MemoryMarshal.Cast<byte, short>(audio);
        for (int i = 2; i < values.Length; i++)
        {
            (peak, step) = (Math.Max(peak, Math.Abs((int)values[i])), Math.Max(step, Math.Abs(values[i] - values[i - 2])));
        }

        Assert.InRange(peak, 12_000, 31_000);
        Assert.InRange(step, 0, 5000);
        Assert.InRange(demo.Layout.LeadOut.Lba, 70 * 75, 90 * 75);
    }
}
