using System.Collections.Concurrent;
using System.Text.Json;
using System.Xml;
using CddaSuite.Disc;

namespace CddaSuite.Lookup;

/// <summary>Asks the online services, from any number of threads. An outage is a result, never an exception.</summary>
internal sealed class ServiceClient(ServiceOptions options) : IDisposable
{
    internal const int MaxAttempts = 3;

    /// <summary>After this many failed requests in a row a service is left alone for <see cref="Rest"/>.</summary>
    internal const int FailuresBeforeRest = 4;

    internal static readonly TimeSpan Rest = TimeSpan.FromMinutes(1);
    internal static readonly TimeSpan MaxRetryAfter = TimeSpan.FromSeconds(10);

    private readonly Lazy<HttpExchange> _exchange = new(() => new HttpExchange(options));
    private readonly ReplyCache? _cache = options.CacheFolder is null ? null : new(options.CacheFolder, options.Time);
    private readonly ConcurrentDictionary<Service, Outage> _outages = new();

    /// <summary>Fetches and parses a reply. Only one that parses is cached.</summary>
    /// <param name="request">What to fetch.</param>
    /// <param name="parse">
    /// Gives null for a reply that means "not found". For a malformed one it throws <see cref="CddaException"/>,
    /// <see cref="FormatException"/>, <see cref="JsonException"/> or <see cref="XmlException"/>.
    /// </param>
    /// <param name="cancellationToken">The only source of exceptions.</param>
    /// <returns>For an outage, a reason that reads well after "The service is unreachable: ".</returns>
    public async Task<LookupResult<T>> GetAsync<T>(
        ServiceRequest request, Func<byte[], T?> parse, CancellationToken cancellationToken)
        where T : class
    {
        if (!options.BaseUrls.TryGetValue(request.Service, out Uri? baseUrl))
        {
            return new(LookupStatus.Disabled);
        }

        if (!Uri.TryCreate(baseUrl, request.Target, out Uri? url))
        {
            return new(LookupStatus.Unreachable, Reason: "it gave a malformed link");
        }

        ReplyCache? cache = request.CacheFor > TimeSpan.Zero ? _cache : null;
        (byte[] Body, TimeSpan Age)? kept = cache?.Find(url, request.MaxBytes);
        LookupResult<T>? earlier = kept is { } reply && Parse(reply.Body, parse) is { Status: LookupStatus.Found } found
            ? found
            : null;
        if (earlier is not null && kept?.Age < request.CacheFor && request.Service != options.AskedAfresh)
        {
            return earlier;
        }

        Attempt attempt = await FetchAsync(baseUrl, url, request, cancellationToken).ConfigureAwait(false);
        LookupResult<T> result = attempt switch
        {
            { Body: { } body } => Parse(body, parse),
            { Fault: { } fault } => new(LookupStatus.Unreachable, Reason: PlainText.OneLine(fault)),
            _ => new(LookupStatus.NotFound),
        };
        if (result.Status == LookupStatus.Found)
        {
            cache?.Store(url, attempt.Body!);
        }

        return result.Status == LookupStatus.Unreachable ? earlier ?? result : result;
    }

    public void Dispose()
    {
        if (_exchange.IsValueCreated)
        {
            _exchange.Value.Dispose();
        }
    }

    private static LookupResult<T> Parse<T>(byte[] body, Func<byte[], T?> parse)
        where T : class
    {
        try
        {
            return parse(body) is { } value ? new(LookupStatus.Found, value) : new(LookupStatus.NotFound);
        }
        catch (Exception error) when (error is CddaException or FormatException or JsonException or XmlException)
        {
            string detail = PlainText.OneLine(error.Message[..Math.Min(error.Message.Length, 200)]).TrimEnd('.');
            return new(LookupStatus.Unreachable, Reason: $"its reply is malformed ({detail})");
        }
    }

    private async Task<Attempt> FetchAsync(Uri baseUrl, Uri url, ServiceRequest request, CancellationToken cancellationToken)
    {
        Service service = request.Service;
        if (_outages.TryGetValue(service, out Outage? outage)
            && outage.Failures >= FailuresBeforeRest && options.Time.GetElapsedTime(outage.LastFailure) < Rest)
        {
            return new(Fault: outage.Fault);
        }

        TimeSpan spacing = service.SpacesMirrors || baseUrl == service.DefaultUrl ? service.Spacing : TimeSpan.Zero;
        for (int number = 1; ; number++)
        {
            Attempt attempt =
                await RequestSpacing.RunAsync(baseUrl, spacing, options.Time, SendAsync, cancellationToken).ConfigureAwait(false);
            if (attempt.Fault is not { } fault)
            {
                _outages.TryRemove(service, out _);
                return attempt;
            }

            if (attempt.RetryAfter is not { } asked || asked > MaxRetryAfter || number == MaxAttempts)
            {
                _outages[service] =
                    new((_outages.GetValueOrDefault(service)?.Failures ?? 0) + 1, options.Time.GetTimestamp(), fault);
                return attempt;
            }

            TimeSpan backOff = options.RetryDelay * (1 << (number - 1));
            await Task.Delay(asked > backOff ? asked : backOff, options.Time, cancellationToken).ConfigureAwait(false);
        }

        Task<Attempt> SendAsync() => _exchange.Value.SendAsync(baseUrl, url, request, cancellationToken);
    }

    private sealed record Outage(int Failures, long LastFailure, string Fault);
}
