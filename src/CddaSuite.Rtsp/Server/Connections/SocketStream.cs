using System.Net.Sockets;

namespace CddaSuite.Rtsp;

/// <summary>
/// A socket whose writes never wait and never fail: what the kernel will not take now is kept and sent in the
/// background. Writers bound that backlog by holding back while there is one.
/// </summary>
internal sealed class SocketStream(Socket socket, TimeProvider time) : Stream
{
    private readonly Lock _gate = new();
    private readonly Queue<byte[]> _backlog = new();
    private volatile Task _drained = Task.CompletedTask;
    private volatile bool _isBacklogged;
    private long _lastProgress;

    public bool IsBacklogged => _isBacklogged;

    /// <summary>Completes when the present backlog has gone, or the socket has failed.</summary>
    public Task Drained => _drained;

    public TimeSpan StalledFor => _isBacklogged ? time.GetElapsedTime(Volatile.Read(ref _lastProgress)) : TimeSpan.Zero;

    public override bool CanRead => true;

    public override bool CanWrite => true;

    public override bool CanSeek => false;

    public override long Length => throw new NotSupportedException();

    public override long Position { get => throw new NotSupportedException(); set => throw new NotSupportedException(); }

    public override ValueTask<int> ReadAsync(Memory<byte> buffer, CancellationToken cancellationToken = default) =>
        socket.ReceiveAsync(buffer, cancellationToken);

    public override void Write(ReadOnlySpan<byte> buffer)
    {
        lock (_gate)
        {
            if (_isBacklogged)
            {
                _backlog.Enqueue(buffer.ToArray());
                return;
            }

            // Any other error shows on the reading side, which closes the connection.
            int sent = socket.Send(buffer, SocketFlags.None, out SocketError error);
            if (sent < buffer.Length && error is SocketError.Success or SocketError.WouldBlock)
            {
                _backlog.Enqueue(buffer[sent..].ToArray());
                (_lastProgress, _isBacklogged) = (time.GetTimestamp(), true);
                _drained = Task.Run(DrainAsync);
            }
        }
    }

    public override void Write(byte[] buffer, int offset, int count) => Write(buffer.AsSpan(offset, count));

    public override ValueTask WriteAsync(ReadOnlyMemory<byte> buffer, CancellationToken cancellationToken = default)
    {
        Write(buffer.Span);
        return default;
    }

    public override void Flush()
    {
    }

    public override int Read(byte[] buffer, int offset, int count) => throw new NotSupportedException();

    public override long Seek(long offset, SeekOrigin origin) => throw new NotSupportedException();

    public override void SetLength(long value) => throw new NotSupportedException();

    private async Task DrainAsync()
    {
        try
        {
            while (NextOfBacklog() is { } bytes)
            {
                for (int sent = 0; sent < bytes.Length; Volatile.Write(ref _lastProgress, time.GetTimestamp()))
                {
                    sent += await socket.SendAsync(bytes.AsMemory(sent)).ConfigureAwait(false);
                }
            }
        }
        catch (Exception error) when (error is SocketException or ObjectDisposedException)
        {
            // The stream stays backlogged, which holds writers back until the connection is closed.
        }
    }

    private byte[]? NextOfBacklog()
    {
        lock (_gate)
        {
            _isBacklogged = _backlog.TryDequeue(out byte[]? bytes);
            return bytes;
        }
    }
}
