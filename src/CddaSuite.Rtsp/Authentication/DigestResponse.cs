using System.Diagnostics.CodeAnalysis;
using System.Security.Cryptography;
using System.Text;

namespace CddaSuite.Rtsp;

/// <summary>What goes into the <c>response</c> of Digest authentication (RFC 7616 section 3.4.1).</summary>
internal sealed record DigestResponse(string Algorithm, string User, string Realm, string Nonce, string Method, string Uri)
{
    public const string Md5 = "MD5";
    public const string Sha256 = "SHA-256";

    /// <summary>The count and the client's nonce of <c>qop=auth</c>; null for RFC 2069's form, which rtspsrc uses.</summary>
    public (string Count, string ClientNonce)? Protection { get; init; }

    public string Compute(string password)
    {
        string protection = Protection is var (count, clientNonce) ? $"{count}:{clientNonce}:auth:" : "";
        return Hash($"{Hash($"{User}:{Realm}:{password}")}:{Nonce}:{protection}{Hash($"{Method}:{Uri}")}");
    }

    [SuppressMessage("Security", "CA5351", Justification = "ffmpeg and GStreamer answer no other Digest algorithm.")]
    private string Hash(string text)
    {
        byte[] bytes = Encoding.UTF8.GetBytes(text);
        return Convert.ToHexStringLower(Algorithm.Is(Sha256) ? SHA256.HashData(bytes) : MD5.HashData(bytes));
    }
}
