namespace CddaSuite.Rtsp;

/// <summary>Reads one connection to its end, as RTSP or as either half of an HTTP tunnel.</summary>
internal sealed class ConnectionHandler(Connection connection, ServerState state)
{
    private Conversation? _conversation;

    public async Task RunAsync()
    {
        WireItem? first = null;
        try
        {
            first = await connection.ReadAsync().ConfigureAwait(false);
            if (first is not null)
            {
                await OpenAsync(first).ConfigureAwait(false);
                await ConverseAsync(first).ConfigureAwait(false);
            }
        }
        catch (RtspException refusal)
        {
            Connection output = _conversation?.Connection ?? connection;
            RtspMessage? refused = connection.Partial ?? (_conversation is null ? first as RtspMessage : null);
            RtspResponse response = Replies.Refusal(refusal);
            response.Headers[HeaderNames.Connection] = "close";
            output.Send(Replies.Addressed(response, refused).ToBytes());
            output.Interrupt();
        }
        finally
        {
            await CloseAsync().ConfigureAwait(false);
        }
    }

    private async Task OpenAsync(WireItem first)
    {
        using ServerState.Turn turn = await state.EnterAsync().ConfigureAwait(false);
        if (first is not RtspRequest request)
        {
            throw new RtspException(RtspStatus.BadRequest, "A connection must begin with a request.");
        }

        if (request.Protocol != Protocol.Http)
        {
            _conversation = state.Conversations.Open(connection, cookie: null);
        }
        else if (request.Method is not ("GET" or "POST")
            || request.Headers[HeaderNames.SessionCookie] is not { Length: > 0 } cookie)
        {
            throw new RtspException(RtspStatus.BadRequest, "This is an RTSP server. Open its rtsp:// URL in a player.");
        }
        else if (request.Method == "POST")
        {
            _conversation = state.Conversations.Pair(connection, cookie);
            connection.ExpectBase64();
        }
        else
        {
            _conversation = state.Conversations.Open(connection, cookie);
            var accepted = new RtspResponse(RtspStatus.Ok)
            {
                Headers = { { HeaderNames.ContentType, MediaTypes.Tunnel }, { HeaderNames.CacheControl, "no-store" } },
            };
            connection.Send(Replies.Addressed(accepted, request).ToBytes());
        }
    }

    private async Task ConverseAsync(WireItem first)
    {
        Conversation conversation = _conversation!;
        WireItem? item = conversation.Cookie is null ? first : await connection.ReadAsync().ConfigureAwait(false);
        for (; item is not null; item = await connection.ReadAsync().ConfigureAwait(false))
        {
            // A frame is a receiver report, and a response answers a PLAY_NOTIFY: signs of life, and no more.
            conversation.Heard();
            if (item is not RtspRequest request)
            {
                continue;
            }

            bool isLast;
            using (await state.EnterAsync().ConfigureAwait(false))
            {
                if (conversation.IsClosed)
                {
                    return;
                }

                await RequestRouter.HandleAsync(new Exchange(request, conversation, state)).ConfigureAwait(false);
                isLast = request.Headers[HeaderNames.Connection].Is("close")
                    && !conversation.Sessions.Exists(session => session.Link is InterleavedLink);
            }

            await conversation.Connection.DrainAsync().ConfigureAwait(false);
            if (isLast)
            {
                return;
            }
        }
    }

    private async Task CloseAsync()
    {
        using ServerState.Turn turn = await state.EnterAsync().ConfigureAwait(false);
        if (_conversation?.Connection == connection)
        {
            state.Conversations.Close(_conversation);
        }
        else
        {
            _conversation?.Posts.Remove(connection);
        }
    }
}
