using System.Net;
using System.Net.Sockets;

namespace CddaSuite.Rtsp;

/// <summary>Sockets on an even port for RTP and on the next for RTCP (RFC 3550 section 11).</summary>
internal sealed record UdpPair(Socket Rtp, Socket Rtcp) : IDisposable
{
    private const int MaxAttempts = 100;

    public RtpPair Ports => new(PortOf(Rtp), PortOf(Rtcp));

    /// <exception cref="SocketException">No pair is free.</exception>
    public static UdpPair Bind(IPAddress address)
    {
        for (int attempt = 1; ; attempt++)
        {
            Socket first = Bind(address, 0);
            try
            {
                Socket second = Bind(address, PortOf(first) ^ 1);
                return PortOf(first) % 2 == 0 ? new UdpPair(first, second) : new UdpPair(second, first);
            }
            catch (SocketException)
            {
                first.Dispose();
                if (attempt == MaxAttempts)
                {
                    throw;
                }
            }
        }
    }

    public void Dispose()
    {
        Rtp.Dispose();
        Rtcp.Dispose();
    }

    private static int PortOf(Socket socket) => ((IPEndPoint)socket.LocalEndPoint!).Port;

    private static Socket Bind(IPAddress address, int port)
    {
        var socket = new Socket(address.AddressFamily, SocketType.Dgram, ProtocolType.Udp);
        try
        {
            socket.Bind(new IPEndPoint(address, port));
            return socket;
        }
        catch
        {
            socket.Dispose();
            throw;
        }
    }
}
