using System.Runtime.InteropServices;
using System.Text;
using Microsoft.Win32.SafeHandles;

namespace CddaSuite.Ripping.Tests;

/// <summary>The far end of a serial cable. What arrives is handed to a callback, whose answer is sent back.</summary>
internal sealed partial class PseudoTerminal : IDisposable
{
    private const int ReadWriteNoControllingTerminalCloseOnExec = 0x2 | 0x100 | 0x80000;

    private readonly FileStream _master;
    private volatile bool _isDisposed;

    public PseudoTerminal(Func<char, string> answer)
    {
        Assert.SkipUnless(OperatingSystem.IsLinux(), "Needs Linux's pseudo-terminals.");
        int master = Open(ReadWriteNoControllingTerminalCloseOnExec);
        byte[] name = new byte[64];
        Assert.True(master >= 0 && Unlock(master) == 0 && GetName(master, name, name.Length) == 0);
        Port = Encoding.ASCII.GetString(name).TrimEnd('\0');
        _master = new FileStream(new SafeFileHandle(master, ownsHandle: true), FileAccess.ReadWrite, bufferSize: 0);
        new Thread(() => Serve(answer)) { IsBackground = true }.Start();
    }

    public string Port { get; }

    public void Dispose()
    {
        _isDisposed = true;
        _master.Dispose();
    }

    [LibraryImport("libc", EntryPoint = "posix_openpt")]
    private static partial int Open(int flags);

    [LibraryImport("libc", EntryPoint = "unlockpt")]
    private static partial int Unlock(int master);

    [LibraryImport("libc", EntryPoint = "ptsname_r")]
    private static partial int GetName(int master, [Out] byte[] name, nint length);

    private void Serve(Func<char, string> answer)
    {
        while (!_isDisposed)
        {
            try
            {
                _master.Write(Encoding.ASCII.GetBytes(answer((char)_master.ReadByte())));
            }
            catch (Exception error) when (error is IOException or ObjectDisposedException)
            {
                // Reads fail for as long as nobody has the port open.
                Thread.Sleep(5);
            }
        }
    }
}
