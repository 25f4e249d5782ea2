using System.Buffers.Binary;
using System.Net.Sockets;
using CddaSuite.Drives;
using CddaSuite.TestSupport;
using Xunit;

namespace CddaSuite.DriveHost;

/// <summary>Serves simulated drives to other programs as Linux devices, through native-shims/preload.c.</summary>
internal sealed class ShimmedDrives : IDisposable
{
    private const int CdbLength = 16, RequestLength = 24, ReplyHeaderLength = 12, MaxDataLength = 1 << 20;

    private static readonly Lazy<Task<byte[]>> Library = new(CompileAsync);

    private readonly TemporaryFolder _folder = new();
    private readonly List<(Socket Listener, Thread Server)> _served = [];

    private ShimmedDrives()
    {
    }

    /// <summary>Whether programs are refused SG_IO, and so have only the CDROM ioctls.</summary>
    public bool RefusesSgIo { get; set; }

    public static async Task<ShimmedDrives> StartAsync(params IScsiTransport[] drives)
    {
        Assert.SkipUnless(OperatingSystem.IsLinux(), "The preload shim needs Linux.");
        byte[] library = await Library.Value;
        var shim = new ShimmedDrives();
        await File.WriteAllBytesAsync(shim._folder["preload.so"], library);
        Array.ForEach(drives, shim.Plug);
        return shim;
    }

    public string Device(int drive = 0) => _folder[$"sr{drive}"];

    /// <summary>Sets the environment variables that let a program see the drives.</summary>
    public void AddTo(IDictionary<string, string?> environment)
    {
        environment["LD_PRELOAD"] = _folder["preload.so"];
        environment["CDDA_SHIM_DIR"] = _folder.Path;
        environment["CDDA_SHIM_NO_SG_IO"] = RefusesSgIo ? "1" : null;
    }

    public void Dispose()
    {
        foreach ((Socket listener, Thread server) in _served)
        {
            listener.Dispose();
            server.Join();
        }

        _folder.Dispose();
    }

    private static async Task<byte[]> CompileAsync()
    {
        using var folder = new TemporaryFolder();
        string source = Path.Combine(Repository.Root, "native-shims", "preload.c");
        (await Tool.RunAsync("gcc", "-O2", "-Wall", "-Werror", "-shared", "-fPIC", "-o", folder["preload.so"], source))
            .Succeeded();
        return await File.ReadAllBytesAsync(folder["preload.so"]);
    }

    private static void Serve(Socket listener, IScsiTransport drive)
    {
        var buffer = new byte[ReplyHeaderLength + MaxDataLength];
        while (true)
        {
            try
            {
                using var link = new NetworkStream(listener.Accept(), ownsSocket: true);
                Answer(link, drive, buffer);
            }
            catch (IOException)
            {
                // The program was killed in the middle of a command.
            }
            catch (Exception error) when (error is SocketException or ObjectDisposedException)
            {
                return;
            }
        }
    }

    private static void Answer(Stream link, IScsiTransport drive, Span<byte> reply)
    {
        Span<byte> request = stackalloc byte[RequestLength];
        link.ReadExactly(request);
        int length = Math.Min(MaxDataLength, BinaryPrimitives.ReadInt32LittleEndian(request[CdbLength..]));
        var timeout = TimeSpan.FromMilliseconds(BinaryPrimitives.ReadUInt32LittleEndian(request[(CdbLength + 4)..]));
        ScsiResult result = drive.Execute(request[..CdbLength], reply.Slice(ReplyHeaderLength, length), timeout);
        (reply[0], reply[1]) = ((byte)result.Outcome, (byte)result.Sense.Key);
        (reply[2], reply[3]) = (result.Sense.Code, result.Sense.Qualifier);
        BinaryPrimitives.WriteInt32LittleEndian(reply[4..], result.Transferred);
        BinaryPrimitives.WriteInt32LittleEndian(reply[8..], drive.MaxTransferBytes);
        link.Write(reply[..(ReplyHeaderLength + result.Transferred)]);
    }

    private void Plug(IScsiTransport drive)
    {
        string device = Device(_served.Count);
        File.WriteAllBytes(device, []);
        var listener = new Socket(AddressFamily.Unix, SocketType.Stream, ProtocolType.Unspecified);
        listener.Bind(new UnixDomainSocketEndPoint(device + ".sock"));
        listener.Listen();
        var server = new Thread(() => Serve(listener, drive)) { IsBackground = true };
        server.Start();
        _served.Add((listener, server));
    }
}
