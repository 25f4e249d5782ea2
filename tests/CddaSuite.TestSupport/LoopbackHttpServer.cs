using System.Collections.Concurrent;
using System.Net;
using System.Net.Sockets;
using System.Text;
using CddaSuite.Lookup;

namespace CddaSuite.TestSupport;

/// <summary>A web server on a free loopback port that answers, or misbehaves, as a test tells it to.</summary>
internal sealed class LoopbackHttpServer : IDisposable
{
    private readonly TcpListener _listener = new(IPAddress.Loopback, 0);
    private readonly CancellationTokenSource _stop = new();
    private readonly ConcurrentQueue<HttpCall> _calls = new();

    /// <param name="answer">Gives the reply to a request; null is a 404.</param>
    public LoopbackHttpServer(Func<HttpCall, HttpAnswer?> answer)
    {
        _listener.Start();
        Url = new Uri($"http://{_listener.LocalEndpoint}/");
        _ = Task.Run(() => AcceptAsync(answer));
    }

    public Uri Url { get; }

    public IReadOnlyList<HttpCall> Calls => [.. _calls];

    /// <summary>Every service at this server's root, with no cache, quick retries and time for a loaded machine.</summary>
    public ServiceOptions Options => Service.All.Aggregate(
        new ServiceOptions { RetryDelay = TimeSpan.Zero, Silence = TimeSpan.FromMinutes(2), Deadline = TimeSpan.FromMinutes(2) },
        (options, service) => options.With(service, Url.AbsoluteUri));

    /// <summary>The variables that point <c>cdda</c> at this server.</summary>
    public Dictionary<string, string> Variables => Service.All.ToDictionary(service => service.Variable, _ => Url.AbsoluteUri);

    public void Dispose()
    {
        _stop.Cancel();
        _listener.Dispose();
    }

    private async Task AcceptAsync(Func<HttpCall, HttpAnswer?> answer)
    {
        try
        {
            while (true)
            {
                TcpClient client = await _listener.AcceptTcpClientAsync(_stop.Token);
                _ = Task.Run(() => ServeAsync(client, answer));
            }
        }
        catch (Exception) when (_stop.IsCancellationRequested)
        {
        }
    }

    private async Task ServeAsync(TcpClient client, Func<HttpCall, HttpAnswer?> answer)
    {
        using NetworkStream stream = new(client.Client, ownsSocket: true);
        try
        {
            using var reader = new StreamReader(stream, Encoding.Latin1, leaveOpen: true);
            if ((await reader.ReadLineAsync(_stop.Token))?.Split(' ') is not [_, string target, _])
            {
                return;
            }

            Dictionary<string, string> headers = new(StringComparer.OrdinalIgnoreCase);
            while ((await reader.ReadLineAsync(_stop.Token))?.Split(':', 2) is [string name, string value])
            {
                headers[name] = value.Trim();
            }

            var call = new HttpCall(target, headers);
            _calls.Enqueue(call);
            HttpAnswer reply = answer(call) ?? new HttpAnswer(404);
            string head = $"HTTP/1.1 {reply.Status} Status\r\nConnection: close\r\nContent-Length: {reply.Body.Length}\r\n"
                + string.Concat(reply.Headers.Select(header => header + "\r\n")) + "\r\n";
            await stream.WriteAsync(Encoding.Latin1.GetBytes(head), _stop.Token);
            await stream.WriteAsync(reply.Body.AsMemory(0, reply.CutAfter ?? reply.Body.Length), _stop.Token);
            await Task.Delay(reply.ThenHangs ? Timeout.Infinite : 0, _stop.Token);
        }
        catch (Exception error) when (error is IOException or OperationCanceledException)
        {
            // The client or the test has gone.
        }
    }
}

/// <summary>A request: its path with the query, as sent, and its headers.</summary>
internal sealed record HttpCall(string Target, IReadOnlyDictionary<string, string> Headers)
{
    public string Path => Target.Split('?')[0];
}

internal sealed record HttpAnswer(int Status, params string[] Headers)
{
    public byte[] Body { get; init; } = [];

    /// <summary>Sends only so many bytes of the body that the headers promise.</summary>
    public int? CutAfter { get; init; }

    /// <summary>Leaves the connection open and silent.</summary>
    public bool ThenHangs { get; init; }

    /// <summary>A reply whose body never comes.</summary>
    public static HttpAnswer Stall => Ok("never") with { CutAfter = 0, ThenHangs = true };

    public static HttpAnswer Ok(byte[] body) => new(200) { Body = body };

    public static HttpAnswer Ok(string body) => Ok(Encoding.UTF8.GetBytes(body));

    public static HttpAnswer Redirect(string location, int status = 307) => new(status, $"Location: {location}");
}
