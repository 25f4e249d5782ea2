using System.Net;
using System.Net.Http.Headers;

namespace CddaSuite.Lookup;

/// <summary>How one attempt came out.</summary>
/// <param name="Body">The reply, if there was one.</param>
/// <param name="Fault">What went wrong. With no body and no fault, the server said "not found".</param>
/// <param name="RetryAfter">Set if another attempt may do better: the wait that the server asked for, or zero.</param>
internal sealed record Attempt(byte[]? Body = null, string? Fault = null, TimeSpan? RetryAfter = null);

/// <summary>One attempt at a request: its redirects, time-outs and size limit.</summary>
internal sealed class HttpExchange(ServiceOptions options) : IDisposable
{
    internal const int MaxRedirects = 5;

    public static readonly string Version = typeof(HttpExchange).Assembly.GetName().Version?.ToString(3) ?? "0";

    private readonly HttpMessageInvoker _http = new(new SocketsHttpHandler
    {
        AllowAutoRedirect = false,
        AutomaticDecompression = DecompressionMethods.GZip | DecompressionMethods.Deflate,
        PooledConnectionLifetime = TimeSpan.FromMinutes(5),
        Proxy = new ProxyExceptForLoopback(),
        UseCookies = false,
    });

    /// <summary>
    /// Whether a link or redirect may be followed. Some services speak plain HTTP, so a forged reply must not aim us at
    /// this machine or its neighbours; and a server on this machine is there to keep requests off the network.
    /// </summary>
    public static bool MayFollow(Uri service, Uri link) => link.Scheme is "http" or "https"
        && (link.Host == service.Host
            || (service.IsLoopback
                ? link.IsLoopback
                : link.HostNameType == UriHostNameType.Dns && link.Host.Trim('.').Contains('.') && !link.IsLoopback));

    public async Task<Attempt> SendAsync(Uri service, Uri url, ServiceRequest request, CancellationToken cancellationToken)
    {
        using var deadline = new CancellationTokenSource(options.Deadline, options.Time);
        using var silence = new CancellationTokenSource(options.Silence, options.Time);
        using var any = CancellationTokenSource.CreateLinkedTokenSource(cancellationToken, deadline.Token, silence.Token);
        try
        {
            for (int redirects = 0; redirects <= MaxRedirects; redirects++)
            {
                if (!MayFollow(service, url))
                {
                    return new(Fault: $"it points to {url.Scheme}://{url.Authority}, which is not followed from {service.Host}");
                }

                using HttpRequestMessage message = Compose(url, request);
                using HttpResponseMessage response = await _http.SendAsync(message, any.Token).ConfigureAwait(false);
                silence.CancelAfter(options.Silence);
                if ((int)response.StatusCode is not (301 or 302 or 303 or 307 or 308)
                    || response.Headers.Location is not { } next)
                {
                    return response.IsSuccessStatusCode
                        ? await ReadAsync(response.Content, request.MaxBytes, silence, any.Token).ConfigureAwait(false)
                        : Refusal(response);
                }

                url = new Uri(url, next);
            }

            return new(Fault: $"it redirects more than {MaxRedirects} times");
        }
        catch (OperationCanceledException) when (!cancellationToken.IsCancellationRequested)
        {
            TimeSpan waited = deadline.IsCancellationRequested ? options.Deadline : options.Silence;
            return new(Fault: FormattableString.Invariant($"{url.Host} timed out after {waited.TotalSeconds:0.#} s"));
        }
        catch (Exception error) when (error is HttpRequestException or IOException or InvalidDataException or UriFormatException)
        {
            cancellationToken.ThrowIfCancellationRequested();
            return (error as HttpRequestException)?.HttpRequestError switch
            {
                HttpRequestError.NameResolutionError => new(Fault: $"the name {url.Host} could not be resolved"),
                HttpRequestError.ConnectionError => new(Fault: $"no connection could be made to {url.Authority}"),
                HttpRequestError.SecureConnectionError => new(Fault: $"no secure connection could be made to {url.Host}"),
                HttpRequestError.ProxyTunnelError => new(Fault: $"the proxy refused to reach {url.Host}"),
                _ => new(Fault: "its reply was cut off or garbled", RetryAfter: TimeSpan.Zero),
            };
        }
    }

    public void Dispose() => _http.Dispose();

    private static HttpRequestMessage Compose(Uri url, ServiceRequest request)
    {
        var message = new HttpRequestMessage(HttpMethod.Get, url);
        message.Headers.TryAddWithoutValidation("User-Agent", $"CddaSuite/{Version} ( cdda, an open-source CD ripper )");
        message.Headers.TryAddWithoutValidation("Accept", request.Accept ?? "*/*");
        message.Headers.Range = request.FirstBytes is { } count ? new RangeHeaderValue(0, count - 1) : null;
        return message;
    }

    private Attempt Refusal(HttpResponseMessage response)
    {
        int status = (int)response.StatusCode;
        RetryConditionHeaderValue? asked = response.Headers.RetryAfter;
        return status is 404 or 410 ? new() : new(
            Fault: $"it answered HTTP {status}",
            RetryAfter: status is 408 or 429 or >= 500
                ? asked?.Delta ?? (asked?.Date - options.Time.GetUtcNow()) ?? TimeSpan.Zero
                : null);
    }

    private async Task<Attempt> ReadAsync(
        HttpContent content, int maxBytes, CancellationTokenSource silence, CancellationToken cancellationToken)
    {
        var tooLarge = new Attempt(Fault: $"its reply is larger than the limit of {maxBytes} bytes");
        if (content.Headers.ContentLength > maxBytes)
        {
            return tooLarge;
        }

        using Stream stream = await content.ReadAsStreamAsync(cancellationToken).ConfigureAwait(false);
        using var body = new MemoryStream((int)(content.Headers.ContentLength ?? 0));
        byte[] piece = new byte[16 * 1024];
        while (await stream.ReadAsync(piece, cancellationToken).ConfigureAwait(false) is > 0 and int count)
        {
            if (body.Length + count > maxBytes)
            {
                return tooLarge;
            }

            body.Write(piece, 0, count);
            silence.CancelAfter(options.Silence);
        }

        return new(body.ToArray());
    }

    /// <summary>The system's proxy, which could not reach a mirror on this machine.</summary>
    private sealed class ProxyExceptForLoopback : IWebProxy
    {
        public ICredentials? Credentials
        {
            get => HttpClient.DefaultProxy.Credentials;
            set => HttpClient.DefaultProxy.Credentials = value;
        }

        public Uri? GetProxy(Uri destination) => HttpClient.DefaultProxy.GetProxy(destination);

        public bool IsBypassed(Uri host) => host.IsLoopback || HttpClient.DefaultProxy.IsBypassed(host);
    }
}
