using System.Diagnostics;
using System.Globalization;
using System.Runtime.InteropServices;
using System.Text;
using CddaSuite.Disc;
using CddaSuite.Storage;

namespace CddaSuite.Drives;

/// <summary>Appends each command, its result and its timing to a file, with every reply but audio.</summary>
internal sealed class TracingTransport : IScsiTransport
{
    /// <summary>Tracing stops when the file is this long; a whole disc takes about 2 MB.</summary>
    internal const long MaxFileBytes = 256 << 20;

    // Several drives may trace to one file.
    private static readonly Lock Appending = new();

    private readonly IScsiTransport _inner;
    private readonly string _device;
    private readonly FileStream _file;
    private readonly long _opened = Stopwatch.GetTimestamp();

    public TracingTransport(IScsiTransport inner, string device, string path)
    {
        (_inner, _device) = (inner, PlainText.OneLine(device));
        try
        {
            _file = SpecialFile.Use(
                path, () => new FileStream(path, FileMode.Append, FileAccess.Write, FileShare.ReadWrite, bufferSize: 0));
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw new CddaException(
                ErrorCodes.FileFailed, $"Cannot write the trace to {path}: {error.Message} Choose another file.", error);
        }

        string system = RuntimeInformation.OSDescription;
        Write($"# cdda trace 1; {DateTime.UtcNow:u}; {system}; {_device} carries {MaxTransferBytes} bytes");
        Write($"# device\tat ms\ttook ms\tcommand\tblock\tbytes\tresult\treply");
    }

    public int MaxTransferBytes => _inner.MaxTransferBytes;

    public ScsiResult Execute(ReadOnlySpan<byte> cdb, Span<byte> data, TimeSpan timeout)
    {
        long started = Stopwatch.GetTimestamp();
        ScsiResult result = _inner.Execute(cdb, data, timeout);
        double at = Stopwatch.GetElapsedTime(_opened, started).TotalMilliseconds;
        double took = Stopwatch.GetElapsedTime(started).TotalMilliseconds;
        var opcode = (Opcode)cdb[0];
        string block = Convert.ToHexString(cdb);
        string reply = opcode == Opcode.ReadCd ? "" : Convert.ToHexString(data[..result.Transferred]);
        Write($"{_device}\t{at:F1}\t{took:F1}\t{opcode}\t{block}\t{result.Transferred}/{data.Length}\t{result}\t{reply}");
        return result;
    }

    public void Dispose()
    {
        _file.Dispose();
        _inner.Dispose();
    }

    private void Write(FormattableString line)
    {
        lock (Appending)
        {
            try
            {
                if (!_file.CanSeek || _file.Seek(0, SeekOrigin.End) < MaxFileBytes)
                {
                    _file.Write(Encoding.UTF8.GetBytes(line.ToString(CultureInfo.InvariantCulture) + "\n"));
                }
            }
            catch (IOException)
            {
                // A full disk must cost the trace, not the rip.
            }
        }
    }
}
