using System.Diagnostics;
using System.Globalization;

namespace CddaSuite.Rtsp.Tests;

/// <summary>A running gst-peer.c.</summary>
internal sealed class GstPeer(Process process, int port) : IDisposable
{
    private static readonly Lazy<Task<string>> Built = new(BuildAsync);

    public int Port => port;

    public static async Task<ToolResult> RunAsync(params string[] arguments) => await Tool.RunAsync(await Built.Value, arguments);

    public static async Task<GstPeer> StartAsync(params string[] arguments)
    {
        var start =
            new ProcessStartInfo(await Built.Value, arguments) { RedirectStandardInput = true, RedirectStandardOutput = true };
        Process process = Process.Start(start)!;
        return new GstPeer(process, int.Parse((await process.StandardOutput.ReadLineAsync())!, CultureInfo.InvariantCulture));
    }

    public void Dispose()
    {
        process.Kill();
        process.WaitForExit();
        process.Dispose();
    }

    private static async Task<string> BuildAsync()
    {
        ToolResult flags =
            await Tool.RunAsync("pkg-config", "--cflags", "--libs", "gstreamer-rtsp-server-1.0", "gstreamer-net-1.0");
        Assert.SkipWhen(flags.ExitCode != 0, "Needs gst-rtsp-server's development files.");
        string source = Path.Combine(Repository.Root, "tests/CddaSuite.Rtsp.Tests/Peers/gst-peer.c");
        string program = Path.Combine(AppContext.BaseDirectory, "gst-peer");
        (await Tool.RunAsync("gcc", ["-Wall", "-o", program, source, .. flags.Output.Trim().Split(' ')])).Succeeded();
        return program;
    }
}
