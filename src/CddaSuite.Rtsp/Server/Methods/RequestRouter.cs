using CddaSuite.Disc;

namespace CddaSuite.Rtsp;

/// <summary>The checks that every request passes, and the way to its method.</summary>
internal static class RequestRouter
{
    /// <summary>The one feature tag that we support (RFC 7826 section 11.1).</summary>
    public const string BasicPlayback = "play.basic";

    public const string Methods = "OPTIONS, DESCRIBE, SETUP, PLAY, PAUSE, TEARDOWN, GET_PARAMETER, SET_PARAMETER";

    public static async Task HandleAsync(Exchange exchange)
    {
        try
        {
            Check(exchange.Request);
            if (exchange.Request.Method != RtspMethods.Options)
            {
                exchange.State.Authenticator?.Admit(exchange.Request, exchange.Conversation);
            }

            exchange.Session = exchange.State.Sessions.Find(exchange.Request, exchange.Conversation);
            await DispatchAsync(exchange).ConfigureAwait(false);
        }
        catch (CddaException error)
        {
            exchange.Respond(
                Replies.Refusal(error as RtspException ?? new(RtspStatus.ServiceUnavailable, "The disc cannot be read.")));
        }
    }

    private static void Check(RtspRequest request)
    {
        if (request.Protocol is not (Protocol.Rtsp1 or Protocol.Rtsp2))
        {
            throw new RtspException(RtspStatus.VersionNotSupported, "Speak RTSP/1.0 or RTSP/2.0.");
        }

        if (request.CSeq is null)
        {
            throw new RtspException(RtspStatus.BadRequest, "The request needs a CSeq header with a number.");
        }

        if (request.Headers.GetList(HeaderNames.Require).Where(tag => tag != BasicPlayback).ToArray() is [_, ..] unmet)
        {
            throw new RtspException(RtspStatus.OptionNotSupported, "A required feature is not supported.")
            {
                Headers = { { HeaderNames.Unsupported, string.Join(", ", unmet) } },
            };
        }
    }

    private static Task DispatchAsync(Exchange exchange)
    {
        switch (exchange.Request.Method)
        {
            case RtspMethods.Options:
                exchange.Respond(new RtspResponse(RtspStatus.Ok) { Headers = { { HeaderNames.Public, Methods } } });
                break;
            case RtspMethods.Describe:
                SetupMethods.Describe(exchange);
                break;
            case RtspMethods.Setup:
                SetupMethods.Setup(exchange);
                break;
            case RtspMethods.Teardown:
                SetupMethods.Teardown(exchange);
                break;
            case RtspMethods.Play:
                return PlayMethods.PlayAsync(exchange);
            case RtspMethods.Pause:
                PlayMethods.Pause(exchange);
                break;
            case RtspMethods.GetParameter:
                return ParameterMethods.GetAsync(exchange);
            case RtspMethods.SetParameter:
                ParameterMethods.Set(exchange);
                break;
            default:
                bool isKnown = exchange.Request.Method is RtspMethods.PlayNotify or "REDIRECT"
                    || (!exchange.IsRtsp2 && exchange.Request.Method is "ANNOUNCE" or "RECORD");
                throw new RtspException(
                    isKnown ? RtspStatus.MethodNotAllowed : RtspStatus.NotImplemented, "This server only plays.")
                {
                    Headers = { { HeaderNames.Allow, Methods } },
                };
        }

        return Task.CompletedTask;
    }
}
