namespace CddaSuite.Rtsp;

/// <summary>A client's exchange of messages with the server: one connection, or the two halves of a tunnel.</summary>
/// <param name="connection">Where replies and interleaved audio go.</param>
/// <param name="time">The clock of <see cref="LastHeard"/>.</param>
internal sealed class Conversation(Connection connection, TimeProvider time)
{
    private long _lastHeard = time.GetTimestamp();
    private int _lastCSeq;

    public Connection Connection => connection;

    public List<Session> Sessions { get; } = [];

    /// <summary>What pairs the halves, if this is a tunnel.</summary>
    public string? Cookie { get; init; }

    /// <summary>The tunnel's open POST halves. A client may open the next before we have seen the last one close.</summary>
    public List<Connection> Posts { get; } = [];

    public bool IsClosed { get; set; }

    /// <summary>Whether the last password given here was right.</summary>
    public bool IsTrusted { get; set; }

    public long LastHeard => Volatile.Read(ref _lastHeard);

    /// <summary>Whatever arrives keeps the conversation's sessions alive, with a Session header or without.</summary>
    public void Heard() => Volatile.Write(ref _lastHeard, time.GetTimestamp());

    public void SendRequest(RtspRequest request)
    {
        request.Headers[HeaderNames.CSeq] = $"{Interlocked.Increment(ref _lastCSeq)}";
        connection.Send(request.ToBytes());
    }

    /// <summary>The channels that the client wants if they are free, else the lowest that are.</summary>
    public RtpPair ChooseChannels(RtpPair? wanted)
    {
        HashSet<int> used = [.. Sessions.SelectMany<Session, int>(
            session => session.Link.Transport.Channels is var (rtp, rtcp) ? [rtp, rtcp] : [])];
        IEnumerable<RtpPair?> choices = Enumerable.Range(0, 128).Select(pair => (RtpPair?)new RtpPair(2 * pair, (2 * pair) + 1));
        return choices.Prepend(wanted)
            .FirstOrDefault(pair => pair is var (rtp, rtcp) && rtp != rtcp && !used.Overlaps([rtp, rtcp]))
            ?? throw new RtspException(RtspStatus.UnsupportedTransport, "Every channel of this connection is in use.");
    }
}
