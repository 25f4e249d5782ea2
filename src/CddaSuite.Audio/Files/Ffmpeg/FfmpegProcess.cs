using System.ComponentModel;
using System.Diagnostics;
using CddaSuite.Disc;

namespace CddaSuite.Audio;

/// <summary>One run of ffmpeg or ffprobe. It is killed if it stalls, and when disposed of.</summary>
internal sealed class FfmpegProcess : IDisposable
{
    private const int MaxErrorCharacters = 500;

    // Ctrl-C reaches the child too, and it may end before our own cancellation arrives to explain why.
    private static readonly TimeSpan InterruptGrace = TimeSpan.FromMilliseconds(300);

    private readonly Process _process;
    private readonly Task<string> _errors;
    private readonly Watchdog _watchdog;
    private readonly string _purpose;
    private readonly TimeSpan _patience;
    private bool _isDisposed;

    public FfmpegProcess(string program, IEnumerable<string> arguments, string purpose, TimeSpan patience)
    {
        (_purpose, _patience) = (purpose, patience);
        try
        {
            _process = Process.Start(new ProcessStartInfo(program, arguments)
            {
                RedirectStandardInput = true,
                RedirectStandardOutput = true,
                RedirectStandardError = true,
                CreateNoWindow = true,
            })!;
        }
        catch (Win32Exception error)
        {
            throw new CddaException(
                ErrorCodes.Unsupported, $"Cannot {purpose}: {program} does not start. Reinstall ffmpeg.", error);
        }

        _watchdog = new Watchdog(patience, Kill);
        _errors = ReadFirstErrorsAsync(_process.StandardError);
    }

    public async ValueTask WriteAsync(ReadOnlyMemory<byte> input, CancellationToken cancellationToken)
    {
        try
        {
            _watchdog.Start();
            await _process.StandardInput.BaseStream.WriteAsync(input, cancellationToken).ConfigureAwait(false);
            _watchdog.Stop();
        }
        catch (IOException)
        {
            await FinishAsync(cancellationToken).ConfigureAwait(false);
            throw Failure(ErrorCodes.FileFailed);
        }
    }

    /// <summary>Ends the input and waits for the program to succeed.</summary>
    public async ValueTask FinishAsync(CancellationToken cancellationToken)
    {
        _watchdog.Start();
        _process.StandardInput.BaseStream.Dispose();
        await _process.WaitForExitAsync(cancellationToken).ConfigureAwait(false);

        // Some versions report a failure to write the end of a file and still exit with 0.
        if ((await _errors.ConfigureAwait(false)).Length > 0 || _process.ExitCode != 0)
        {
            await Task.Delay(InterruptGrace, cancellationToken).ConfigureAwait(false);
            throw Failure(ErrorCodes.FileFailed);
        }
    }

    /// <summary>Passes on the program's output and waits for it to succeed.</summary>
    public void ReadToEnd(Action<ReadOnlySpan<byte>> take, long maxBytes, string errorCode)
    {
        byte[] buffer = new byte[1 << 16];
        _watchdog.Start();
        for (int length; (length = _process.StandardOutput.BaseStream.Read(buffer)) > 0; _watchdog.Start())
        {
            if ((maxBytes -= length) < 0)
            {
                throw new CddaException(
                    errorCode, PlainText.OneLine($"Cannot {_purpose}: ffmpeg gives more data than there should be."));
            }

            take(buffer.AsSpan(0, length));
        }

        _process.WaitForExit();
        if (_process.ExitCode != 0)
        {
            throw Failure(errorCode);
        }
    }

    public void Dispose()
    {
        if (!_isDisposed)
        {
            _isDisposed = true;
            _watchdog.Dispose();
            Kill();

            // On Windows its output file cannot be removed until it has gone.
            _process.WaitForExit(_patience);
            _process.StandardInput.BaseStream.Dispose();
            _process.StandardOutput.Dispose();
            _process.Dispose();
        }
    }

    private static async Task<string> ReadFirstErrorsAsync(StreamReader errors)
    {
        using (errors)
        {
            char[] first = new char[MaxErrorCharacters];
            int length = await errors.ReadBlockAsync(first).ConfigureAwait(false);
            await errors.BaseStream.CopyToAsync(Stream.Null).ConfigureAwait(false);
            return new string(first, 0, length).Trim();
        }
    }

    private void Kill()
    {
        try
        {
            // Package managers install ffmpeg as a wrapper around the real program.
            if (!_process.HasExited)
            {
                _process.Kill(entireProcessTree: true);
            }
        }
        catch (Exception error) when (error is InvalidOperationException or Win32Exception or AggregateException)
        {
            // It ended by itself meanwhile.
        }
    }

    private CddaException Failure(string code)
    {
        string said = _errors.Wait(_patience) ? _errors.Result : "";
        bool isFull = said.Contains("No space left on device", StringComparison.Ordinal)
            || said.Contains("Disk quota exceeded", StringComparison.Ordinal);
        (code, string cause) = _watchdog.HasFired
            ? (ErrorCodes.FileFailed, $"ffmpeg did nothing for {_patience.TotalSeconds:0} seconds. Check it, and the disk")
            : isFull ? (ErrorCodes.DiskFull, "the disk is full. Free some space and run the command again")
            : (code, $"ffmpeg ended with status {_process.ExitCode}{(said.Length > 0 ? $" and said \"{said}\"" : "")}");
        return new CddaException(code, PlainText.OneLine($"Cannot {_purpose}: {cause}."));
    }
}
