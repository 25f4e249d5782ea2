using System.Net;
using System.Security.Cryptography.X509Certificates;

namespace CddaSuite.Rtsp;

/// <summary>How audio travels from an RTSP server.</summary>
public enum RtspTransport
{
    /// <summary>TCP, which loses nothing and crosses firewalls; UDP if the server refuses that.</summary>
    Auto,

    /// <summary>Interleaved on the RTSP connection.</summary>
    Tcp,

    /// <summary>UDP to this machine.</summary>
    Udp,

    /// <summary>Interleaved inside a pair of HTTP connections.</summary>
    Tunnel,

    /// <summary>UDP to a group that the server names.</summary>
    Multicast,
}

/// <summary>How an <see cref="RtspClient"/> connects and receives.</summary>
public sealed record RtspClientOptions
{
    /// <summary>How audio travels. UDP and multicast are never encrypted.</summary>
    public RtspTransport Transport { get; init; }

    /// <summary>Whether to speak RTSP 2.0 to a server that can.</summary>
    public bool PreferVersion2 { get; init; }

    /// <summary>The name and password, unless the URL has them.</summary>
    public NetworkCredential? Credential { get; init; }

    /// <summary>Whether Basic authentication, which reveals the password, may be used without TLS.</summary>
    public bool AllowBasic { get; init; }

    /// <summary>For <c>rtsps</c>: the server's own certificate or its authority's, trusted in place of the system's.</summary>
    public X509Certificate2? TrustedCertificate { get; init; }

    /// <summary>The longest wait for a connection, for a reply, and for audio.</summary>
    public TimeSpan Timeout { get; init => field = Checked(value); } = TimeSpan.FromSeconds(10);

    /// <summary>
    /// How much audio is gathered before playing; half of it is the wait for a missing packet. Null takes the server's figure,
    /// or half a second. Rooms are in step only if they use the same.
    /// </summary>
    public TimeSpan? Latency { get; init => field = value is { } time ? Checked(time) : null; }

    private static TimeSpan Checked(TimeSpan value) => value > TimeSpan.Zero && value <= TimeSpan.FromDays(1)
        ? value
        : throw new ArgumentOutOfRangeException(nameof(value), value, "The time must be more than zero and at most a day.");
}
