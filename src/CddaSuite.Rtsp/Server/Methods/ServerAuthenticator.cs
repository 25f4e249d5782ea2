using System.Net;
using System.Security.Cryptography;
using System.Text;

namespace CddaSuite.Rtsp;

/// <summary>Checks the password of each request, by Digest (RFC 7616) or Basic (RFC 7617).</summary>
internal sealed class ServerAuthenticator(RtspServerOptions options)
{
    private const string Realm = "cdda";

    private readonly NonceIssuer _nonces = new(options.Time);
    private readonly GuessBrake _brake = new(options.Time);
    private readonly string _user = options.Credential!.UserName;
    private readonly string _password = options.Credential.Password;
    private readonly RtspAuthentication _schemes = options.Authentication != RtspAuthentication.Default ? options.Authentication
        : options.Certificate is null ? RtspAuthentication.DigestMd5
        : RtspAuthentication.DigestMd5 | RtspAuthentication.Basic;

    /// <exception cref="RtspException">401 with challenges, or 503 while the address must wait.</exception>
    public void Admit(RtspRequest request, Conversation conversation)
    {
        IPAddress client = conversation.Connection.Remote.Address;
        if (AuthenticationHeader.ParseAll(request.Headers[HeaderNames.Authorization] ?? "") is not [var answer, ..]
            || !IsOffered(answer))
        {
            throw Challenge(client, isStale: false);
        }

        // A listener who is already in does not suffer for a guesser behind the same address.
        if (!conversation.IsTrusted && _brake.WaitFor(client) is { Ticks: > 0 } wait)
        {
            throw new RtspException(RtspStatus.ServiceUnavailable, "Too many wrong passwords. Wait, and try again.")
            {
                Headers = { { HeaderNames.RetryAfter, $"{(int)Math.Ceiling(wait.TotalSeconds)}" } },
            };
        }

        bool isBasic = answer.Scheme.Is(AuthenticationHeader.Basic);
        if (!(isBasic ? IsRightBasic(answer) : IsRightDigest(answer, request)))
        {
            conversation.IsTrusted = false;
            _brake.NoteFailure(client);
            throw Challenge(client, isStale: false);
        }

        if (!isBasic && !_nonces.TryUse(answer["nonce"] ?? "", answer["qop"] is null ? null : answer["nc"] ?? "", client))
        {
            throw Challenge(client, isStale: true);
        }

        conversation.IsTrusted = true;
    }

    /// <summary>Hashing first keeps even the length of the secret out of the timing.</summary>
    private static bool SameSecret(string given, string expected) => CryptographicOperations.FixedTimeEquals(
        SHA256.HashData(Encoding.UTF8.GetBytes(given)), SHA256.HashData(Encoding.UTF8.GetBytes(expected)));

    /// <summary>Players may sign a bare path, or the presentation's URL where they ask for its stream.</summary>
    private static bool SameResource(string signed, string target) =>
        signed == target || (MediaOf(signed) is { } media && media == MediaOf(target));

    private static MediaPath? MediaOf(string url) =>
        MediaPath.Parse(RtspUrl.TryParse(url, out RtspUrl? parsed) ? parsed.Path : url.Split('?')[0]);

    private bool IsOffered(AuthenticationHeader answer) => answer.Scheme.Is(AuthenticationHeader.Basic)
        ? _schemes.HasFlag(RtspAuthentication.Basic)
        : answer.Scheme.Is(AuthenticationHeader.Digest) && Algorithms().Any((answer["algorithm"] ?? DigestResponse.Md5).Is);

    private bool IsRightBasic(AuthenticationHeader answer) =>
        SameSecret(answer.Text, Convert.ToBase64String(Encoding.UTF8.GetBytes($"{_user}:{_password}")));

    private bool IsRightDigest(AuthenticationHeader answer, RtspRequest request)
    {
        var digest = new DigestResponse(
            answer["algorithm"] ?? DigestResponse.Md5, _user, Realm, answer["nonce"] ?? "", request.Method, answer["uri"] ?? "")
        {
            Protection = answer["qop"] is null ? null : (answer["nc"] ?? "", answer["cnonce"] ?? ""),
        };
        string given = $"{answer["username"]}:{answer["response"]?.ToLowerInvariant()}";
        return SameSecret(given, $"{_user}:{digest.Compute(_password)}") && SameResource(digest.Uri, request.Target);
    }

    /// <summary>SHA-256 comes first: ffmpeg takes the last challenge, and fails if that is not MD5.</summary>
    private IEnumerable<string> Algorithms()
    {
        if (_schemes.HasFlag(RtspAuthentication.DigestSha256))
        {
            yield return DigestResponse.Sha256;
        }

        if (_schemes.HasFlag(RtspAuthentication.DigestMd5))
        {
            yield return DigestResponse.Md5;
        }
    }

    private RtspException Challenge(IPAddress client, bool isStale)
    {
        var refusal = new RtspException(RtspStatus.Unauthorized, "Give the user name and password.");
        string nonce = _nonces.Issue(client);
        foreach (string algorithm in Algorithms())
        {
            // MD5 is the default, and some players choke on the parameter.
            refusal.Headers.Add(
                HeaderNames.WwwAuthenticate,
                $"Digest realm=\"{Realm}\", nonce=\"{nonce}\", qop=\"auth\""
                + (algorithm == DigestResponse.Md5 ? "" : $", algorithm={algorithm}") + (isStale ? ", stale=true" : ""));
        }

        if (_schemes.HasFlag(RtspAuthentication.Basic))
        {
            refusal.Headers.Add(HeaderNames.WwwAuthenticate, $"Basic realm=\"{Realm}\"");
        }

        return refusal;
    }
}
