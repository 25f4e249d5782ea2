using System.Diagnostics;
using CddaSuite.Disc;
using CddaSuite.Lookup;
using CddaSuite.Ripping;
using CddaSuite.Simulator;

namespace CddaSuite.Benchmarks;

/// <summary>The check of every track against both databases at all 11,759 offsets, in this process, on one core.</summary>
internal static class Checksums
{
    private const int Runs = 7;

    public static ReferenceDatabases Databases(SimulatedDisc disc) => new(disc.Layout, (first, count) =>
    {
        byte[] audio = new byte[count * CdAudio.BytesPerSample];
        disc.Read(first, audio);
        return audio;
    });

    public static async Task RunAsync(Workbench bench)
    {
        Workbench.Table("AccurateRip and CTDB at all offsets, one core", "The databases hold", "Times real time");
        SimulatedDisc disc = bench.Disc(15_000, 15_000, 15_000), other = disc with { Audio = null };
        (string, ReferenceDatabases)[] cases =
        [
            ("Three pressings", Databases(disc).AddAccurateRip().AddAccurateRip(-664).AddAccurateRip(
                1200, version: 1).AddCtdb(12)),
            ("Nothing that matches", Databases(other).AddAccurateRip().AddAccurateRip(-664, version: 1).AddCtdb(12)),
        ];
        foreach ((string name, ReferenceDatabases databases) in cases)
        {
            AccurateRipDisc accurateRip = AccurateRipDisc.Parse(databases.AccurateRipReply, new DiscIds(disc.Layout).AccurateRip);
            IReadOnlyList<CtdbEntry> ctdb = CtdbReply.Parse(System.Text.Encoding.UTF8.GetBytes(databases.CtdbReply), disc.Layout);
            double seconds = await Task.Run(() => Workbench.Median(Enumerable.Range(0, Runs).Select(_ =>
            {
                long started = Stopwatch.GetTimestamp();
                var verifier = new DiscVerifier(disc.Layout, accurateRip, ctdb);
                disc.Layout.Tracks.ToList().ForEach(track => verifier.Check(track, new Pressed(disc)));
                return Stopwatch.GetElapsedTime(started).TotalSeconds;
            })));
            Workbench.Row(name, $"{disc.Layout.LeadOut.Lba / CdAudio.SectorsPerSecond / seconds:N0}");
        }
    }

    private sealed class Pressed(SimulatedDisc disc) : IDiscAudio
    {
        public void Read(long firstSample, Span<byte> destination) => disc.Read(firstSample, destination);
    }
}
