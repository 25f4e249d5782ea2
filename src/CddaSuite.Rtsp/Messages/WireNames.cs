namespace CddaSuite.Rtsp;

internal static class RtspMethods
{
    public const string Options = "OPTIONS";
    public const string Describe = "DESCRIBE";
    public const string Setup = "SETUP";
    public const string Play = "PLAY";
    public const string Pause = "PAUSE";
    public const string Teardown = "TEARDOWN";
    public const string GetParameter = "GET_PARAMETER";
    public const string SetParameter = "SET_PARAMETER";
    public const string PlayNotify = "PLAY_NOTIFY";
}

internal static class HeaderNames
{
    public const string Accept = "Accept";
    public const string AcceptRanges = "Accept-Ranges";
    public const string Allow = "Allow";
    public const string Authorization = "Authorization";
    public const string CacheControl = "Cache-Control";
    public const string Connection = "Connection";
    public const string ContentBase = "Content-Base";
    public const string ContentLength = "Content-Length";
    public const string ContentLocation = "Content-Location";
    public const string ContentType = "Content-Type";
    public const string CSeq = "CSeq";
    public const string Date = "Date";
    public const string Location = "Location";
    public const string MediaProperties = "Media-Properties";
    public const string MediaRange = "Media-Range";
    public const string NotifyReason = "Notify-Reason";
    public const string PipelinedRequests = "Pipelined-Requests";
    public const string Public = "Public";
    public const string Range = "Range";
    public const string RequestStatus = "Request-Status";
    public const string Require = "Require";
    public const string RetryAfter = "Retry-After";
    public const string RtpInfo = "RTP-Info";
    public const string Scale = "Scale";
    public const string SeekStyle = "Seek-Style";
    public const string Server = "Server";
    public const string Session = "Session";
    public const string Supported = "Supported";
    public const string Timestamp = "Timestamp";
    public const string Transport = "Transport";
    public const string Unsupported = "Unsupported";
    public const string UserAgent = "User-Agent";
    public const string WwwAuthenticate = "WWW-Authenticate";
    public const string SessionCookie = "x-sessioncookie";
}

internal static class MediaTypes
{
    public const string Sdp = "application/sdp";
    public const string Parameters = "text/parameters";
    public const string Json = "application/json";
    public const string Tunnel = "application/x-rtsp-tunnelled";
}
