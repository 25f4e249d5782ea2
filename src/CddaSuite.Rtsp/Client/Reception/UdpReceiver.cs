using System.Net;
using System.Net.NetworkInformation;
using System.Net.Sockets;
using CddaSuite.Disc;

namespace CddaSuite.Rtsp;

/// <summary>Takes RTP and RTCP off a pair of UDP ports.</summary>
internal sealed class UdpReceiver(UdpPair sockets, bool isMulticast) : IDisposable
{
    /// <summary>Several seconds of audio, so that a stalled process loses nothing. The system may grant less.</summary>
    private const int SocketBufferBytes = 2 * 1024 * 1024;

    private IPEndPoint? _reportTarget;

    public RtpPair Ports { get; } = sockets.Ports;

    public static UdpReceiver Unicast(IPAddress local) => new(UdpPair.Bind(local), isMulticast: false);

    /// <summary>Joins the group on the interface by which the server was reached.</summary>
    public static UdpReceiver Multicast(TransportSpec chosen, IPAddress local)
    {
        if (!IPAddress.TryParse(chosen.Destination, out IPAddress? group) || chosen.DestinationPorts is not { } ports
            || !(group.IsIPv6Multicast || IPNetwork.Parse("224.0.0.0/4").Contains(group)))
        {
            throw new CddaException(ErrorCodes.InvalidData, "The server named no multicast group. Choose another transport.");
        }

        Socket rtp = Join(group, ports.Rtp, local);
        try
        {
            return new UdpReceiver(new UdpPair(rtp, Join(group, ports.Rtcp, local)), isMulticast: true);
        }
        catch
        {
            rtp.Dispose();
            throw;
        }
    }

    public void Start(RtpReception reception, IPAddress server, RtpPair? serverPorts)
    {
        sockets.Rtp.ReceiveBufferSize = SocketBufferBytes;

        // A group's datagrams may come from any of the server's addresses; the others must come from the one that we spoke to.
        IPAddress? sender = isMulticast ? null : server;
        _ = ReceiveAsync(sockets.Rtp, sender, reception.AddRtp);
        _ = ReceiveAsync(sockets.Rtcp, sender, reception.AddRtcp);
        if (!isMulticast && serverPorts is { } ports)
        {
            // A datagram out of each port opens the way back through a firewall or NAT.
            Send(sockets.Rtp, [], new IPEndPoint(server, ports.Rtp));
            _reportTarget = new IPEndPoint(server, ports.Rtcp);
        }
    }

    public void SendReport(byte[] report) => Send(sockets.Rtcp, report, _reportTarget);

    public void Dispose() => sockets.Dispose();

    private static void Send(Socket socket, byte[] datagram, IPEndPoint? target)
    {
        try
        {
            _ = target is null ? 0 : socket.SendTo(datagram, target);
        }
        catch (SocketException)
        {
            // As good as lost on the way, which UDP allows.
        }
    }

    private static Socket Join(IPAddress group, int port, IPAddress local)
    {
        var socket = new Socket(group.AddressFamily, SocketType.Dgram, ProtocolType.Udp);
        try
        {
            // Other listeners on this machine share the port. Binding to the group keeps out other groups, but
            // Windows forbids it.
            bool isV6 = group.IsIPv6Multicast;
            socket.SetSocketOption(SocketOptionLevel.Socket, SocketOptionName.ReuseAddress, true);
            socket.Bind(new IPEndPoint(isV6 ? IPAddress.IPv6Any : OperatingSystem.IsWindows() ? IPAddress.Any : group, port));
            if (isV6)
            {
                socket.SetSocketOption(
                    SocketOptionLevel.IPv6, SocketOptionName.AddMembership, new IPv6MulticastOption(group, IndexOf(local)));
            }
            else
            {
                var membership = new MulticastOption(group, local.AddressFamily == group.AddressFamily ? local : IPAddress.Any);
                socket.SetSocketOption(SocketOptionLevel.IP, SocketOptionName.AddMembership, membership);
            }

            return socket;
        }
        catch
        {
            socket.Dispose();
            throw;
        }
    }

    private static int IndexOf(IPAddress local) => NetworkInterface.GetAllNetworkInterfaces()
        .Select(adapter => adapter.GetIPProperties())
        .FirstOrDefault(adapter => local.AddressFamily == AddressFamily.InterNetworkV6
            && adapter.UnicastAddresses.Any(own => own.Address.Equals(local)))?.GetIPv6Properties().Index ?? 0;

    private static async Task ReceiveAsync(Socket socket, IPAddress? sender, Action<ReadOnlySpan<byte>> deliver)
    {
        byte[] datagram = new byte[ushort.MaxValue];
        EndPoint anyone = socket.LocalEndPoint!;
        while (true)
        {
            try
            {
                SocketReceiveFromResult result = await socket.ReceiveFromAsync(datagram.AsMemory(), anyone).ConfigureAwait(false);
                if (sender is null || sender.Equals(((IPEndPoint)result.RemoteEndPoint).Address))
                {
                    deliver(datagram.AsSpan(0, result.ReceivedBytes));
                }
            }
            catch (SocketException error)
                when (error.SocketErrorCode is SocketError.ConnectionReset or SocketError.ConnectionRefused)
            {
                // Windows reports here that one of our own datagrams found no listener.
            }
            catch (Exception error) when (error is SocketException or ObjectDisposedException)
            {
                return;
            }
        }
    }
}
