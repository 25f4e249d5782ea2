using System.Diagnostics;
using CddaSuite.Disc;

namespace CddaSuite.Benchmarks;

/// <summary>Whole runs from a WAV image to verified FLAC, beside the reference encoder.</summary>
internal static class Encoding
{
    public const int Minute = 60 * CdAudio.SectorsPerSecond;

    private const int Runs = 5;

    public static async Task FlacAsync(Workbench bench)
    {
        string once = bench.Image(bench.Music.SectorCount, 1), repeated = bench.Image(20 * Minute, 1);
        Workbench.Table(
            "FLAC, verifying: size of the music, and time for 20 minutes of it",
            "Encoder",
            "Bytes",
            "Seconds",
            "cdda's size",
            "cdda's time");
        (string Name, Func<string, ProcessStartInfo> Command)[] encoders =
        [
            ("cdda", image => Rip(bench, image, "--no-replaygain")),
            ("flac -5 -V", image => Flac(bench, image, "-5")),
            ("flac -8 -V", image => Flac(bench, image, "-8")),
        ];
        (double Bytes, double Seconds)? ours = null;
        foreach ((string name, Func<string, ProcessStartInfo> command) in encoders)
        {
            await bench.TimeAsync(command(once));
            double bytes = Directory.GetFiles(bench.Folder["out"], "*.flac", SearchOption.AllDirectories)
                .Sum(file => new FileInfo(file).Length);
            double seconds = (await MedianAsync(bench, () => command(repeated))).Seconds;
            ours ??= (bytes, seconds);
            Workbench.Row(
                name, $"{bytes:N0}", $"{seconds:F2}", $"{ours.Value.Bytes / bytes:F4}", $"{ours.Value.Seconds / seconds:F2}");
        }
    }

    public static async Task ImageAsync(Workbench bench)
    {
        Workbench.Table(
            "An image to verified, tagged FLAC with ReplayGain",
            "Image",
            "cdda, seconds",
            "Peak MB",
            "flac -8 -V, seconds",
            "Ratio");
        foreach (int minutes in (int[])[7, 74])
        {
            string image = bench.Image(minutes * Minute, 12);
            (double seconds, double megabytes) = await MedianAsync(bench, () => Rip(bench, image));
            double theirs = (await MedianAsync(bench, () => Flac(bench, image, "-8"))).Seconds;
            Workbench.Row($"{minutes} minutes", $"{seconds:F2}", $"{megabytes:F0}", $"{theirs:F2}", $"{seconds / theirs:F2}");
        }
    }

    private static ProcessStartInfo Rip(Workbench bench, string image, params string[] more) =>
        bench.Cdda(["rip", "-d", image + ".cue", "--output", bench.Emptied("out"), .. more]);

    private static ProcessStartInfo Flac(Workbench bench, string image, string level) => bench.Command(
        Tool.Find("flac"), "-s", "-V", level, "-o", Path.Combine(
            Directory.CreateDirectory(bench.Emptied("out")).FullName, "a.flac"), image + ".wav");

    private static async Task<(double Seconds, double Megabytes)> MedianAsync(Workbench bench, Func<ProcessStartInfo> command)
    {
        List<(double Seconds, double Megabytes)> runs = [];
        while (runs.Count < Runs)
        {
            runs.Add(await bench.TimeAsync(command()));
        }

        return (Workbench.Median(runs.Select(run => run.Seconds)), Workbench.Median(runs.Select(run => run.Megabytes)));
    }
}
