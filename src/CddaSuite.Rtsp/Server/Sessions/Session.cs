using System.Net;
using System.Security.Cryptography;

namespace CddaSuite.Rtsp;

/// <summary>One listener's state (RFC 7826 appendix B): what they hear, by which link, and whether it is playing.</summary>
internal sealed class Session(Playout playout, RtpLink link, Conversation conversation)
{
    private Subscriber? _subscriber;
    private volatile Conversation _conversation = conversation;

    public string Id { get; } = RandomNumberGenerator.GetHexString(24);

    /// <summary>Only requests from here can use the session.</summary>
    public IPAddress Owner { get; } = conversation.Connection.Remote.Address;

    public Playout Playout => playout;

    public Presentation Presentation => playout.Presentation;

    public RtpLink Link { get; private set; } = link;

    /// <summary>The connection that last spoke of the session; notices go there.</summary>
    public Conversation Conversation => _conversation;

    /// <summary>The URL of the SETUP, by which RTP-Info must name the stream.</summary>
    public required string StreamUrl { get; init; }

    /// <summary>The Pipelined-Requests value that stands in for <see cref="Id"/> on its connection.</summary>
    public string? PipelineId { get; init; }

    /// <summary>A timestamp of the last sign of life, other than those that the conversation notes.</summary>
    public long LastHeard { get; set; }

    /// <summary>The PLAY in force. It outlasts the audio, since the end of media does not leave the Play state.</summary>
    public RtspRequest? Play { get; private set; }

    public bool IsSending => _subscriber is { } subscriber && playout.Stream.Has(subscriber);

    public void MoveTo(Conversation next)
    {
        _conversation.Sessions.Remove(this);
        next.Sessions.Add(this);
        _conversation = next;
    }

    public void ReplaceLink(RtpLink next)
    {
        CloseLink();
        Link = next;
    }

    /// <summary>Starts sending from where the playout stands, after <paramref name="announce"/> has replied.</summary>
    public void Start(RtspRequest play, Action<StreamPoint> announce)
    {
        Pause();
        Play = play;
        _subscriber = new Subscriber(Link, WantsByeAtStop: play.Protocol == Protocol.Rtsp1, end => Notify(play, end));
        playout.Stream.Join(_subscriber, announce);
    }

    public void Pause()
    {
        if (_subscriber is { } subscriber)
        {
            playout.Stream.Leave(subscriber);
        }

        (_subscriber, Play) = (null, null);
    }

    public void Close()
    {
        Pause();
        CloseLink();
        _conversation.Sessions.Remove(this);
        Presentation.Disc.Release(playout);
    }

    public string FormatRtpInfo(RtspRequest request, RtpHeader packet) =>
        new RtpInfo(StreamUrl, packet.Sequence, packet.Timestamp, packet.Ssrc)
            .ToString(request.IsFromRtspsrc() ? Protocol.Rtsp1 : request.Protocol);

    private void CloseLink()
    {
        if (Link is UdpLink { Transport.Kind: TransportKind.Udp } own)
        {
            own.Dispose();
        }
    }

    /// <summary>RFC 7826 section 13.5.1.</summary>
    private void Notify(RtspRequest play, StreamPoint end)
    {
        if (play.Protocol != Protocol.Rtsp2)
        {
            return;
        }

        RtspStatus status =
            Presentation.Disc.IsWithdrawn ? RtspStatus.Gone : end.IsCutShort ? RtspStatus.InternalServerError : RtspStatus.Ok;
        RangeUnit unit = play.Headers[HeaderNames.Range] is { } range ? MediaRange.Parse(range).Unit : RangeUnit.Npt;
        _conversation.SendRequest(new RtspRequest(RtspMethods.PlayNotify, play.Target)
        {
            Protocol = Protocol.Rtsp2,
            Headers =
            {
                { HeaderNames.NotifyReason, "end-of-stream" },
                { HeaderNames.RequestStatus, $"cseq={play.CSeq} status={(int)status} reason=\"{status.Phrase()}\"" },
                { HeaderNames.Range, new MediaRange(null, end.Position, unit).ToString() },
                { HeaderNames.RtpInfo, FormatRtpInfo(play, end.Next with { Sequence = (ushort)(end.Next.Sequence - 1) }) },
                { HeaderNames.Session, Id },
            },
        });
    }
}
