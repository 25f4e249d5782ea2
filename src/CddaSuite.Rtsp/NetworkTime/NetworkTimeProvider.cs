using System.Net;
using System.Net.Sockets;
using CddaSuite.Disc;
using CddaSuite.Pipeline;

namespace CddaSuite.Rtsp;

/// <summary>Tells the time of a clock over UDP, to a <see cref="NetworkClock"/> or to GStreamer's GstNetClientClock.</summary>
public sealed class NetworkTimeProvider : IDisposable
{
    private readonly Socket _socket;
    private volatile bool _disposed;

    private NetworkTimeProvider(PipelineClock clock, Socket socket)
    {
        (Clock, _socket, LocalEndPoint) = (clock, socket, (IPEndPoint)socket.LocalEndPoint!);

        // A thread of its own: time spent queueing for a busy pool would count as network delay in one direction only.
        new Thread(Answer) { IsBackground = true, Name = "Network time" }.Start();
    }

    /// <summary>The clock whose time is told.</summary>
    public PipelineClock Clock { get; }

    /// <summary>Where requests are answered, with the port that the system chose if 0 was asked for.</summary>
    public IPEndPoint LocalEndPoint { get; }

    /// <summary>Answers requests at an address until disposed of. The IPv6 wildcard address takes IPv4 too.</summary>
    /// <exception cref="CddaException">The address cannot be listened on.</exception>
    public static NetworkTimeProvider Start(PipelineClock clock, IPEndPoint endPoint)
    {
        Socket? socket = null;
        try
        {
            socket = new Socket(endPoint.AddressFamily, SocketType.Dgram, ProtocolType.Udp);
            if (endPoint.Address.Equals(IPAddress.IPv6Any))
            {
                socket.DualMode = true;
            }

            socket.Bind(endPoint);
            return new NetworkTimeProvider(clock, socket);
        }
        catch (SocketException error)
        {
            socket?.Dispose();
            string code = error.SocketErrorCode switch
            {
                SocketError.AddressAlreadyInUse => ErrorCodes.Busy,
                SocketError.AccessDenied => ErrorCodes.PermissionDenied,
                _ => ErrorCodes.Network,
            };
            throw new CddaException(code, $"Cannot serve the clock on {endPoint}: {error.Message}. Choose another port.", error);
        }
    }

    /// <summary>Stops answering.</summary>
    public void Dispose()
    {
        _disposed = true;
        _socket.Dispose();
    }

    private void Answer()
    {
        // One byte more than a packet, to tell a longer datagram from one that fits.
        Span<byte> buffer = stackalloc byte[NetworkTimePacket.Length + 1];
        var sender = new SocketAddress(LocalEndPoint.AddressFamily);
        while (!_disposed)
        {
            try
            {
                sender.Size = sender.Buffer.Length;
                int length = _socket.ReceiveFrom(buffer, SocketFlags.None, sender);

                // Answering an answer would let one forged datagram set two providers talking to each other for ever.
                if (NetworkTimePacket.Read(buffer[..length]) is { ProviderNanoseconds: NetworkTimePacket.NoTime or 0 } request)
                {
                    _socket.SendTo(request.AnsweredAt(Clock.Now).Write(buffer), SocketFlags.None, sender);
                }
            }
            catch (Exception error) when (error is SocketException or ObjectDisposedException)
            {
                // An oversized datagram, a client that has gone, or the end: none concerns the next client.
            }
        }
    }
}
