using System.Net;
using System.Net.NetworkInformation;
using System.Net.Sockets;

namespace CddaSuite.Rtsp;

/// <summary>Socket options that differ between systems and between IPv4 and IPv6.</summary>
internal static class SocketTuning
{
    // From Linux's netinet/in.h and netinet/udp.h.
    private const int Ipv6Level = 41, Ipv6TrafficClass = 67, UdpLevel = 17, UdpSegment = 103;

    /// <summary>Windows accepts the mark but applies only those of its own QoS policies.</summary>
    public static void MarkDscp(this Socket socket, int dscp)
    {
        if (dscp == 0)
        {
            return;
        }

        bool v6 = socket.AddressFamily == AddressFamily.InterNetworkV6;
        if (v6 && OperatingSystem.IsLinux())
        {
            socket.SetRawSocketOption(Ipv6Level, Ipv6TrafficClass, BitConverter.GetBytes(dscp << 2));
        }

        // An IPv6 socket with an IPv4 peer goes by the IPv4 option.
        if (!v6 || OperatingSystem.IsLinux())
        {
            socket.SetSocketOption(SocketOptionLevel.IP, SocketOptionName.TypeOfService, dscp << 2);
        }
    }

    /// <summary>Has Linux cut each send into datagrams of one size (0 for none). False where that cannot be done.</summary>
    public static bool TrySegment(this Socket socket, int size)
    {
        if (!OperatingSystem.IsLinux())
        {
            return false;
        }

        try
        {
            socket.SetRawSocketOption(UdpLevel, UdpSegment, BitConverter.GetBytes(size));
            return true;
        }
        catch (SocketException)
        {
            return false;
        }
    }

    /// <summary>Sends multicast from the interface that has an address.</summary>
    public static void AimMulticast(this Socket socket, IPAddress local, int ttl)
    {
        if (local.AddressFamily == AddressFamily.InterNetwork)
        {
            socket.SetSocketOption(SocketOptionLevel.IP, SocketOptionName.MulticastInterface, local.GetAddressBytes());
            socket.SetSocketOption(SocketOptionLevel.IP, SocketOptionName.MulticastTimeToLive, ttl);
            return;
        }

        int index = NetworkInterface.GetAllNetworkInterfaces().Select(adapter => adapter.GetIPProperties())
            .FirstOrDefault(adapter => adapter.UnicastAddresses.Any(unicast => unicast.Address.SameHostAs(local)))
            ?.GetIPv6Properties().Index ?? 0;
        socket.SetSocketOption(SocketOptionLevel.IPv6, SocketOptionName.MulticastInterface, index);
        socket.SetSocketOption(SocketOptionLevel.IPv6, SocketOptionName.MulticastTimeToLive, ttl);
    }

    /// <summary>An IPv4 peer of a dual-mode socket, as the IPv4 address that it is.</summary>
    public static IPAddress Unmapped(this IPAddress address) => address.IsIPv4MappedToIPv6 ? address.MapToIPv4() : address;

    /// <summary>Compares without the scope, which means something only on the machine that wrote it.</summary>
    public static bool SameHostAs(this IPAddress address, IPAddress other) =>
        address.Unmapped().GetAddressBytes().AsSpan().SequenceEqual(other.Unmapped().GetAddressBytes());
}
