using System.Diagnostics.CodeAnalysis;
using System.Net;
using CddaSuite.Disc;

namespace CddaSuite.Rtsp;

/// <summary>An <c>rtsp://</c> or <c>rtsps://</c> URL (RFC 7826 section 4.2).</summary>
/// <param name="IsSecure">Whether the scheme is <c>rtsps</c>.</param>
/// <param name="Host">A name or an address, without brackets.</param>
/// <param name="Port">The port, given or implied.</param>
/// <param name="PathAndQuery">Still escaped; it starts with a slash.</param>
internal sealed record RtspUrl(bool IsSecure, string Host, int Port, string PathAndQuery)
{
    private const int DefaultPort = 554;
    private const int DefaultSecurePort = 322;

    /// <summary>The name and password before the host. They are left out of <see cref="ToString"/>.</summary>
    public NetworkCredential? Credential { get; init; }

    public string Path => PathAndQuery.Split('?', 2)[0];

    /// <exception cref="CddaException">The text is not such a URL.</exception>
    public static RtspUrl Parse(string text) => TryParse(text, out RtspUrl? url)
        ? url
        : throw new CddaException(
            ErrorCodes.Usage,
            $"'{WireText.Excerpt(text[(text.LastIndexOf('@') + 1)..])}' is not an RTSP URL. Write it as rtsp://HOST:PORT/PATH.");

    public static bool TryParse(string text, [NotNullWhen(true)] out RtspUrl? url)
    {
        url = null;
        if (!Uri.TryCreate(text, UriKind.Absolute, out Uri? uri) || uri.Scheme is not ("rtsp" or "rtsps") || uri.Host.Length == 0)
        {
            return false;
        }

        bool secure = uri.Scheme == "rtsps";
        string[] user = [.. uri.UserInfo.Split(':', 2).Select(Uri.UnescapeDataString)];
        url = new RtspUrl(
            secure, uri.DnsSafeHost, uri.Port >= 0 ? uri.Port : secure ? DefaultSecurePort : DefaultPort, uri.PathAndQuery)
        {
            Credential = uri.UserInfo.Length == 0 ? null : new NetworkCredential(user[0], user.ElementAtOrDefault(1)),
        };
        return true;
    }

    /// <summary>Where an <c>a=control</c> value leads. A relative one is appended, as players do and servers expect.</summary>
    public RtspUrl Resolve(string? reference) => reference switch
    {
        null or "" or "*" => this,
        _ when TryParse(reference, out RtspUrl? absolute) => absolute,
        ['/', ..] => this with { PathAndQuery = reference },
        _ => this with { PathAndQuery = $"{PathAndQuery.TrimEnd('/')}/{reference}" },
    };

    public override string ToString() =>
        $"{(IsSecure ? "rtsps" : "rtsp")}://{(Host.Contains(':') ? $"[{Host}]" : Host)}:{Port}{PathAndQuery}";
}
