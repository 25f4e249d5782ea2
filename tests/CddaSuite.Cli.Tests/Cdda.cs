using System.Diagnostics;
using System.Globalization;
using System.Text;
using System.Text.Json;

namespace CddaSuite.Cli.Tests;

/// <summary>Runs the built program in a folder of its own, with private settings and caches and no real service.</summary>
public sealed class Cdda : IDisposable
{
    public Cdda()
    {
        // Nothing can listen on port 0, so a lookup that a test did not arrange fails at once and never leaves the machine.
        foreach (string service in (string[])["ACCURATERIP", "CTDB", "MUSICBRAINZ", "COVERART", "CDDB"])
        {
            Variables[$"CDDA_{service}_URL"] = "http://127.0.0.1:0/";
        }

        Variables["HOME"] = Home.Path;
        Variables["XDG_CONFIG_HOME"] = Home["config"];
        Variables["XDG_CACHE_HOME"] = Home["cache"];
    }

    public static string Program { get; } =
        Path.Combine(AppContext.BaseDirectory, OperatingSystem.IsWindows() ? "cdda.exe" : "cdda");

    /// <summary>The working folder, empty at first.</summary>
    public TemporaryFolder Folder { get; } = new();

    /// <summary>Holds <c>config</c> and <c>cache</c>.</summary>
    public TemporaryFolder Home { get; } = new();

    /// <summary>Environment variables to set, or with null to remove.</summary>
    public Dictionary<string, string?> Variables { get; } = [];

    public void WriteSettings(string toml) =>
        File.WriteAllText(Path.Combine(Directory.CreateDirectory(Home["config/cdda"]).FullName, "config.toml"), toml);

    public Task<ToolResult> RunAsync(params IEnumerable<string> arguments) => Tool.RunAsync(StartInfo(Program, arguments));

    /// <summary>Starts a command that runs on, such as <c>serve</c>.</summary>
    public RunningCdda Start(params IEnumerable<string> arguments) => new(StartInfo(Program, arguments));

    /// <summary>How to start any program, such as a shell that runs <c>cdda</c>, in these surroundings.</summary>
    public ProcessStartInfo StartInfo(string program, params IEnumerable<string> arguments)
    {
        var start = new ProcessStartInfo(program, arguments) { WorkingDirectory = Folder.Path };
        foreach (string inherited in start.Environment.Keys.Where(IsForeign).ToArray())
        {
            start.Environment.Remove(inherited);
        }

        foreach ((string name, string? value) in Variables)
        {
            start.Environment[name] = value;
        }

        return start;

        static bool IsForeign(string name) =>
            name.StartsWith("CDDA_", StringComparison.Ordinal) || name.EndsWith("_proxy", StringComparison.OrdinalIgnoreCase);
    }

    public void Dispose()
    {
        Folder.Dispose();
        Home.Dispose();
    }
}

/// <summary>A run in progress. Disposing of it kills it.</summary>
public sealed class RunningCdda : IDisposable
{
    private readonly CancellationTokenSource _patience = new(TimeSpan.FromMinutes(3));
    private readonly Task<string> _error;

    internal RunningCdda(ProcessStartInfo start)
    {
        start.RedirectStandardInput = start.RedirectStandardOutput = start.RedirectStandardError = true;
        start.StandardOutputEncoding = start.StandardErrorEncoding = Encoding.UTF8;
        Process = Process.Start(start)!;
        Process.StandardInput.Close();
        _error = Process.StandardError.ReadToEndAsync();
    }

    public Process Process { get; }

    /// <summary>Reads standard output up to the next line that holds <paramref name="text"/>, and returns that line.</summary>
    public async Task<string> ReadLineAsync(string text = "")
    {
        while (await Process.StandardOutput.ReadLineAsync(_patience.Token) is { } line)
        {
            if (line.Contains(text, StringComparison.Ordinal))
            {
                return line;
            }
        }

        throw new EndOfStreamException($"cdda ended without printing '{text}': {await _error}");
    }

    /// <summary>Sends a signal, by default Ctrl-C's equal, and waits for the end.</summary>
    public async Task<ToolResult> StopAsync(string signal = "TERM")
    {
        await Tool.RunAsync("sh", "-c", $"kill -{signal} {Process.Id.ToString(CultureInfo.InvariantCulture)}");
        return await WaitAsync();
    }

    /// <summary>Waits for the end. The result has the output that was not yet read.</summary>
    public async Task<ToolResult> WaitAsync()
    {
        string rest = await Process.StandardOutput.ReadToEndAsync(_patience.Token);
        await Process.WaitForExitAsync(_patience.Token);
        return new ToolResult(Process.ExitCode, Encoding.UTF8.GetBytes(rest), await _error);
    }

    public void Dispose()
    {
        Process.Kill(entireProcessTree: true);
        Process.WaitForExit();
        Process.Dispose();
        _patience.Dispose();
    }
}

public static class JsonResults
{
    /// <summary>Standard output, which must be one JSON document and nothing else.</summary>
    public static JsonElement Json(this ToolResult result) => JsonElement.Parse(result.Bytes);

    /// <summary>Asserts a failure under <c>--json</c>, and returns its message.</summary>
    public static string Failed(this ToolResult result, int exitStatus, string code)
    {
        Assert.True(result.ExitCode == exitStatus, $"Exit status {result.ExitCode}: {result.Error}");
        JsonElement error = result.Json().GetProperty("error");
        Assert.Equal(code, error.GetProperty("code").GetString());
        return error.GetProperty("message").GetString()!;
    }
}
