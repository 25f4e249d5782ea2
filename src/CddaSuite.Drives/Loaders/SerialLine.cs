using System.Diagnostics;
using System.IO.Ports;
using System.Text;
using CddaSuite.Disc;

namespace CddaSuite.Drives;

/// <summary>A robot's serial port: a command goes out, and all that answers it must come within one time limit.</summary>
internal sealed class SerialLine : IDisposable
{
    public const int MaxLineLength = 256;

    private readonly SerialPort _port;
    private readonly TimeSpan _timeout;
    private long _sentAt;
    private string _command = "";

    /// <summary>Opens a port with 8 data bits, 1 stop bit, no flow control and DTR low.</summary>
    public SerialLine(string port, int baudRate, Parity parity, TimeSpan timeout)
    {
        _timeout = timeout;
        _port = new SerialPort { PortName = port, BaudRate = baudRate, Parity = parity };
        _port.WriteTimeout = (int)timeout.TotalMilliseconds;
        try
        {
            _port.Open();
        }
        catch (Exception error) when (IsPortError(error) || error is ArgumentException)
        {
            _port.Dispose();
            throw (OperatingSystem.IsWindows() ? error is FileNotFoundException : !File.Exists(port))
                ? new CddaException(
                    ErrorCodes.NotFound, $"There is no serial port {port}. Check the name and the loader's cable.", error)
                : new CddaException(
                    LoaderErrors.Code,
                    $"Cannot open the serial port {port}: {(error.InnerException ?? error).Message.TrimEnd('.')}. "
                    + "Check that no other program uses it, and that you may (on Linux, join the group 'dialout').",
                    error);
        }
    }

    /// <summary>Sends a command. Whatever came before it is dropped, so that an old answer cannot pass for its own.</summary>
    public void Send(string command) => Use(() =>
    {
        (_command, _sentAt) = (command.TrimEnd(), Stopwatch.GetTimestamp());
        _port.DiscardInBuffer();
        _port.Write(command);
        return 0;
    });

    public char ReadCharacter() => (char)Use(() =>
    {
        double left = (_timeout - Stopwatch.GetElapsedTime(_sentAt)).TotalMilliseconds;
        _port.ReadTimeout = left >= 1 ? (int)left : throw new TimeoutException();
        return _port.ReadByte() is >= 0 and int value ? value : throw new IOException("it was closed");
    });

    /// <summary>The next line that is not empty; what is past <see cref="MaxLineLength"/> is dropped.</summary>
    public string ReadLine()
    {
        var line = new StringBuilder();
        while (ReadCharacter() is var character && (character is not ('\r' or '\n') || line.Length == 0))
        {
            line.Append(character, char.IsControl(character) || line.Length == MaxLineLength ? 0 : 1);
        }

        return line.ToString();
    }

    public void Dispose()
    {
        try
        {
            _port.Dispose();
        }
        catch (Exception error) when (IsPortError(error))
        {
            // The adapter has been unplugged, which leaves nothing to release.
        }
    }

    private static bool IsPortError(Exception error) =>
        error is IOException or UnauthorizedAccessException or InvalidOperationException;

    private int Use(Func<int> action)
    {
        try
        {
            return action();
        }
        catch (TimeoutException)
        {
            throw LoaderErrors.Stopped(
                $"it did not answer '{_command}' on {_port.PortName} within {_timeout.TotalSeconds:0.#} s; "
                + "check its power, cable and baud rate");
        }
        catch (Exception error) when (IsPortError(error))
        {
            throw LoaderErrors.Stopped($"{_port.PortName} failed during '{_command}' ({error.Message.TrimEnd('.')})");
        }
    }
}
