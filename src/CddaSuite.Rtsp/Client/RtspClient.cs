using System.Net;
using CddaSuite.Disc;
using CddaSuite.Pipeline;

namespace CddaSuite.Rtsp;

/// <summary>
/// Receives CD audio (L16/44100/2) from an RTSP 1.0 or 2.0 server. Every failure that the server or the network can cause is a
/// <see cref="CddaException"/>. For a pipeline, use <see cref="RtspSource"/>.
/// </summary>
public sealed class RtspClient : IAsyncDisposable
{
    private static readonly TimeSpan DefaultLatency = TimeSpan.FromMilliseconds(500);

    private readonly RtspConversation _conversation;
    private readonly RtspClientOptions _options;
    private RtspUrl _base;
    private RtspSessionControl? _session;
    private string _keepAliveMethod = RtspMethods.Options;
    private long _concealedSamples;

    private RtspClient(RtspLink link, RtspUrl url, RtspClientOptions options)
    {
        (_base, _options, Reception) = (url, options, new RtpReception(url, options.Timeout));
        _conversation = new RtspConversation(link, url, options, Reception);
    }

    /// <summary>The stream's name, as the server gives it.</summary>
    public string? Title => Description.Title;

    /// <summary>The stream's length; null if it is live.</summary>
    public TimeSpan? Duration => Length is { } length ? CdAudio.ToTime(length) : null;

    /// <summary>How many of the samples read so far were made up for lost packets. While it is 0, all are as sent.</summary>
    public long ConcealedSamples => Interlocked.Read(ref _concealedSamples);

    internal SessionDescription Description { get; private set; } = new();

    internal RtpReception Reception { get; }

    internal IPAddress ServerAddress => _conversation.Link.Remote;

    internal Protocol Protocol => _conversation.Protocol;

    internal long? Length => Description.Range is { Start: not null, Stop: > 0 and long stop } ? stop : null;

    private RtspUrl Aggregate => _base.Resolve(Description.Control);

    private RtspSessionControl Session =>
        _session ?? throw new InvalidOperationException("Nothing is playing. Call PlayAsync first.");

    /// <summary>Connects to an <c>rtsp://</c> or <c>rtsps://</c> URL and learns what it offers.</summary>
    public static async Task<RtspClient> ConnectAsync(
        string url, RtspClientOptions? options = null, CancellationToken cancellationToken = default)
    {
        options ??= new RtspClientOptions();
        RtspUrl parsed = RtspUrl.Parse(url);
        var client =
            new RtspClient(await OpenLinkAsync(parsed, options, cancellationToken).ConfigureAwait(false), parsed, options);
        try
        {
            if (await client.DescribeAsync(cancellationToken).ConfigureAwait(false))
            {
                return client;
            }
        }
        catch
        {
            await client.DisposeAsync().ConfigureAwait(false);
            throw;
        }

        // A server may close the connection on a version that it does not know, so 1.0 gets a new one.
        await client.DisposeAsync().ConfigureAwait(false);
        return await ConnectAsync(url, options with { PreferVersion2 = false }, cancellationToken).ConfigureAwait(false);
    }

    /// <summary>Starts the audio, or moves it; what has not been read is dropped. A live stream ignores the times.</summary>
    /// <param name="start">Where to play from.</param>
    /// <param name="stop">Where to stop; null for the end.</param>
    /// <param name="cancellationToken">Ends the wait for the server.</param>
    public async Task PlayAsync(TimeSpan start = default, TimeSpan? stop = null, CancellationToken cancellationToken = default)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(start, TimeSpan.Zero);
        if (_session is null)
        {
            var session = new RtspSessionControl(_conversation, Reception, Aggregate, Reception.IsLive);
            try
            {
                RtspUrl stream = _base.Resolve(Description.StreamControl);
                await session.SetUpAsync(stream, _options.Transport, _keepAliveMethod, cancellationToken).ConfigureAwait(false);
                _session = session;
            }
            catch
            {
                await session.DisposeAsync().ConfigureAwait(false);
                throw;
            }
        }

