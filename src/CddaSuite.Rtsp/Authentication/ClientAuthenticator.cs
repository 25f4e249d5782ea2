using System.Net;
using System.Security.Cryptography;
using System.Text;

namespace CddaSuite.Rtsp;

/// <summary>Answers one challenge, for one request after another.</summary>
internal sealed class ClientAuthenticator
{
    private readonly AuthenticationHeader _challenge;
    private readonly NetworkCredential _credential;
    private int _count;

    private ClientAuthenticator(AuthenticationHeader challenge, NetworkCredential credential) =>
        (_challenge, _credential) = (challenge, credential);

    /// <summary>Whether the server said that only the nonce was wrong.</summary>
    public bool IsStale => _challenge["stale"].Is("true");

    /// <summary>Takes the strongest challenge of a 401 response; null if none can be answered.</summary>
    public static ClientAuthenticator? Choose(RtspResponse refusal, NetworkCredential credential, bool allowBasic)
    {
        AuthenticationHeader[] offers =
            [.. refusal.Headers.GetAll(HeaderNames.WwwAuthenticate).SelectMany(AuthenticationHeader.ParseAll)];
        AuthenticationHeader? chosen = FindDigest(DigestResponse.Sha256) ?? FindDigest(DigestResponse.Md5)
            ?? offers.FirstOrDefault(offer => allowBasic && offer.Scheme.Is(AuthenticationHeader.Basic));
        return chosen is null ? null : new ClientAuthenticator(chosen, credential);

        AuthenticationHeader? FindDigest(string algorithm) => offers.FirstOrDefault(offer =>
            offer.Scheme.Is(AuthenticationHeader.Digest) && (offer["algorithm"] ?? DigestResponse.Md5).Is(algorithm));
    }

    /// <summary>The value of the Authorization header for a request.</summary>
    public string Authorize(string method, string target)
    {
        if (_challenge.Scheme.Is(AuthenticationHeader.Basic))
        {
            return $"Basic {Convert.ToBase64String(Encoding.UTF8.GetBytes($"{_credential.UserName}:{_credential.Password}"))}";
        }

        string? algorithm = _challenge["algorithm"];
        (string realm, string nonce) = (_challenge["realm"] ?? "", _challenge["nonce"] ?? "");
        var digest = new DigestResponse(algorithm ?? DigestResponse.Md5, _credential.UserName, realm, nonce, method, target)
        {
            Protection = WireText.Split(_challenge["qop"] ?? "", ',').Contains("auth")
                ? ($"{Interlocked.Increment(ref _count):x8}", RandomNumberGenerator.GetHexString(16, lowercase: true))
                : null,
        };
        return $"Digest username={WireText.Quote(digest.User)}, realm={WireText.Quote(realm)}, nonce={WireText.Quote(nonce)}, "
            + $"uri={WireText.Quote(target)}, response=\"{digest.Compute(_credential.Password)}\""
            + (algorithm is null ? "" : $", algorithm={algorithm}")
            + (digest.Protection is var (count, clientNonce) ? $", qop=auth, nc={count}, cnonce=\"{clientNonce}\"" : "")
            + (_challenge["opaque"] is { } opaque ? $", opaque={WireText.Quote(opaque)}" : "");
    }
}
