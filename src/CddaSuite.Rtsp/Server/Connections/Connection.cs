using System.Net;
using System.Net.Security;
using System.Net.Sockets;
using System.Security.Authentication;

namespace CddaSuite.Rtsp;

/// <summary>One TCP connection, plain or TLS, and the limits on how slowly it may speak and listen.</summary>
internal sealed class Connection : IDisposable
{
    public const int MaxBodyBytes = 16 * 1024;

    /// <summary>For the first request, TLS handshake included, and for each later one from its first byte.</summary>
    public static readonly TimeSpan RequestTimeout = TimeSpan.FromSeconds(10);

    public static readonly TimeSpan StallTimeout = TimeSpan.FromSeconds(15);

    /// <summary>Left to grow, the kernel's buffer would hold megabytes for each listener who has stopped reading.</summary>
    private const int SendBufferBytes = 128 * 1024;

    private const long NoRequest = long.MinValue;
    private static readonly TimeSpan Linger = TimeSpan.FromSeconds(2);

    private readonly Lock _sending = new();
    private readonly CancellationTokenSource _interrupt = new();
    private readonly RtspParser _parser = new(MaxBodyBytes);
    private readonly byte[] _received = new byte[1024];
    private readonly Socket _socket;
    private readonly SocketStream _wire;
    private readonly TimeProvider _time;
    private Stream _stream;
    private TunnelDecoder? _decoder;
    private long _requestBegan;
    private bool _isClosed;
    private volatile bool _isLate;

    public Connection(Socket socket, RtspServerOptions options)
    {
        (socket.NoDelay, socket.Blocking, socket.SendBufferSize) = (true, false, SendBufferBytes);
        socket.MarkDscp(options.Dscp);
        (_socket, _time, _requestBegan) = (socket, options.Time, options.Time.GetTimestamp());
        _stream = _wire = new SocketStream(socket, options.Time);
        (Local, Remote) = (Unmapped(socket.LocalEndPoint), Unmapped(socket.RemoteEndPoint));

        static IPEndPoint Unmapped(EndPoint? end) => new(((IPEndPoint)end!).Address.Unmapped(), ((IPEndPoint)end).Port);
    }

    public IPEndPoint Local { get; }

    public IPEndPoint Remote { get; }

    public bool IsBacklogged => _wire.IsBacklogged;

    public bool IsStalled => _wire.StalledFor > StallTimeout;

    public bool IsInterrupted => _interrupt.IsCancellationRequested;

    /// <summary>As much of a refused message as was understood.</summary>
    public RtspMessage? Partial => _parser.Partial;

    public Task SecureAsync(SslStreamCertificateContext certificate)
    {
        var secure = new SslStream(_wire);
        _stream = secure;
        return secure.AuthenticateAsServerAsync(new() { ServerCertificateContext = certificate }, _interrupt.Token);
    }

    /// <summary>The next message or frame; null once the peer has finished.</summary>
    /// <exception cref="RtspException">It is malformed, too large or too slow.</exception>
    public async ValueTask<WireItem?> ReadAsync()
    {
        try
        {
            WireItem? item;
            while ((item = _parser.Next()) is null)
            {
                if (_parser.IsMidItem && _requestBegan == NoRequest)
                {
                    Volatile.Write(ref _requestBegan, _time.GetTimestamp());
                }

                int count = await _stream.ReadAsync(_received, _interrupt.Token).ConfigureAwait(false);
                if (count == 0)
                {
                    return _parser.IsMidItem ? throw new RtspException(RtspStatus.BadRequest, "The request was cut off.") : null;
                }

                Take(_received.AsSpan(0, count));
            }

            Volatile.Write(ref _requestBegan, NoRequest);
            return item;
        }
        catch (OperationCanceledException) when (_isLate)
        {
            throw new RtspException(
                RtspStatus.RequestTimeout, $"No whole request came in {RequestTimeout.TotalSeconds} seconds.");
        }
    }

    /// <summary>From here on the connection is the POST half of a tunnel.</summary>
    public void ExpectBase64()
    {
        _decoder = new TunnelDecoder();
        Take(_parser.TakeUnread());
    }

    public void Send(ReadOnlySpan<byte> bytes)
    {
        lock (_sending)
        {
            try
            {
                if (!_isClosed)
                {
                    _stream.Write(bytes);
                }
            }
            catch (Exception error) when (error is IOException or InvalidOperationException or AuthenticationException)
            {
                // TLS has failed. The caller may be the pacer, which must go on for the other listeners.
                _isClosed = true;
                Interrupt();
            }
        }
    }

    /// <summary>Waits until the peer has taken what was sent, so that one who never reads cannot pile up replies.</summary>
    public Task DrainAsync() => _wire.Drained.WaitAsync(_interrupt.Token);

    /// <summary>Makes the reader give up, on its own thread.</summary>
    public void Interrupt() => _ = _interrupt.CancelAsync();

    public void InterruptIfLate()
    {
        if (Volatile.Read(ref _requestBegan) is not NoRequest and var began && _time.GetElapsedTime(began) > RequestTimeout)
        {
            _isLate = true;
            Interrupt();
        }
    }

    /// <summary>Closing with input unread sends a reset, which could overtake a refusal. So read on for a moment.</summary>
    public async Task LingerAsync(CancellationToken stopping)
    {
        StopSending();
        using var patience = CancellationTokenSource.CreateLinkedTokenSource(stopping);
        patience.CancelAfter(Linger);
        await _wire.Drained.WaitAsync(patience.Token).ConfigureAwait(false);
        _socket.Shutdown(SocketShutdown.Send);
        while (await _wire.ReadAsync(_received, patience.Token).ConfigureAwait(false) > 0)
        {
            patience.Token.ThrowIfCancellationRequested();
        }
    }

    public void Dispose()
    {
        StopSending();
        _stream.Dispose();
        _socket.Dispose();
    }

    private void StopSending()
    {
        lock (_sending)
        {
            _isClosed = true;
        }
    }

    private void Take(Span<byte> bytes) => _parser.Append(_decoder is null ? bytes : _decoder.Decode(bytes));
}
