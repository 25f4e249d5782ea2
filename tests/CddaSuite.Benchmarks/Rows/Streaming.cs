using System.Diagnostics;
using System.Text.Json;

namespace CddaSuite.Benchmarks;

/// <summary>Independent listeners over loopback, each with a position of its own.</summary>
internal static class Streaming
{
    private const int WindowSeconds = 20;
    private const int SoakMinutes = 10;
    private const int SoakListeners = 200;

    private static readonly string[] Transports = ["tcp", "udp"];

    public static async Task LoadAsync(Workbench bench)
    {
        string load = await CompileLoadAsync(bench), image = bench.Image(7 * Encoding.Minute, 12);
        string peer =
            await bench.CompileAsync("CddaSuite.Rtsp.Tests/Peers/gst-peer.c", "gstreamer-rtsp-server-1.0", "gstreamer-net-1.0");
        Workbench.Table(
            $"RTSP, over {WindowSeconds} s",
            "Server",
            "Transport",
            "Listeners",
            "In real time",
            "Gaps",
            "CPU for each",
            "Peak MB",
            "Of gst's CPU");
        foreach (string transport in Transports)
        {
            double? theirs = null;
            foreach ((bool ours, int listeners) in ((bool, int)[])[(false, 100), (true, 100), (true, 1000)])
            {
                using Server server =
                    await Server.StartAsync(ours ? Serve(bench, image) : bench.Command(peer, "serve", image + ".wav"));
                JsonElement result = await server.LoadAsync(bench, load, listeners, WindowSeconds, transport);
                double share = result.GetProperty("server_cpu_s").GetDouble() / WindowSeconds / listeners;
                theirs ??= share;
                Workbench.Row(
                    ours
                        ? "cdda"
                        : "gst-rtsp-server",
                        transport,
                        $"{listeners}",
                        $"{result.GetProperty("realtime")}",
                        $"{result.GetProperty("gaps")}",
                    $"{share * 100:F3}%", $"{result.GetProperty("server_peak_rss_mb").GetDouble():F0}", $"{share / theirs:F3}");
            }
        }
    }

    public static async Task SoakAsync(Workbench bench)
    {
        string load = await CompileLoadAsync(bench);
        using Server server = await Server.StartAsync(Serve(bench, bench.Image(7 * Encoding.Minute, 12)));
        Workbench.Table(
            $"RTSP, with {SoakListeners} listeners at a time coming and going",
            "Minute",
            "Listeners so far",
            "Gaps",
            "Resident MB");
        var clock = Stopwatch.StartNew();
        (int rounds, int gaps) = (0, 0);
        for (int minute = 2; minute <= SoakMinutes; minute += 2)
        {
            while (clock.Elapsed.TotalMinutes < minute)
            {
                gaps += (await server.LoadAsync(bench, load, SoakListeners, seconds: 3, Transports[rounds++ % 2]))
                    .GetProperty("gaps")
                    .GetInt32();
            }

            server.Process.Refresh();
            Workbench.Row($"{minute}", $"{rounds * SoakListeners}", $"{gaps}", $"{server.Process.WorkingSet64 / 1e6:F0}");
        }
    }

    private static Task<string> CompileLoadAsync(Workbench bench) =>
        bench.CompileAsync("CddaSuite.Benchmarks/Native/rtsp-load.c");

    private static ProcessStartInfo Serve(Workbench bench, string image) =>
        bench.Cdda("serve", "-d", image + ".cue", "--port", "0");

    private sealed record Server(Process Process, string Url) : IDisposable
    {
        /// <summary>cdda prints its URLs, and the peer its port.</summary>
        public static async Task<Server> StartAsync(ProcessStartInfo command)
        {
            command.RedirectStandardInput = command.RedirectStandardOutput = command.RedirectStandardError = true;
            Process process = Process.Start(command)!;
            process.BeginErrorReadLine();
            string line = await process.StandardOutput.ReadLineAsync()
                ?? throw new InvalidOperationException($"{command.FileName} did not start.");
            return new Server(process, line.All(char.IsAsciiDigit) ? $"rtsp://127.0.0.1:{line}/audio" : line);
        }

        public async Task<JsonElement> LoadAsync(Workbench bench, string load, int listeners, int seconds, string transport) =>
            JsonDocument.Parse(
                (await Tool.RunAsync(
                    bench.Command(load, Url, $"{listeners}", $"{seconds}", transport, $"{Process.Id}"))).Output).RootElement;

        public void Dispose()
        {
            Process.Kill();
            Process.WaitForExit();
            Process.Dispose();
        }
    }
}
