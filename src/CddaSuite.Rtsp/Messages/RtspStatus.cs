namespace CddaSuite.Rtsp;

/// <summary>RFC 7826 section 17. A parsed response may hold any other three-digit code.</summary>
internal enum RtspStatus
{
    Ok = 200,
    BadRequest = 400,
    Unauthorized = 401,
    Forbidden = 403,
    NotFound = 404,
    MethodNotAllowed = 405,
    NotAcceptable = 406,
    RequestTimeout = 408,
    Gone = 410,
    BodyTooLarge = 413,
    UriTooLong = 414,
    UnsupportedMediaType = 415,
    ParameterNotUnderstood = 451,
    NotEnoughBandwidth = 453,
    SessionNotFound = 454,
    MethodNotValidInThisState = 455,
    HeaderNotValidForResource = 456,
    InvalidRange = 457,
    ParameterIsReadOnly = 458,
    AggregateOperationNotAllowed = 459,
    UnsupportedTransport = 461,
    DestinationUnreachable = 462,
    DestinationProhibited = 463,
    InternalServerError = 500,
    NotImplemented = 501,
    ServiceUnavailable = 503,
    VersionNotSupported = 505,
    OptionNotSupported = 551,
}

internal static class RtspStatusPhrases
{
    public static string Phrase(this RtspStatus status) => status switch
    {
        RtspStatus.Ok => "OK",
        RtspStatus.BadRequest => "Bad Request",
        RtspStatus.NotFound => "Not Found",
        RtspStatus.MethodNotAllowed => "Method Not Allowed",
        RtspStatus.NotAcceptable => "Not Acceptable",
        RtspStatus.RequestTimeout => "Request Timeout",
        RtspStatus.BodyTooLarge => "Request Message Body Too Large",
        RtspStatus.UriTooLong => "Request-URI Too Long",
        RtspStatus.UnsupportedMediaType => "Unsupported Media Type",
        RtspStatus.ParameterNotUnderstood => "Parameter Not Understood",
        RtspStatus.NotEnoughBandwidth => "Not Enough Bandwidth",
        RtspStatus.SessionNotFound => "Session Not Found",
        RtspStatus.MethodNotValidInThisState => "Method Not Valid in This State",
        RtspStatus.HeaderNotValidForResource => "Header Field Not Valid for Resource",
        RtspStatus.InvalidRange => "Invalid Range",
        RtspStatus.ParameterIsReadOnly => "Parameter Is Read-Only",
        RtspStatus.AggregateOperationNotAllowed => "Aggregate Operation Not Allowed",
        RtspStatus.UnsupportedTransport => "Unsupported Transport",
        RtspStatus.DestinationUnreachable => "Destination Unreachable",
        RtspStatus.DestinationProhibited => "Destination Prohibited",
        RtspStatus.InternalServerError => "Internal Server Error",
        RtspStatus.NotImplemented => "Not Implemented",
        RtspStatus.ServiceUnavailable => "Service Unavailable",
        RtspStatus.VersionNotSupported => "RTSP Version Not Supported",
        RtspStatus.OptionNotSupported => "Option Not Supported",
        _ => status.ToString(),
    };
}
