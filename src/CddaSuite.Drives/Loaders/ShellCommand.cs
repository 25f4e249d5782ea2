using System.ComponentModel;
using System.Diagnostics;
using CddaSuite.Disc;

namespace CddaSuite.Drives;

/// <summary>How a command ended.</summary>
/// <param name="ExitStatus">Null if it could not be started or was ended for taking too long.</param>
/// <param name="Fault">What went wrong, as the rest of a sentence about the command; null if nothing did.</param>
internal sealed record ShellResult(int? ExitStatus, string? Fault);

/// <summary>
/// Runs a command line of the user's. Values from a disc reach it only as variables, never as part of the line.
/// </summary>
internal static class ShellCommand
{
    /// <summary>How much of the end of its error output is kept to explain a failure.</summary>
    public const int MaxErrorLength = 500;

    /// <summary>A child that the command left running may hold its pipes open for ever.</summary>
    private static readonly TimeSpan DrainTime = TimeSpan.FromSeconds(2);

    public static async Task<ShellResult> RunAsync(
        string command, IReadOnlyDictionary<string, string?> variables, TimeSpan timeout, CancellationToken cancellationToken)
    {
        // With /v:on, !NAME! expands after cmd has parsed the line, so an ampersand in a title stays text.
        // Without its folder, Windows would run a cmd.exe that lies in the working folder.
        ProcessStartInfo start = OperatingSystem.IsWindows()
            ? new(Path.Combine(Environment.SystemDirectory, "cmd.exe"), $"/d /v:on /s /c \"{command}\"")
            : new("/bin/sh", ["-c", command]);
        start.RedirectStandardInput = start.RedirectStandardOutput = start.RedirectStandardError = true;
        foreach ((string name, string? value) in variables)
        {
            start.Environment[name] = PlainText.OneLine(value ?? "");
        }

        using var process = new Process { StartInfo = start };
        try
        {
            process.Start();
        }
        catch (Win32Exception error)
        {
            return new ShellResult(null, $"could not be started ({error.Message})");
        }

        process.StandardInput.Close();
        Task<string> errors = ReadEndAsync(process.StandardError);
        _ = ReadEndAsync(process.StandardOutput);
        try
        {
            await process.WaitForExitAsync(cancellationToken).WaitAsync(timeout, cancellationToken).ConfigureAwait(false);
        }
        catch (Exception error) when (error is TimeoutException or OperationCanceledException)
        {
            process.Kill(entireProcessTree: true);
            cancellationToken.ThrowIfCancellationRequested();
            return new ShellResult(null, $"did not end within {timeout.TotalSeconds:0.#} s");
        }

        if (process.ExitCode == 0)
        {
            return new ShellResult(0, null);
        }

        await Task.WhenAny(errors, Task.Delay(DrainTime, CancellationToken.None)).ConfigureAwait(false);
        string said = errors.IsCompletedSuccessfully ? PlainText.OneLine(await errors.ConfigureAwait(false)).Trim() : "";
        return new ShellResult(process.ExitCode, $"ended with status {process.ExitCode}{(said.Length > 0 ? $" ({said})" : "")}");
    }

    private static async Task<string> ReadEndAsync(StreamReader reader)
    {
        string end = "";
        char[] buffer = new char[4096];
        while (await reader.ReadAsync(buffer).ConfigureAwait(false) is > 0 and int count)
        {
            end += new string(buffer, 0, count);
            end = end[Math.Max(0, end.Length - MaxErrorLength)..];
        }

        return end;
    }
}
