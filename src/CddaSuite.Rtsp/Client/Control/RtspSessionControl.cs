using System.Net.Sockets;
using System.Security.Cryptography;
using CddaSuite.Disc;

namespace CddaSuite.Rtsp;

/// <summary>A session that has been set up: it starts and stops the flow of audio, and keeps itself alive.</summary>
internal sealed class RtspSessionControl(RtspConversation conversation, RtpReception reception, RtspUrl url, bool isLive)
    : IAsyncDisposable
{
    /// <summary>A reader that falls this far behind has the server paused, until it has caught up by half.</summary>
    public const int MaxBacklogSamples = 20 * CdAudio.SampleRate;

    private static readonly TimeSpan Tick = TimeSpan.FromMilliseconds(200);
    private static readonly TimeSpan ReportInterval = TimeSpan.FromSeconds(5);
    private static readonly TimeSpan TeardownPatience = TimeSpan.FromSeconds(1);

    /// <summary>RFC 7826 section 18.49.</summary>
    private static readonly TimeSpan DefaultSessionTimeout = TimeSpan.FromSeconds(60);

    private readonly SemaphoreSlim _changing = new(1);
    private readonly CancellationTokenSource _ending = new();
    private readonly uint _ssrc = (uint)RandomNumberGenerator.GetInt32(int.MaxValue);
    private UdpReceiver? _udp;
    private Task _tending = Task.CompletedTask;
    private bool _flowing;
    private bool _wanted;

    /// <summary>Tries each transport that the option stands for.</summary>
    public async Task SetUpAsync(
        RtspUrl stream, RtspTransport transport, string keepAliveMethod, CancellationToken cancellationToken)
    {
        RtspResponse reply = await TrySetUpAsync(stream, transport, cancellationToken).ConfigureAwait(false);

        // Over TLS, falling back would quietly send the audio in the clear.
        if (reply.Status == RtspStatus.UnsupportedTransport && transport == RtspTransport.Auto && !conversation.IsSecure)
        {
            reply = await TrySetUpAsync(stream, RtspTransport.Udp, cancellationToken).ConfigureAwait(false);
        }

        _tending = reply.IsSuccess ? TendAsync(keepAliveMethod) : throw Refusals.Explain(stream, RtspMethods.Setup, reply);
    }

    public Task PlayAsync(MediaRange range, long? length, CancellationToken cancellationToken) => ChangeAsync(
        async () =>
        {
            // RTSP 1.0 would queue a second PLAY behind the first.
            await SetFlowingAsync(false, cancellationToken).ConfigureAwait(false);
            bool wasWanted = _wanted;

            // If the wait is cancelled the server may yet play, and must be paused before the next try.
            (_flowing, _wanted) = (true, false);
            reception.Hold();
            var play = new RtspRequest(RtspMethods.Play, url.ToString());
            play.Headers[HeaderNames.Range] = isLive ? null : range.ToString();
            RtspResponse reply = await conversation.AskAsync(play, cancellationToken).ConfigureAwait(false);
            (_flowing, _wanted) = (reply.IsSuccess, reply.IsSuccess || wasWanted);
            reception.Begin(reply.IsSuccess ? PlayedRange.From(reply, range, length, isLive) : null);
            if (!reply.IsSuccess)
            {
                throw Refusals.Explain(url, play.Method, reply);
            }
        },
        cancellationToken);

    public Task SetPausedAsync(bool paused, CancellationToken cancellationToken) =>
        ChangeAsync(() => SetFlowingAsync(_wanted = !paused, cancellationToken), cancellationToken);

    /// <summary>Sends a request that may move the stream, as setting a track does, and follows it if so.</summary>
    public Task MoveAsync(RtspRequest request, long? length, CancellationToken cancellationToken) => ChangeAsync(
        async () =>
        {
            reception.Hold();
            RtspResponse? reply = null;
            try
            {
                reply = await conversation.RequireAsync(request, cancellationToken).ConfigureAwait(false);
            }
            finally
            {
                bool moved = !isLive && reply?.Headers[HeaderNames.RtpInfo] is not null;
                reception.Begin(moved ? PlayedRange.From(reply!, new MediaRange(0), length, isLive) : null);
                if (!_flowing)
                {
                    reception.SetExpecting(false);
                }
            }
        },
        cancellationToken);

    public async ValueTask DisposeAsync()
    {
        await _ending.CancelAsync().ConfigureAwait(false);
        await _tending.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        if (conversation.Session is not null)
        {
            using var patience = new CancellationTokenSource(TeardownPatience);
            Task teardown = conversation.AskAsync(new RtspRequest(RtspMethods.Teardown, url.ToString()), patience.Token);
            await teardown.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }

        _udp?.Dispose();
        _ending.Dispose();
    }

    private async Task<RtspResponse> TrySetUpAsync(RtspUrl stream, RtspTransport transport, CancellationToken cancellationToken)
    {
        try
        {
            _udp = transport == RtspTransport.Udp ? UdpReceiver.Unicast(conversation.Link.Local) : null;
            TransportSpec offer = _udp is not null ? new(TransportKind.Udp) { DestinationPorts = _udp.Ports }
                : transport == RtspTransport.Multicast ? new(TransportKind.Multicast)
                : new(TransportKind.Interleaved) { Channels = new(0, 1) };
            bool isVersion2 = conversation.Protocol == Protocol.Rtsp2;
            var setup = new RtspRequest(RtspMethods.Setup, stream.ToString());
            setup.Headers[HeaderNames.AcceptRanges] = isVersion2 ? "npt" : null;

            // GStreamer's 2.0 knows only the older word for the ports, so both are given.
            setup.Headers[HeaderNames.Transport] = isVersion2 && _udp is not null
                ? $"{offer with { UsesAddressLists = true }};client_port={_udp.Ports}"
                : offer.ToString();
            RtspResponse reply = await conversation.AskAsync(setup, cancellationToken).ConfigureAwait(false);
            if (reply.IsSuccess)
            {
                Accept(reply, offer);
            }

            return reply;
        }
        catch (SocketException error)
        {
            throw new CddaException(ErrorCodes.Network, $"Cannot receive {stream} over UDP: {error.Message}. Use TCP.", error);
        }
    }

    private void Accept(RtspResponse reply, TransportSpec offer)
    {
        TransportSpec? chosen = TransportSpec.ParseAll(reply.Headers[HeaderNames.Transport] ?? "").FirstOrDefault();
        if (reply.Headers[HeaderNames.Session] is not { Length: > 0 } session || chosen is null
            || (chosen.Kind == TransportKind.Interleaved) != (offer.Kind == TransportKind.Interleaved))
        {
            throw new CddaException(ErrorCodes.InvalidData, $"{url} set up no session on that transport. Choose another.");
        }

        conversation.Session = SessionHeader.Parse(session);
        conversation.Channels = offer.Channels is null ? null : chosen.Channels ?? offer.Channels;
        _udp ??= offer.Kind == TransportKind.Multicast ? UdpReceiver.Multicast(chosen, conversation.Link.Local) : null;
        _udp?.Start(reception, conversation.Link.Remote, chosen.SourcePorts);
    }

    private async Task ChangeAsync(Func<Task> change, CancellationToken cancellationToken)
    {
        await _changing.WaitAsync(cancellationToken).ConfigureAwait(false);
        try
        {
            await change().ConfigureAwait(false);
        }
        finally
        {
            _changing.Release();
        }
    }

    private async Task SetFlowingAsync(bool flowing, CancellationToken cancellationToken)
    {
        if (flowing != _flowing && !(flowing && reception.HasEnded))
        {
            var request = new RtspRequest(flowing ? RtspMethods.Play : RtspMethods.Pause, url.ToString());
            RtspResponse reply = await conversation.AskAsync(request, cancellationToken).ConfigureAwait(false);

            // A server that has reached the end may say that there is nothing to pause or resume.
            if (!reply.IsSuccess && reply.Status is not (RtspStatus.MethodNotValidInThisState or RtspStatus.InvalidRange))
            {
                throw Refusals.Explain(url, request.Method, reply);
            }

            _flowing = flowing;
            reception.SetExpecting(flowing);
        }
    }

    private async Task TendAsync(string keepAliveMethod)
    {
        using var timer = new PeriodicTimer(Tick);
        TimeSpan keepAliveInterval = (conversation.Session?.Timeout ?? DefaultSessionTimeout) / 3;
        TimeSpan nextKeepAlive = RtpReception.Now + keepAliveInterval, nextReport = default;
        try
        {
            do
            {
                if (RtpReception.Now >= nextReport)
                {
                    nextReport = RtpReception.Now + ReportInterval;
                    SendReport();
                }

                if (RtpReception.Now >= nextKeepAlive)
                {
                    nextKeepAlive = RtpReception.Now + keepAliveInterval;
                    await conversation.AskAsync(new RtspRequest(keepAliveMethod, url.ToString()), _ending.Token)
                        .ConfigureAwait(false);
                }

                await ChangeAsync(ThrottleAsync, _ending.Token).ConfigureAwait(false);
            }
            while (await timer.WaitForNextTickAsync(_ending.Token).ConfigureAwait(false));
        }
        catch (CddaException error)
        {
            reception.Fail(error);
        }
    }

    private Task ThrottleAsync() => isLive || !_wanted || reception.HasEnded
        ? Task.CompletedTask
        : SetFlowingAsync(reception.Backlog < (_flowing ? MaxBacklogSamples : MaxBacklogSamples / 2), _ending.Token);

    private void SendReport()
    {
        byte[] report = new byte[Rtcp.MaxSize];
        report = report[..Rtcp.WriteReceiverReport(report, _ssrc, $"{_ssrc:x8}@cdda", bye: false)];
        _udp?.SendReport(report);
        if (conversation.Channels is { } channels)
        {
            _ = conversation.SendAsync(new InterleavedFrame((byte)channels.Rtcp, report).ToBytes());
        }
    }
}
