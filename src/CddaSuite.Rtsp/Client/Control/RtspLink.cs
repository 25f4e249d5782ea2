using System.Net;
using System.Security.Cryptography;
using System.Text;
using CddaSuite.Disc;

namespace CddaSuite.Rtsp;

/// <summary>Carries messages and frames to and from a server, directly or through an HTTP tunnel.</summary>
internal sealed class RtspLink : IDisposable
{
    private readonly RtspParser _parser = new();
    private readonly byte[] _received = new byte[16 * 1024];
    private readonly SemaphoreSlim _writing = new(1);
    private readonly Dialled _main;
    private Stream? _post;

    private RtspLink(Dialled main) => _main = main;

    public IPAddress Local => _main.Local;

    public IPAddress Remote => _main.Remote;

    public static async Task<RtspLink> OpenAsync(RtspUrl url, RtspClientOptions options, CancellationToken cancellationToken)
    {
        var link =
            new RtspLink(await Dialler.DialAsync(url, options.TrustedCertificate, cancellationToken).ConfigureAwait(false));
        try
        {
            if (options.Transport == RtspTransport.Tunnel)
            {
                await link.TunnelAsync(url, options, cancellationToken).ConfigureAwait(false);
            }

            return link;
        }
        catch
        {
            link.Dispose();
            throw;
        }
    }

    /// <summary>The next item, whose data lasts until the next call; null once the server has closed the connection.</summary>
    public async ValueTask<WireItem?> ReadAsync(CancellationToken cancellationToken)
    {
        WireItem? item;
        while ((item = _parser.Next()) is null
            && await _main.Stream.ReadAsync(_received, cancellationToken).ConfigureAwait(false) is > 0 and int length)
        {
            _parser.Append(_received.AsSpan(0, length));
        }

        return item;
    }

    /// <summary>Cannot be cancelled, since half a message would spoil the rest; disposing of the link ends it.</summary>
    public async Task WriteAsync(byte[] bytes)
    {
        await _writing.WaitAsync().ConfigureAwait(false);
        try
        {
            byte[] wire = _post is null ? bytes : Encoding.ASCII.GetBytes(Convert.ToBase64String(bytes));
            await (_post ?? _main.Stream).WriteAsync(wire).ConfigureAwait(false);
        }
        finally
        {
            _writing.Release();
        }
    }

    public void Dispose()
    {
        _post?.Dispose();
        _main.Stream.Dispose();
    }

    // QuickTime's scheme: replies come down an endless GET, and requests go up an endless POST in base64.
    private async Task TunnelAsync(RtspUrl url, RtspClientOptions options, CancellationToken cancellationToken)
    {
        string cookie = RandomNumberGenerator.GetHexString(24);
        await _main.Stream.WriteAsync(Head("GET", (HeaderNames.Accept, MediaTypes.Tunnel)), cancellationToken)
            .ConfigureAwait(false);
        WireItem? reply = await ReadAsync(cancellationToken).ConfigureAwait(false);
        if (reply is not RtspResponse { Protocol: Protocol.Http, IsSuccess: true })
        {
            throw new CddaException(ErrorCodes.Network, $"{url} refused the HTTP tunnel. Choose another transport.");
        }

        _post = (await Dialler.DialAsync(url, options.TrustedCertificate, cancellationToken).ConfigureAwait(false)).Stream;
        byte[] post = Head("POST", (HeaderNames.ContentType, MediaTypes.Tunnel), (HeaderNames.ContentLength, "32767"));
        await _post.WriteAsync(post, cancellationToken).ConfigureAwait(false);

        byte[] Head(string method, params (string Name, string Value)[] headers)
        {
            var request = new RtspRequest(method, url.PathAndQuery)
            {
                Protocol = Protocol.Http,
                Headers = { { HeaderNames.SessionCookie, cookie }, { HeaderNames.CacheControl, "no-cache" } },
            };
            Array.ForEach(headers, header => request.Headers.Add(header.Name, header.Value));
            return request.ToBytes();
        }
    }
}
