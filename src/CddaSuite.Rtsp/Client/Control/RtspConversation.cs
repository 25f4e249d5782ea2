using System.Globalization;
using System.Net;
using CddaSuite.Disc;

namespace CddaSuite.Rtsp;

/// <summary>Asks a server one thing at a time, logging in when told to, and hands on whatever comes unasked.</summary>
internal sealed class RtspConversation : IDisposable
{
    /// <summary>The first try, one with the challenge, and one more should the nonce expire between them.</summary>
    private const int MaxAttempts = 3;

    private static readonly string UserAgent = $"CddaSuite/{typeof(RtspConversation).Assembly.GetName().Version!.ToString(3)}";

    private readonly SemaphoreSlim _asking = new(1);
    private readonly RtspUrl _url;
    private readonly RtspClientOptions _options;
    private readonly RtpReception _reception;
    private readonly Task<CddaException> _closed;
    private volatile Question? _question;
    private ClientAuthenticator? _authenticator;
    private int _sequence;

    public RtspConversation(RtspLink link, RtspUrl url, RtspClientOptions options, RtpReception reception)
    {
        (Link, _url, _options, _reception) = (link, url, options, reception);
        Protocol = options.PreferVersion2 ? Protocol.Rtsp2 : Protocol.Rtsp1;
        _closed = ListenAsync();
    }

    public RtspLink Link { get; }

    /// <summary>Whether the connection has TLS, whatever scheme the server writes in its own URLs.</summary>
    public bool IsSecure => _url.IsSecure;

    public Protocol Protocol { get; set; }

    public SessionHeader? Session { get; set; }

    /// <summary>The interleaved channels, if audio comes that way.</summary>
    public RtpPair? Channels { get; set; }

    /// <summary>Sends a request and returns the reply, which must be a success.</summary>
    public async Task<RtspResponse> RequireAsync(RtspRequest request, CancellationToken cancellationToken) =>
        await AskAsync(request, cancellationToken).ConfigureAwait(false) is var reply && reply.IsSuccess
            ? reply
            : throw Refusals.Explain(_url, request.Method, reply);

    /// <summary>Sends a request and returns the reply, whatever its status, unless logging in fails.</summary>
    public async Task<RtspResponse> AskAsync(RtspRequest request, CancellationToken cancellationToken)
    {
        await _asking.WaitAsync(cancellationToken).ConfigureAwait(false);
        try
        {
            NetworkCredential? credential = _url.Credential is { Password.Length: 0 } named && _options.Credential is { } given
                ? new NetworkCredential(named.UserName, given.Password)
                : _url.Credential ?? _options.Credential;
            for (int attempt = 1; ; attempt++)
            {
                RtspResponse reply = await ExchangeAsync(request, cancellationToken).ConfigureAwait(false);
                if (reply.Status != RtspStatus.Unauthorized)
                {
                    return reply;
                }

                _authenticator = credential is null
                    ? null
                    : ClientAuthenticator.Choose(reply, credential, IsSecure || _options.AllowBasic);
                if (_authenticator is null || attempt == MaxAttempts || (attempt > 1 && !_authenticator.IsStale))
                {
                    throw Refusals.LoginFailed(
                        _url, hasCredential: credential is not null, couldAnswer: _authenticator is not null);
                }
            }
        }
        finally
        {
            _asking.Release();
        }
    }

    public void Dispose() => Link.Dispose();

    private async Task<RtspResponse> ExchangeAsync(RtspRequest request, CancellationToken cancellationToken)
    {
        Question question = _question = new Question(++_sequence);
        request.Headers[HeaderNames.CSeq] = question.Sequence.ToString(CultureInfo.InvariantCulture);
        request.Headers[HeaderNames.UserAgent] = UserAgent;
        request.Headers[HeaderNames.Session] = Session?.Id;
        request.Headers[HeaderNames.Authorization] = _authenticator?.Authorize(request.Method, request.Target);
        try
        {
            _ = SendAsync((request with { Protocol = Protocol }).ToBytes());
            await Task.WhenAny(question.Reply.Task, _closed).WaitAsync(_options.Timeout, cancellationToken).ConfigureAwait(false);
        }
        catch (TimeoutException)
        {
            throw Refusals.Silent(_url, _options.Timeout);
        }

        return question.Reply.Task.IsCompleted
            ? await question.Reply.Task.ConfigureAwait(false)
            : throw await _closed.ConfigureAwait(false);
    }

    /// <summary>Sends without waiting for an answer. If the connection is broken, listening finds that out and says so.</summary>
    public async Task SendAsync(byte[] bytes) =>
        await Link.WriteAsync(bytes).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);

    private async Task<CddaException> ListenAsync()
    {
        CddaException end = Refusals.Closed(_url);
        try
        {
            while (await Link.ReadAsync(CancellationToken.None).ConfigureAwait(false) is { } item)
            {
                switch (item)
                {
                    case InterleavedFrame frame when frame.Channel == Channels?.Rtp:
                        _reception.AddRtp(frame.Data.Span);
                        break;
                    case InterleavedFrame frame when frame.Channel == Channels?.Rtcp:
                        _reception.AddRtcp(frame.Data.Span);
                        break;

                    // A refusal of something unreadable cannot say which request it answers.
                    case RtspResponse reply when (int)reply.Status >= 200 && _question is { } question
                        && (reply.CSeq == question.Sequence || (reply.CSeq is null && !reply.IsSuccess)):
                        question.Reply.TrySetResult(reply);
                        break;
                    case RtspRequest request:
                        await SendAsync(Answer(request).ToBytes()).ConfigureAwait(false);
                        break;
                }
            }
        }
        catch (RtspException error)
        {
            end = new CddaException(ErrorCodes.InvalidData, $"{_url} sent something that cannot be read. {error.Message}", error);
        }
        catch (Exception error) when (error is IOException or ObjectDisposedException)
        {
            // Reset by the server, or closed by us: the same as any other end.
        }

        _reception.Fail(end);
        return end;
    }

    private RtspResponse Answer(RtspRequest request)
    {
        if (request.Method == RtspMethods.PlayNotify && request.Headers[HeaderNames.NotifyReason].Is("end-of-stream"))
        {
            _reception.End();
        }

        bool known = request.Method is RtspMethods.PlayNotify or RtspMethods.Options or RtspMethods.GetParameter;
        var reply = new RtspResponse(known ? RtspStatus.Ok : RtspStatus.NotImplemented) { Protocol = Protocol };
        reply.Headers[HeaderNames.CSeq] = request.Headers[HeaderNames.CSeq];
        reply.Headers[HeaderNames.Session] = Session?.Id;
        return reply;
    }

    private sealed record Question(int Sequence)
    {
        public TaskCompletionSource<RtspResponse> Reply { get; } = new(TaskCreationOptions.RunContinuationsAsynchronously);
    }
}
