using System.Net;

namespace CddaSuite.Rtsp;

/// <summary>DESCRIBE, SETUP and TEARDOWN (RFC 7826 sections 13.2, 13.3 and 13.7).</summary>
internal static class SetupMethods
{
    public static void Describe(Exchange exchange)
    {
        ContentNegotiation.ResponseType(exchange.Request, MediaTypes.Sdp);
        Presentation presentation = exchange.FindPresentation();
        IPAddress local = exchange.Conversation.Connection.Local.Address;
        DescribedClock? clock = exchange.State.ClockPort is { } port
            ? new DescribedClock(new IPAddress(local.GetAddressBytes()).ToString(), port, exchange.State.Options.Clock.Now)
            : null;
        byte[] sdp = presentation.Describe(clock).ToBytes(local, presentation.Disc.Open.Ids.CddbValue);
        RtspResponse response = Replies.WithBody(RtspStatus.Ok, MediaTypes.Sdp, sdp);

        // With no query, since players disagree on how to join one to a control URL.
        response.Headers[HeaderNames.ContentBase] = (exchange.Url with { PathAndQuery = $"{presentation.Path}/" }).ToString();
        response.Headers[HeaderNames.CacheControl] = "no-cache";
        exchange.Respond(response);
    }

    public static void Setup(Exchange exchange)
    {
        List<TransportSpec> offers = exchange.Request.Headers[HeaderNames.Transport] is null
            ? throw new RtspException(RtspStatus.BadRequest, "SETUP needs a Transport header.")
            : [.. exchange.Request.Headers.GetAll(HeaderNames.Transport).SelectMany(TransportSpec.ParseAll)];
        Session session = exchange.Session = exchange.Session is { } existing
            ? Change(exchange, existing, offers)
            : Begin(exchange, offers);

        TransportSpec transport = session.Link.Transport with { Ssrc = session.Playout.Stream.Point.Next.Ssrc };
        if (transport.Kind == TransportKind.Multicast)
        {
            transport = transport with { UsesAddressLists = exchange.IsRtsp2 && !exchange.Request.IsFromRtspsrc() };
        }

        var response = new RtspResponse(RtspStatus.Ok) { Headers = { { HeaderNames.Transport, transport.ToString() } } };
        if (exchange.IsRtsp2)
        {
            response = response with { Headers = [.. response.Headers, .. session.Presentation.MediaHeaders] };
        }

        exchange.Respond(response);
    }

    public static void Teardown(Exchange exchange)
    {
        exchange.State.Sessions.End(exchange.RequireSession(), "TEARDOWN");
        exchange.Session = null;
        exchange.Respond(new RtspResponse(RtspStatus.Ok));
    }

    private static Session Begin(Exchange exchange, List<TransportSpec> offers)
    {
        Presentation presentation = exchange.FindPresentation();
        exchange.State.Sessions.RequireRoom();
        RtpLink link = exchange.State.Links.Open(offers, exchange.Conversation, presentation.Path, exchange.Request.Protocol);
        var session = new Session(presentation.Disc.Acquire(presentation), link, exchange.Conversation)
        {
            StreamUrl = exchange.Request.Target,
            PipelineId = exchange.Request.Headers[HeaderNames.PipelinedRequests],
        };
        exchange.State.Sessions.Add(session);
        return session;
    }

    private static Session Change(Exchange exchange, Session session, List<TransportSpec> offers)
    {
        if (exchange.Path != session.Presentation.Path)
        {
            throw new RtspException(
                RtspStatus.AggregateOperationNotAllowed, $"This session is for {session.Presentation.Path} alone.");
        }

        exchange.RequireSessionWithDisc();
        if (offers is [var first, ..] && IsInUse(first, session.Link, exchange.Conversation))
        {
            return session;
        }

        if (session.Play is not null)
        {
            throw new RtspException(RtspStatus.MethodNotValidInThisState, "Send PAUSE before changing the transport.")
            {
                Headers = { { HeaderNames.Allow, RequestRouter.Methods.Replace(" SETUP,", "") } },
            };
        }

        session.ReplaceLink(exchange.State.Links.Open(offers, exchange.Conversation, exchange.Path, exchange.Request.Protocol));
        session.MoveTo(exchange.Conversation);
        return session;
    }

    private static bool IsInUse(TransportSpec offer, RtpLink link, Conversation conversation) =>
        offer.Kind == link.Transport.Kind && (link is InterleavedLink interleaved
            ? interleaved.Connection == conversation.Connection
                && (offer.Channels is null || offer.Channels == link.Transport.Channels)
            : offer.Destination is null
                && (offer.Kind == TransportKind.Multicast || offer.DestinationPorts == link.Transport.DestinationPorts));
}
