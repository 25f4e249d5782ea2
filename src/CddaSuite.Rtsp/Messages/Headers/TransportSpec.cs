using System.Net;

namespace CddaSuite.Rtsp;

/// <summary>Two ports, or two interleaved channels.</summary>
internal readonly record struct RtpPair(int Rtp, int Rtcp)
{
    public override string ToString() => $"{Rtp}-{Rtcp}";
}

internal enum TransportKind
{
    Udp,
    Interleaved,
    Multicast,
}

/// <summary>One choice in a Transport header, in the words of either version (RFC 2326 12.39, RFC 7826 18.54).</summary>
internal sealed record TransportSpec(TransportKind Kind)
{
    public RtpPair? Channels { get; init; }

    /// <summary>The host that media goes to, or the group; null for the one that asks.</summary>
    public string? Destination { get; init; }

    /// <summary><c>client_port</c>, multicast's <c>port</c>, or the ports of <c>dest_addr</c>.</summary>
    public RtpPair? DestinationPorts { get; init; }

    public string? Source { get; init; }

    /// <summary><c>server_port</c>, or the ports of <c>src_addr</c>.</summary>
    public RtpPair? SourcePorts { get; init; }

    public int? Ttl { get; init; }

    public uint? Ssrc { get; init; }

    /// <summary>Whether ports are written in RTSP 2.0's <c>dest_addr</c> and <c>src_addr</c>.</summary>
    public bool UsesAddressLists { get; init; }

    /// <summary>The header's choices in order of preference, less those that are malformed or not for playing RTP/AVP.</summary>
    public static List<TransportSpec> ParseAll(string header) =>
        [.. WireText.Split(header, ',').Select(Parse).OfType<TransportSpec>()];

    public override string ToString()
    {
        bool multicast = Kind == TransportKind.Multicast;
        string?[] addresses = UsesAddressLists
            ? [AddressList("dest_addr", Destination, DestinationPorts), AddressList("src_addr", Source, SourcePorts)]
            : [Pair("destination", Destination), Pair("source", Source),
                Pair(multicast ? "port" : "client_port", DestinationPorts), Pair("server_port", SourcePorts)];
        string?[] parts =
        [
            Kind == TransportKind.Interleaved ? "RTP/AVP/TCP" : "RTP/AVP", multicast ? "multicast" : "unicast",
            Pair("interleaved", Channels), .. addresses, Pair("ttl", Ttl), Ssrc is null ? null : $"ssrc={Ssrc:X8}",
        ];
        return string.Join(';', parts.OfType<string>());

        static string? Pair(string name, object? value) => value is null ? null : $"{name}={value}";
    }

    private static TransportSpec? Parse(string text)
    {
        List<string> parts = WireText.Split(text, ';');
        TransportSpec? spec = parts.FirstOrDefault()?.ToUpperInvariant() switch
        {
            // RFC 2326 makes multicast the default, yet clients that name their own ports and no mode mean unicast.
            "RTP/AVP" or "RTP/AVP/UDP" => new(parts.Exists(part => part.Is("unicast") || IsClientPort(part))
                && !parts.Exists(part => part.Is("multicast")) ? TransportKind.Udp : TransportKind.Multicast),
            "RTP/AVP/TCP" when !parts.Exists(part => part.Is("multicast")) => new(TransportKind.Interleaved),
            _ => null,
        };
        foreach ((string name, string? value) in parts.Skip(1).Select(part => WireText.Cut(part, '=')))
        {
            spec = value is null ? spec : spec?.With(name.ToLowerInvariant(), value);
        }

        return spec;

        static bool IsClientPort(string part) => WireText.Cut(part, '=').Name.Is("client_port");
    }

    private static RtpPair? ParsePair(string text, int least, int greatest)
    {
        (string first, string? second) = WireText.Cut(text, '-');
        int? rtp = WireText.ToInt(first), rtcp = second is null ? rtp + 1 : WireText.ToInt(second);
        return rtp >= least && rtp <= greatest && rtcp >= least && rtcp <= greatest ? new RtpPair(rtp.Value, rtcp.Value) : null;
    }

    private static RtpPair? ParsePorts(string text) => ParsePair(text, 1, IPEndPoint.MaxPort);

    /// <summary>Reads <c>"host:port"/"host:port"</c>. RTP and RTCP must name one host.</summary>
    private static (string? Host, RtpPair Ports)? ParseAddressList(string text)
    {
        string[] addresses = [.. WireText.Split(text, '/').Select(WireText.Unquote)];
        string[] hosts =
            [.. addresses.Select(address => address[..Math.Max(0, address.LastIndexOf(':'))].Trim('[', ']')).Distinct()];
        string ports = string.Join('-', addresses.Select(address => address[(address.LastIndexOf(':') + 1)..]));
        return hosts is [var host] && ParsePorts(ports) is { } pair ? (host.Length == 0 ? null : host, pair) : null;
    }

    private static string? AddressList(string name, string? host, RtpPair? ports)
    {
        host = host?.Contains(':') == true ? $"[{host}]" : host;
        return ports is var (rtp, rtcp) ? $"{name}=\"{host}:{rtp}\"/\"{host}:{rtcp}\"" : null;
    }

    private TransportSpec? With(string name, string value) => name switch
    {
        "interleaved" => ParsePair(value, 0, byte.MaxValue) is { } channels ? this with { Channels = channels } : null,
        "client_port" when Kind == TransportKind.Multicast && DestinationPorts is not null => this,
        "port" when Kind != TransportKind.Multicast => this,
        "client_port" or "port" => ParsePorts(value) is { } ports ? this with { DestinationPorts = ports } : null,
        "server_port" => this with { SourcePorts = ParsePorts(value) },
        "destination" => this with { Destination = WireText.Unquote(value).Trim('[', ']') },
        "source" => this with { Source = WireText.Unquote(value).Trim('[', ']') },
        "dest_addr" => ParseAddressList(value) is var (host, ports)
            ? this with { Destination = host, DestinationPorts = ports, UsesAddressLists = true }
            : null,
        "src_addr" => ParseAddressList(value) is var (host, ports)
            ? this with { Source = host, SourcePorts = ports, UsesAddressLists = true }
            : this,
        "ttl" => this with { Ttl = WireText.ToInt(value) },
        "ssrc" => this with { Ssrc = WireText.ToSsrc(value.Split('/')[0]) },
        "mode" => WireText.Unquote(value).Is(RtspMethods.Play) ? this : null,
        _ => this,
    };
}
