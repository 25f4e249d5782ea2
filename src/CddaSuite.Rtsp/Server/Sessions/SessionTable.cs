using CddaSuite.Pipeline;

namespace CddaSuite.Rtsp;

/// <summary>Every session, and the rules by which one ends without a TEARDOWN.</summary>
internal sealed class SessionTable(RtspServerOptions options, Bus bus)
{
    /// <summary>Some players send their keep-alive just as the time-out runs out.</summary>
    private const double Grace = 1.1;

    private readonly Dictionary<string, Session> _sessions = [];

    public int Count => _sessions.Count;

    public IEnumerable<Session> All => _sessions.Values;

    /// <summary>The session that a request names, or null if it names none.</summary>
    /// <exception cref="RtspException">There is no such session, or it is another address's.</exception>
    public Session? Find(RtspRequest request, Conversation conversation)
    {
        if (request.Headers[HeaderNames.Session] is not { } header)
        {
            string? pipelineId = request.Headers[HeaderNames.PipelinedRequests];
            return pipelineId is null ? null : conversation.Sessions.Find(session => session.PipelineId == pipelineId);
        }

        if (_sessions.GetValueOrDefault(SessionHeader.Parse(header).Id) is not { } named
            || !named.Owner.Equals(conversation.Connection.Remote.Address))
        {
            throw new RtspException(RtspStatus.SessionNotFound, "The session has ended or never was. Send SETUP again.");
        }

        if (named.Link is not InterleavedLink)
        {
            named.MoveTo(conversation);
        }

        named.LastHeard = options.Time.GetTimestamp();
        return named;
    }

    /// <exception cref="RtspException">The server is full.</exception>
    public void RequireRoom()
    {
        if (Count >= options.MaxClients)
        {
            throw new RtspException(RtspStatus.NotEnoughBandwidth, $"The server has its limit of {options.MaxClients} sessions.");
        }
    }

    public void Add(Session session)
    {
        _sessions.Add(session.Id, session);
        session.Conversation.Sessions.Add(session);
        session.LastHeard = options.Time.GetTimestamp();
        bus.Post(
            new InfoMessage($"{session.Owner} joined {session.Presentation.Path} ({session.Link.Transport}); {Count} in all."));
    }

    public void End(Session session, string reason)
    {
        _sessions.Remove(session.Id);
        session.Close();
        bus.Post(new InfoMessage($"{session.Owner} left {session.Presentation.Path} ({reason}); {Count} in all."));
    }

    public void EndAll()
    {
        foreach (Session session in All)
        {
            End(session, "the server stopped");
        }
    }

    public void EndAbandoned()
    {
        foreach (Session session in All)
        {
            if (ShowsLife(session))
            {
                session.LastHeard = options.Time.GetTimestamp();
            }

            long lastHeard = Math.Max(session.LastHeard, session.Conversation.LastHeard);
            if (session is { Conversation.IsClosed: true, Link: UdpLink { WasRefused: true } })
            {
                End(session, "its ports closed");
            }
            else if (options.Time.GetElapsedTime(lastHeard) > options.SessionTimeout * Grace)
            {
                End(session, "timed out");
            }
        }
    }

    /// <summary>A TCP listener that takes its audio is alive; one that does not is dropped as stalled.</summary>
    private static bool ShowsLife(Session session) => session.Link switch
    {
        UdpLink { Transport.Kind: TransportKind.Udp } udp => udp.TakeReports(),
        InterleavedLink => session.IsSending,
        _ => false,
    };
}
