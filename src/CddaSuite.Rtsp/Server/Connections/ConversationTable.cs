namespace CddaSuite.Rtsp;

/// <summary>Every conversation, the limits on them, and the pairing of tunnels.</summary>
internal sealed class ConversationTable(RtspServerOptions options, SessionTable sessions)
{
    public const int MaxUnpairedTunnels = 64;

    private readonly HashSet<Conversation> _all = [];
    private readonly HashSet<Conversation> _unpaired = [];
    private readonly Dictionary<string, Conversation> _tunnels = [];

    /// <summary>Begins a conversation; with a cookie, a tunnel that waits for its POST.</summary>
    /// <exception cref="RtspException">A limit has been reached, or the cookie is in use.</exception>
    public Conversation Open(Connection connection, string? cookie)
    {
        if (_all.Count >= options.MaxClients)
        {
            throw Busy($"The server has its limit of {options.MaxClients} clients.");
        }

        var conversation = new Conversation(connection, options.Time) { Cookie = cookie };
        if (cookie is not null)
        {
            if (_unpaired.Count >= MaxUnpairedTunnels)
            {
                throw Busy($"{MaxUnpairedTunnels} tunnels are already waiting for their POST.");
            }

            _unpaired.Add(_tunnels.TryAdd(cookie, conversation)
                ? conversation
                : throw new RtspException(RtspStatus.BadRequest, "Another tunnel has this x-sessioncookie."));
        }

        _all.Add(conversation);
        return conversation;
    }

    /// <summary>Only the address that opened a tunnel may post to it, or audio could be sent to another.</summary>
    /// <exception cref="RtspException">This address has no tunnel with the cookie.</exception>
    public Conversation Pair(Connection post, string cookie)
    {
        if (_tunnels.GetValueOrDefault(cookie) is not { } tunnel || !tunnel.Connection.Remote.Address.Equals(post.Remote.Address))
        {
            throw new RtspException(RtspStatus.NotFound, "No GET is open with this x-sessioncookie.");
        }

        _unpaired.Remove(tunnel);
        tunnel.Posts.Add(post);
        return tunnel;
    }

    /// <summary>Sessions on UDP outlive their connection (RFC 7826 section 10.2); interleaved ones cannot.</summary>
    public void Close(Conversation conversation)
    {
        conversation.IsClosed = true;
        _all.Remove(conversation);
        _unpaired.Remove(conversation);
        if (conversation.Cookie is { } cookie)
        {
            _tunnels.Remove(cookie);
        }

        conversation.Posts.ForEach(post => post.Interrupt());
        conversation.Sessions.FindAll(session => session.Link is InterleavedLink)
            .ForEach(session => sessions.End(session, "its connection closed"));
    }

    public void CloseIdle()
    {
        foreach (Conversation conversation in _all)
        {
            TimeSpan limit = _unpaired.Contains(conversation) ? Connection.RequestTimeout : options.SessionTimeout;
            if (conversation.Sessions.Count == 0 && options.Time.GetElapsedTime(conversation.LastHeard) > limit)
            {
                conversation.Connection.Interrupt();
            }
        }
    }

    private static RtspException Busy(string message) =>
        new(RtspStatus.ServiceUnavailable, message) { Headers = { { HeaderNames.RetryAfter, "5" } } };
}
