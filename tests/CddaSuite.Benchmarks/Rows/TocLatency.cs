using System.Diagnostics;
using CddaSuite.DriveHost;
using CddaSuite.Simulator;

namespace CddaSuite.Benchmarks;

/// <summary>From start to exit, on a drive that answers at once.</summary>
internal static class TocLatency
{
    private const int Runs = 101;

    public static async Task RunAsync(Workbench bench)
    {
        using ShimmedDrives shim = await ShimmedDrives.StartAsync(DemoDisc.CreateDrive());
        double ours = await MillisecondsAsync(shim, bench.Cdda("toc", "--json", "-d", shim.Device()));
        double least = await MillisecondsAsync(
            shim, bench.Command(await bench.CompileAsync("CddaSuite.Benchmarks/Native/read-toc.c"), shim.Device()));
        Workbench.Table("Reading a TOC", "cdda toc --json, ms", "C program, ms", "Difference, ms");
        Workbench.Row($"{ours:F1}", $"{least:F1}", $"{ours - least:F1}");
    }

    private static async Task<double> MillisecondsAsync(ShimmedDrives shim, ProcessStartInfo command)
    {
        shim.AddTo(command.Environment);
        List<double> runs = [];
        while (runs.Count < Runs)
        {
            long started = Stopwatch.GetTimestamp();
            (await Tool.RunAsync(command)).Succeeded();
            runs.Add(Stopwatch.GetElapsedTime(started).TotalMilliseconds);
        }

        return Workbench.Median(runs);
    }
}