        var range = new MediaRange(CdAudio.ToSamples(start), stop is { } time ? CdAudio.ToSamples(time) : null);
        await _session.PlayAsync(range, Length, cancellationToken).ConfigureAwait(false);
    }

    /// <summary>Has the server stop sending. What has come can still be read.</summary>
    public Task PauseAsync(CancellationToken cancellationToken = default) => Session.SetPausedAsync(true, cancellationToken);

    /// <summary>Has the server go on from where it paused.</summary>
    public Task ResumeAsync(CancellationToken cancellationToken = default) => Session.SetPausedAsync(false, cancellationToken);

    /// <summary>The next audio, in order and with no gap; null at the end. The memory is the caller's to keep.</summary>
    public async ValueTask<AudioBuffer?> ReadAsync(CancellationToken cancellationToken = default)
    {
        if (await Reception.ReadAsync(cancellationToken).ConfigureAwait(false) is not var (buffer, isConcealed))
        {
            return null;
        }

        Interlocked.Add(ref _concealedSamples, isConcealed ? buffer.SampleCount : 0);
        return buffer;
    }

    /// <summary>Asks for parameters, such as <c>track</c> or <c>toc</c>. One name may have several values.</summary>
    public async Task<ILookup<string, string>> GetParametersAsync(
        IEnumerable<string> names, CancellationToken cancellationToken = default)
    {
        RtspRequest request = ParameterRequest(RtspMethods.GetParameter, names.Select(name => (name, (string?)null)));
        request.Headers[HeaderNames.Accept] = MediaTypes.Parameters;
        RtspResponse reply = await _conversation.RequireAsync(request, cancellationToken).ConfigureAwait(false);
        return TextParameters.Parse(reply.BodyText)
            .ToLookup(each => each.Name, each => each.Value ?? "", StringComparer.OrdinalIgnoreCase);
    }

    /// <summary>Sets a parameter, such as <c>track</c>. If that moves the stream, reading goes on from the new place.</summary>
    public Task SetParameterAsync(string name, string value, CancellationToken cancellationToken = default)
    {
        RtspRequest request = ParameterRequest(RtspMethods.SetParameter, [(name, value)]);
        return _session?.MoveAsync(request, Length, cancellationToken) ?? _conversation.RequireAsync(request, cancellationToken);
    }

    /// <summary>Ends the session and closes the connection.</summary>
    public async ValueTask DisposeAsync()
    {
        if (Interlocked.Exchange(ref _session, null) is { } session)
        {
            await session.DisposeAsync().ConfigureAwait(false);
        }

        _conversation.Dispose();
    }

    private static async Task<RtspLink> OpenLinkAsync(RtspUrl url, RtspClientOptions options, CancellationToken cancellationToken)
    {
        using var deadline = CancellationTokenSource.CreateLinkedTokenSource(cancellationToken);
        deadline.CancelAfter(options.Timeout);
        try
        {
            return await RtspLink.OpenAsync(url, options, deadline.Token).ConfigureAwait(false);
        }
        catch (OperationCanceledException) when (!cancellationToken.IsCancellationRequested)
        {
            throw Refusals.Silent(url, options.Timeout);
        }
        catch (IOException)
        {
            throw Refusals.Closed(url);
        }
    }

    private RtspRequest ParameterRequest(string method, IEnumerable<(string Name, string? Value)> parameters) =>
        new(method, Aggregate.ToString())
        {
            Headers = { { HeaderNames.ContentType, MediaTypes.Parameters } },
            Body = TextParameters.Format(parameters),
        };

    /// <summary>False if the server does not speak the version that was tried, and there is an older one to try.</summary>
    private async Task<bool> DescribeAsync(CancellationToken cancellationToken)
    {
        RtspResponse abilities = await _conversation.AskAsync(new(RtspMethods.Options, _base.ToString()), cancellationToken)
            .ConfigureAwait(false);
        if (Protocol == Protocol.Rtsp2
            && (abilities.Protocol != Protocol.Rtsp2 || abilities.Status == RtspStatus.VersionNotSupported))
        {
            return false;
        }

        if (abilities.Protocol == Protocol.Http)
        {
            throw Refusals.Explain(_base, RtspMethods.Options, abilities);
        }

        if (abilities.Headers.GetList(HeaderNames.Public).Contains(RtspMethods.GetParameter))
        {
            _keepAliveMethod = RtspMethods.GetParameter;
        }

        var describe =
            new RtspRequest(RtspMethods.Describe, _base.ToString()) { Headers = { { HeaderNames.Accept, MediaTypes.Sdp } } };
        RtspResponse reply = await _conversation.RequireAsync(describe, cancellationToken).ConfigureAwait(false);
        Description = SessionDescription.Parse(reply.BodyText);
        _base = _base.Resolve(reply.Headers[HeaderNames.ContentBase] ?? reply.Headers[HeaderNames.ContentLocation]);
        (Reception.PayloadType, Reception.IsLive) = (Description.PayloadType, Length is null);
        Reception.Latency = _options.Latency ?? Description.Latency ?? DefaultLatency;
        return true;
    }
}
