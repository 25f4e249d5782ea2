using System.Net;
using System.Net.Sockets;

namespace CddaSuite.Rtsp;

/// <summary>Opens the first of a client's transports that the server can give.</summary>
internal sealed class LinkFactory(RtspServerOptions options) : IDisposable
{
    /// <summary>Reports are small and few. Anything else sent to a listener's ports is not worth keeping.</summary>
    private const int ReceiveBufferBytes = 4096;

    /// <summary>One for each local address, so that a group is sent to once on each network that has a listener.</summary>
    private readonly Dictionary<IPAddress, UdpLink> _groups = [];

    /// <exception cref="RtspException">No transport will do.</exception>
    public RtpLink Open(IReadOnlyList<TransportSpec> offers, Conversation conversation, MediaPath path, Protocol protocol)
    {
        Connection connection = conversation.Connection;
        RtspException? firstRefusal = null;
        foreach (TransportSpec offer in offers)
        {
            if (Refusal(offer, connection, path, protocol) is { } refusal)
            {
                firstRefusal ??= refusal;
                continue;
            }

            return offer.Kind switch
            {
                TransportKind.Interleaved => new InterleavedLink(connection, conversation.ChooseChannels(offer.Channels)),
                TransportKind.Udp => OpenUnicast(offer, connection),
                _ => _groups.GetValueOrDefault(connection.Local.Address) ?? OpenGroup(connection.Local.Address),
            };
        }

        throw firstRefusal ?? Unsupported("Ask for RTP/AVP or RTP/AVP/TCP, with mode=PLAY.");
    }

    public void Dispose()
    {
        foreach (UdpLink group in _groups.Values)
        {
            group.Dispose();
        }
    }

    private static RtspException Unsupported(string message) => new(RtspStatus.UnsupportedTransport, message);

    private static bool Names(string host, IPAddress address) =>
        IPAddress.TryParse(host, out IPAddress? named) && named.SameHostAs(address);

    private RtspException? Refusal(TransportSpec offer, Connection connection, MediaPath path, Protocol protocol)
    {
        IPAddress? group = options.MulticastGroup?.Address;
        RtspStatus prohibited = protocol == Protocol.Rtsp2 ? RtspStatus.DestinationProhibited : RtspStatus.Forbidden;
        return offer switch
        {
            { Kind: TransportKind.Interleaved } => null,
            _ when options.Certificate is not null =>
                Unsupported("Over rtsps, audio stays in the connection. Ask for RTP/AVP/TCP."),
            { Kind: TransportKind.Udp, Destination: { } host } when !Names(host, connection.Remote.Address) =>
                new(prohibited, "Audio goes only to the address that asks for it."),
            { Kind: TransportKind.Udp } =>
                offer.DestinationPorts is null ? Unsupported("UDP needs client_port or dest_addr.") : null,
            _ when group is null => Unsupported("Multicast is off on this server."),
            _ when !path.IsLive => Unsupported("Only /live is sent by multicast."),
            _ when group.AddressFamily != connection.Local.AddressFamily =>
                Unsupported($"Reach the server as you would reach {group}."),
            { Destination: { } host } when !Names(host, group) => new(prohibited, $"Multicast goes only to {group}."),
            _ => null,
        };
    }

    private UdpLink OpenUnicast(TransportSpec offer, Connection connection) =>
        Connect(connection.Local.Address, connection.Remote.Address, offer with
        {
            Source = offer.UsesAddressLists ? connection.Local.Address.ToString() : null,
            Destination = offer.UsesAddressLists ? connection.Remote.Address.ToString() : null,
            Channels = null,
            Ttl = null,
        });

    private UdpLink OpenGroup(IPAddress local)
    {
        IPEndPoint group = options.MulticastGroup!;
        return _groups[local] = Connect(local, group.Address, new TransportSpec(TransportKind.Multicast)
        {
            Destination = group.Address.ToString(),
            DestinationPorts = new RtpPair(group.Port, group.Port + 1),
            Ttl = options.MulticastTtl,
        });
    }

    private UdpLink Connect(IPAddress local, IPAddress remote, TransportSpec transport)
    {
        UdpPair? sockets = null;
        try
        {
            sockets = UdpPair.Bind(local);
            if (sockets.Rtp.Handle >= options.DescriptorCeiling)
            {
                sockets.Dispose();
                throw new RtspException(RtspStatus.ServiceUnavailable, "The server has too many open files.");
            }

            Aim(sockets.Rtp, transport.DestinationPorts!.Value.Rtp);
            Aim(sockets.Rtcp, transport.DestinationPorts.Value.Rtcp);
            return new UdpLink(
                sockets, transport with { SourcePorts = transport.Kind == TransportKind.Udp ? sockets.Ports : null });
        }
        catch (SocketException error)
        {
            sockets?.Dispose();
            throw sockets is null
                ? new RtspException(RtspStatus.ServiceUnavailable, $"The server cannot open UDP ports: {error.Message}.")
                : new RtspException(RtspStatus.DestinationUnreachable, $"The server cannot send to {remote}: {error.Message}.");
        }

        void Aim(Socket socket, int port)
        {
            if (transport.Kind == TransportKind.Multicast)
            {
                socket.AimMulticast(local, options.MulticastTtl);
            }

            socket.MarkDscp(options.Dscp);
            socket.ReceiveBufferSize = ReceiveBufferBytes;
            socket.Connect(remote, port);
            socket.Blocking = false;
        }
    }
}
