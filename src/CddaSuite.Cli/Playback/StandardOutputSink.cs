using System.Runtime.InteropServices;
using CddaSuite.Pipeline;
using CddaSuite.Storage;
using Microsoft.Win32.SafeHandles;

namespace CddaSuite.Cli;

/// <summary>Whoever was reading standard output has had enough, as <c>head</c> does. That is no failure.</summary>
internal sealed record ReaderGoneMessage : Message;

/// <summary>Writes raw samples to standard output.</summary>
internal sealed partial class StandardOutputSink : Sink
{
    // Never closed: the stream is the process's.
    private static readonly Lazy<Stream> Output = new(Open);

    protected override async ValueTask RenderAsync(AudioBuffer buffer, CancellationToken cancellationToken)
    {
        try
        {
            // A write to a full pipe cannot be cancelled, so on Ctrl-C it is left behind.
            await Task.Run(() => Output.Value.Write(buffer.Data.Span), cancellationToken).WaitAsync(cancellationToken);
        }
        catch (IOException) when (Output.Value is FileStream)
        {
            Post(new ReaderGoneMessage());
        }
        catch (Exception error) when (FileErrors.IsFileError(error))
        {
            throw FileErrors.Writing("standard output", error);
        }
    }

    // The console's stream hides a broken pipe, and a FileStream would not move a redirected file's shared offset.
    private static Stream Open()
    {
        const int StdOutputHandle = -11, StdoutFileno = 1;
        var handle =
            new SafeFileHandle(OperatingSystem.IsWindows() ? GetStdHandle(StdOutputHandle) : StdoutFileno, ownsHandle: false);
        var direct = new FileStream(handle, FileAccess.Write, bufferSize: 0);
        return direct.CanSeek ? Console.OpenStandardOutput() : direct;
    }

    [LibraryImport("kernel32.dll")]
    private static partial nint GetStdHandle(int which);
}
