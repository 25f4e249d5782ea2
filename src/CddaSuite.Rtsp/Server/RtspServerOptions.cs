using System.Net;
using System.Net.Security;
using System.Net.Sockets;
using CddaSuite.Disc;
using CddaSuite.Pipeline;

namespace CddaSuite.Rtsp;

/// <summary>The ways in which a client may prove that it knows the password.</summary>
[Flags]
public enum RtspAuthentication
{
    /// <summary><see cref="DigestMd5"/>, and over TLS <see cref="Basic"/> as well.</summary>
    Default = 0,

    /// <summary>Digest with MD5, the only kind that ffmpeg and GStreamer answer.</summary>
    DigestMd5 = 1,

    /// <summary>Digest with SHA-256.</summary>
    DigestSha256 = 2,

    /// <summary>The password itself, readable by anyone on the path unless TLS is on.</summary>
    Basic = 4,
}

/// <summary>Where an <see cref="RtspServer"/> listens and whom it serves.</summary>
public sealed record RtspServerOptions
{
    internal const int MaxClientsLimit = 100_000;
    internal const int MaxDscp = 63;
    internal const int MaxSessionTimeoutSeconds = 86_400;

    /// <summary>The address to listen on; loopback by default. <see cref="IPAddress.IPv6Any"/> takes IPv4 too.</summary>
    public IPAddress Address { get; init; } = IPAddress.Loopback;

    /// <summary>The TCP port; 0 for any that is free.</summary>
    public int Port { get; init; } = 8554;

    /// <summary>The name and password that clients must give; null to let everyone in.</summary>
    public NetworkCredential? Credential { get; init; }

    /// <summary>How they may give them.</summary>
    public RtspAuthentication Authentication { get; init; }

    /// <summary>Makes the port speak <c>rtsps</c>. Audio then travels only inside the TLS connection.</summary>
    public SslStreamCertificateContext? Certificate { get; init; }

    /// <summary>The most clients connected at once, and the most sessions.</summary>
    public int MaxClients { get; init; } = 2000;

    /// <summary>How long a session or a connection lasts with no sign of its client.</summary>
    public TimeSpan SessionTimeout { get; init; } = TimeSpan.FromSeconds(60);

    /// <summary>The group and even port to which <c>/live</c> goes when a client asks for multicast; null to refuse.</summary>
    public IPEndPoint? MulticastGroup { get; init; }

    /// <summary>The hop limit of multicast packets; 1 keeps them on the local network.</summary>
    public int MulticastTtl { get; init; } = 1;

    /// <summary>The DiffServ code point of outgoing packets, from 0 to 63.</summary>
    public int Dscp { get; init; }

    /// <summary>The UDP port on which to tell listeners the time; 0 for any that is free, null for none.</summary>
    public int? ClockPort { get; init; }

    /// <summary>The clock that audio is sent by.</summary>
    internal PipelineClock Clock { get; init; } = SystemClock.Default;

    /// <summary>The clock that time-outs run on.</summary>
    internal TimeProvider Time { get; init; } = TimeProvider.System;

    /// <summary>From the last packet to the BYE. ffmpeg stops reading at a BYE, even with audio still in its socket.</summary>
    internal TimeSpan ByeDelay { get; init; } = TimeSpan.FromMilliseconds(200);

    /// <summary>
    /// A socket with this descriptor or a higher one is refused. Unix hands out the lowest that is free, so the rest
    /// stay for the runtime, which aborts if it finds none.
    /// </summary>
    internal long DescriptorCeiling { get; init; } = long.MaxValue;

    internal RtspServerOptions Checked()
    {
        Require(Port is >= 0 and <= IPEndPoint.MaxPort, $"The port must be from 0 to {IPEndPoint.MaxPort}, not {Port}.");
        Require(ClockPort is null or (>= 0 and <= IPEndPoint.MaxPort), $"The clock port must be from 0 to {IPEndPoint.MaxPort}.");
        Require(MaxClients is >= 1 and <= MaxClientsLimit, $"The limit on clients must be from 1 to {MaxClientsLimit}.");
        Require(Dscp is >= 0 and <= MaxDscp, $"The DSCP must be from 0 to {MaxDscp}, not {Dscp}.");
        Require(MulticastTtl is >= 1 and <= byte.MaxValue, $"The multicast TTL must be from 1 to {byte.MaxValue}.");
        Require(
            SessionTimeout.TotalSeconds is >= 1 and <= MaxSessionTimeoutSeconds,
            $"The session time-out must be from 1 to {MaxSessionTimeoutSeconds} seconds.");
        if (Credential is { UserName: var user })
        {
            Require(
                user.Length > 0 && !user.Contains(':') && PlainText.OneLine(user) == user,
                "The user name must not be empty, nor hold a colon or a control character.");
            Require(Credential.Password.Length > 0, "The password must not be empty.");
        }

        if (MulticastGroup is { Address: var group, Port: var port })
        {
            Require(
                (group.IsIPv6Multicast
                    || (group.AddressFamily == AddressFamily.InterNetwork && group.GetAddressBytes()[0] >> 4 == 0xE))
                && port > 0 && port % 2 == 0,
                $"{MulticastGroup} is not a multicast group with an even port. Choose one such as 239.255.12.34:5004.");
            Require(
                group.AddressFamily == Address.AddressFamily || Address.Equals(IPAddress.IPv6Any),
                $"The group {group} and the address {Address} must both be IPv4 or both be IPv6.");
            Require(Certificate is null, "Multicast is not encrypted. Leave out either the certificate or the group.");
        }

        return this;
    }

    private static void Require(bool holds, string message)
    {
        if (!holds)
        {
            throw new CddaException(ErrorCodes.Usage, message);
        }
    }
}
