namespace CddaSuite.Rtsp;

/// <summary>PLAY and PAUSE (RFC 7826 sections 13.4 and 13.6). In both versions a PLAY replaces the one before.</summary>
internal static class PlayMethods
{
    public static async Task PlayAsync(Exchange exchange)
    {
        Session session = exchange.RequireSessionWithDisc();
        MediaRange? range = exchange.Request.Headers[HeaderNames.Range] is { } text ? MediaRange.Parse(text) : null;
        bool isLive = session.Presentation.Path.IsLive;
        if (isLive && range?.Start > 0)
        {
            throw OutOfRange(
                session, "/live has one position for everyone. To move it, set the parameter 'track' or 'position'.");
        }

        if (session.IsSending && (isLive || range is null))
        {
            // RTSP 1.0's oldest keep-alive.
            exchange.Respond(Started(exchange.Request, session, session.Playout.Stream.Point, range?.Unit));
            return;
        }

        // The last listener may have left after the last sample but before the BYE.
        if (isLive && session.Playout.Stream is { LinkCount: 0, Point: var now } && now.Position >= now.Stop)
        {
            session.Playout.Seek(0);
        }
        else if (!isLive && (range is not null || session.Playout.Stream.HasEnded))
        {
            Seek(session, range);
        }

        await session.Playout.PrepareAsync().ConfigureAwait(false);
        session.Start(exchange.Request, point => exchange.Respond(Started(exchange.Request, session, point, range?.Unit)));
    }

    public static void Pause(Exchange exchange)
    {
        Session session = exchange.RequireSession();
        session.Pause();
        exchange.Respond(new RtspResponse(RtspStatus.Ok)
        {
            Headers = { { HeaderNames.Range, RangeOf(session, session.Playout.Stream.Point, RangeUnit.Npt) } },
        });
    }

    /// <summary>The response that tells a client which packet holds which place.</summary>
    public static RtspResponse Started(RtspRequest request, Session session, StreamPoint point, RangeUnit? unit)
    {
        HeaderList headers = [];
        headers[HeaderNames.Range] = RangeOf(session, point, unit ?? RangeUnit.Npt);
        headers[HeaderNames.RtpInfo] = session.FormatRtpInfo(request, point.Next);
        headers[HeaderNames.Scale] = request.Headers[HeaderNames.Scale] is null ? null : "1.0";
        if (request.Protocol == Protocol.Rtsp2 && session.Presentation.Path.IsLive)
        {
            headers[HeaderNames.MediaRange] = session.Presentation.Range.ToString();
        }
        else if (request.Protocol == Protocol.Rtsp2)
        {
            // Every sample is a point of random access, so all the policies come to the same thing.
            headers[HeaderNames.SeekStyle] =
                request.Headers[HeaderNames.SeekStyle] is ("CoRAP" or "First-Prior" or "Next") and var style ? style : "RAP";
        }

        return new RtspResponse(RtspStatus.Ok) { Headers = headers };
    }

    private static void Seek(Session session, MediaRange? range)
    {
        long length = session.Presentation.Map.Length, stop = Math.Min(range?.Stop ?? length, length);
        if ((range?.Start ?? session.Playout.Stream.Point.Position) >= stop)
        {
            throw OutOfRange(
                session, $"Start before the stop, and before {MediaRange.FormatNpt(length)} s, where the audio ends.");
        }

        // The position is read again once it stands still.
        session.Pause();
        session.Playout.Seek(range?.Start ?? Math.Min(session.Playout.Stream.Point.Position, stop), stop);
    }

    private static string RangeOf(Session session, StreamPoint point, RangeUnit unit) =>
        (session.Presentation.Path.IsLive ? session.Presentation.Range : new MediaRange(point.Position, point.Stop, unit))
            .ToString();

    private static RtspException OutOfRange(Session session, string message) =>
        new(RtspStatus.InvalidRange, message) { Headers = { { HeaderNames.MediaRange, session.Presentation.Range.ToString() } } };
}
