using System.Net;
using System.Net.Security;
using System.Net.Sockets;
using System.Security.Authentication;
using System.Security.Cryptography.X509Certificates;
using CddaSuite.Disc;

namespace CddaSuite.Rtsp;

/// <summary>A connection to a server, and the addresses of its two ends.</summary>
internal sealed record Dialled(Stream Stream, IPAddress Local, IPAddress Remote);

/// <summary>Opens TCP connections, with TLS for <c>rtsps</c>.</summary>
internal static class Dialler
{
    public static async Task<Dialled> DialAsync(RtspUrl url, X509Certificate2? trusted, CancellationToken cancellationToken)
    {
        var socket = new Socket(SocketType.Stream, ProtocolType.Tcp) { NoDelay = true };
        try
        {
            await socket.ConnectAsync(url.Host, url.Port, cancellationToken).ConfigureAwait(false);
            Stream stream = new NetworkStream(socket, ownsSocket: true);
            if (url.IsSecure)
            {
                var secure = new SslStream(stream);
                await secure.AuthenticateAsClientAsync(TlsOptions(url, trusted), cancellationToken).ConfigureAwait(false);
                stream = secure;
            }

            return new Dialled(stream, AddressOf(socket.LocalEndPoint!), AddressOf(socket.RemoteEndPoint!));
        }
        catch (Exception error)
        {
            socket.Dispose();
            string? remedy = error switch
            {
                SocketException or ArgumentException => "Check the address, and that the server runs and listens on it.",
                AuthenticationException => "If the server made its own certificate, give a copy of it as the one to trust.",
                IOException => "Check that the server speaks TLS on that port.",
                _ => null,
            };
            if (remedy is null)
            {
                throw;
            }

            throw new CddaException(
                ErrorCodes.Network, $"Cannot connect to {url}: {error.Message.TrimEnd('.')}. {remedy}", error);
        }
    }

    private static IPAddress AddressOf(EndPoint endPoint) =>
        ((IPEndPoint)endPoint).Address is var address && address.IsIPv4MappedToIPv6 ? address.MapToIPv4() : address;

    private static SslClientAuthenticationOptions TlsOptions(RtspUrl url, X509Certificate2? trusted) => trusted is null
        ? new() { TargetHost = url.Host }
        : new()
        {
            TargetHost = url.Host,
            CertificateChainPolicy = new()
            {
                TrustMode = X509ChainTrustMode.CustomRootTrust,
                CustomTrustStore = { trusted },
                RevocationMode = X509RevocationMode.NoCheck,
            },

            // The very certificate that the user named is the server, under whatever name it was reached.
            RemoteCertificateValidationCallback = (_, offered, _, faults) =>
                faults == SslPolicyErrors.None || trusted.RawDataMemory.Span.SequenceEqual(offered?.GetRawCertData()),
        };
}
