using System.Diagnostics;
using System.Text;
using Xunit;

namespace CddaSuite.TestSupport;

/// <summary>Runs the independent programs that tests compare with.</summary>
public static class Tool
{
    private static readonly TimeSpan Patience = TimeSpan.FromMinutes(3);

    /// <summary>The full path of a program on PATH. Skips the test if it is not installed.</summary>
    public static string Find(string program)
    {
        string? path = Path.IsPathRooted(program)
            ? program
            : (Environment.GetEnvironmentVariable("PATH") ?? "").Split(Path.PathSeparator)
                .Select(folder => Path.Combine(folder, OperatingSystem.IsWindows() ? program + ".exe" : program))
                .FirstOrDefault(File.Exists);
        Assert.SkipWhen(path is null, $"Needs {program}, which is not installed.");
        return path;
    }

    public static Task<ToolResult> RunAsync(string program, params IEnumerable<string> arguments) =>
        RunAsync(new ProcessStartInfo(Find(program), arguments));

    /// <summary>Runs a process to its end with an empty standard input, and kills it if it hangs.</summary>
    public static async Task<ToolResult> RunAsync(ProcessStartInfo start, TimeSpan? patience = null)
    {
        start.RedirectStandardInput = start.RedirectStandardOutput = start.RedirectStandardError = true;
        start.StandardErrorEncoding = Encoding.UTF8;
        using Process process = Process.Start(start)!;
        using var deadline = new CancellationTokenSource(patience ?? Patience);
        using var output = new MemoryStream();
        try
        {
            process.StandardInput.Close();
            Task<string> error = process.StandardError.ReadToEndAsync(deadline.Token);
            await process.StandardOutput.BaseStream.CopyToAsync(output, deadline.Token);
            await process.WaitForExitAsync(deadline.Token);
            return new ToolResult(process.ExitCode, output.ToArray(), await error);
        }
        catch (OperationCanceledException)
        {
            process.Kill(entireProcessTree: true);
            throw new TimeoutException($"{start.FileName} did not end within {patience ?? Patience}.");
        }
    }
}

public sealed record ToolResult(int ExitCode, byte[] Bytes, string Error)
{
    public string Output => Encoding.UTF8.GetString(Bytes);

    public ToolResult Succeeded()
    {
        Assert.True(ExitCode == 0, $"Exit status {ExitCode}: {Error}");
        return this;
    }
}
