namespace CddaSuite.Rtsp;

/// <summary>One request on its way to a response: what it names, and the means to answer it.</summary>
internal sealed class Exchange(RtspRequest request, Conversation conversation, ServerState state)
{
    public RtspRequest Request => request;

    public Conversation Conversation => conversation;

    public ServerState State => state;

    public Session? Session { get; set; }

    public bool IsRtsp2 => request.Protocol == Protocol.Rtsp2;

    /// <summary>The request's URL. A bare path or <c>*</c> is taken to be on the address that the client reached.</summary>
    public RtspUrl Url => field ??= request.Target switch
    {
        "*" or ['/', ..] => new RtspUrl(
            state.Options.Certificate is not null,
            conversation.Connection.Local.Address.ToString(),
            conversation.Connection.Local.Port,
            request.Target.TrimStart('*').PadLeft(1, '/')),
        _ => RtspUrl.TryParse(request.Target, out RtspUrl? url) ? url : throw RtspException.Malformed("URL", request.Target),
    };

    public MediaPath Path =>
        MediaPath.Parse(Url.Path) ?? throw new RtspException(RtspStatus.NotFound, "Ask for /disc, /track/N or /live.");

    /// <summary>What the URL names on the disc that is being served now.</summary>
    public Presentation FindPresentation()
    {
        MediaPath path = Path;
        return state.Disc?.Find(path) ?? throw new RtspException(RtspStatus.ServiceUnavailable, "There is no disc in the drive.")
        {
            Headers = { { HeaderNames.RetryAfter, "2" } },
        };
    }

    /// <summary>The request's session, whose media the URL must name unless it names none.</summary>
    public Session RequireSession() => Session switch
    {
        null => throw new RtspException(RtspStatus.SessionNotFound, $"{request.Method} needs the Session that SETUP gives."),
        _ when Url.Path == "/" || Path == Session.Presentation.Path => Session,
        _ => throw new RtspException(RtspStatus.SessionNotFound, $"This session is for {Session.Presentation.Path}."),
    };

    /// <summary>The same, with its disc still there.</summary>
    public Session RequireSessionWithDisc() => RequireSession() is { Presentation.Disc.IsWithdrawn: false } session
        ? session
        : throw new RtspException(RtspStatus.Gone, "The disc has been taken out. Open the URL again for the next one.");

    public void Respond(RtspResponse response)
    {
        TimeSpan? timeout = request.Method == RtspMethods.Setup ? state.Options.SessionTimeout : null;
        response.Headers[HeaderNames.Session] = Session is null ? null : new SessionHeader(Session.Id, timeout).ToString();
        conversation.Connection.Send(Replies.Addressed(response, request).ToBytes());
    }
}
