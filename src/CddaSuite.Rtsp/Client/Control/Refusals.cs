using CddaSuite.Disc;

namespace CddaSuite.Rtsp;

/// <summary>What to tell a user when a server will not play.</summary>
internal static class Refusals
{
    public static CddaException Explain(RtspUrl url, string method, RtspResponse reply)
    {
        (string code, string remedy) = reply.Status switch
        {
            _ when reply.Protocol == Protocol.Http => (ErrorCodes.Network, "It is a web server. Check the port."),
            _ when reply.Headers[HeaderNames.Location] is { } moved =>
                (ErrorCodes.Network, $"It points to {PlainText.OneLine(moved)}."),
            RtspStatus.NotFound => (ErrorCodes.NotFound, "Check the path, and that the server has a disc."),
            RtspStatus.Forbidden => (ErrorCodes.PermissionDenied, "Ask whoever runs the server."),
            RtspStatus.UnsupportedTransport => (ErrorCodes.Unsupported, "Choose another transport."),
            RtspStatus.InvalidRange => (ErrorCodes.Usage, "Choose a place inside the stream."),
            RtspStatus.ParameterNotUnderstood or RtspStatus.ParameterIsReadOnly =>
                (ErrorCodes.Usage, "Check the name and value."),
            RtspStatus.NotEnoughBandwidth or RtspStatus.ServiceUnavailable => (ErrorCodes.Network, "Try again later."),
            _ => (ErrorCodes.Network, "See the server's log."),
        };
        string said = reply.Headers[HeaderNames.ContentType]?.StartsWith("text/plain", StringComparison.OrdinalIgnoreCase) == true
            ? $" ({PlainText.OneLine(reply.BodyText[..Math.Min(reply.BodyText.Length, 200)]).Trim().TrimEnd('.')})"
            : "";
        return new CddaException(
            code, $"{url} refused {method}: {(int)reply.Status} {WireText.Excerpt(reply.Reason)}{said}. {remedy}");
    }

    public static CddaException LoginFailed(RtspUrl url, bool hasCredential, bool couldAnswer) => new(
        ErrorCodes.PermissionDenied,
        !hasCredential ? $"{url} asks for a user name and password. Give them."
        : couldAnswer ? $"{url} did not accept the user name and password. Check them."
        : $"{url} offers no login that keeps the password secret. Use rtsps, or allow Basic authentication.");

    public static CddaException Silent(RtspUrl url, TimeSpan timeout) =>
        new(ErrorCodes.Network, $"{url} did not answer within {timeout.TotalSeconds:0.#} s. Check the address and the network.");

    public static CddaException Closed(RtspUrl url) =>
        new(ErrorCodes.Network, $"{url} closed the connection. Check that the server still runs, and the URL's scheme and port.");
}
