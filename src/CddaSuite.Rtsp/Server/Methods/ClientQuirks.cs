namespace CddaSuite.Rtsp;

internal static class ClientQuirks
{
    /// <summary>
    /// rtspsrc can ask for RTSP 2.0, but reads RTP-Info and multicast transports only as 1.0 writes them. Given the
    /// newer RTP-Info, it loses the last samples.
    /// </summary>
    public static bool IsFromRtspsrc(this RtspRequest request) =>
        request.Headers.GetAll(HeaderNames.UserAgent).Any(agent => agent.StartsWith("GStreamer", StringComparison.Ordinal));
}
