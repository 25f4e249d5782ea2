using System.Text;

namespace CddaSuite.Rtsp;

/// <summary>What every response of the server has in common.</summary>
internal static class Replies
{
    private static readonly string Product = $"CddaSuite/{typeof(Replies).Assembly.GetName().Version!.ToString(3)}";

    public static RtspResponse WithBody(RtspStatus status, string type, byte[] body) =>
        new(status) { Headers = { { HeaderNames.ContentType, type } }, Body = body };

    /// <summary>The body says why, for whoever is trying requests by hand.</summary>
    public static RtspResponse Refusal(RtspException refusal) => new(refusal.Status)
    {
        Headers = [.. refusal.Headers, (HeaderNames.ContentType, "text/plain")],
        Body = Encoding.UTF8.GetBytes(refusal.Message + "\r\n"),
    };

    /// <summary>Puts a response in its request's version, with the headers that must be echoed.</summary>
    public static RtspResponse Addressed(RtspResponse response, RtspMessage? request)
    {
        HeaderList headers = [];
        headers[HeaderNames.CSeq] = request?.CSeq is null ? null : request.Headers[HeaderNames.CSeq];
        headers[HeaderNames.Date] = $"{DateTimeOffset.UtcNow:r}";
        headers[HeaderNames.Server] = Product;
        headers[HeaderNames.PipelinedRequests] = request?.Headers[HeaderNames.PipelinedRequests];
        headers[HeaderNames.Timestamp] = request?.Headers[HeaderNames.Timestamp];
        headers[HeaderNames.Supported] = request?.Headers[HeaderNames.Supported] is null ? null : RequestRouter.BasicPlayback;
        return response with { Protocol = request?.Protocol ?? Protocol.Rtsp1, Headers = [.. headers, .. response.Headers] };
    }
}
