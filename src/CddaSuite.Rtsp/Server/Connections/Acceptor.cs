using System.Collections.Concurrent;
using System.Net;
using System.Net.Sockets;
using System.Security.Authentication;
using CddaSuite.Disc;
using CddaSuite.Pipeline;

namespace CddaSuite.Rtsp;

/// <summary>Takes connections from the listening socket and keeps track of them until they close.</summary>
internal sealed class Acceptor : IAsyncDisposable
{
    /// <summary>Beyond two connections for each client, as a tunnel needs: those that are yet to speak, or closing.</summary>
    public const int SpareConnections = 128;

    private static readonly TimeSpan AcceptRetryDelay = TimeSpan.FromMilliseconds(100);

    private readonly ConcurrentDictionary<Connection, Task> _connections = new();
    private readonly CancellationTokenSource _stop = new();
    private readonly Socket _socket;
    private readonly ServerState _state;
    private readonly Task _accepting;

    public Acceptor(Socket socket, ServerState state)
    {
        (_socket, _state, EndPoint) = (socket, state, (IPEndPoint)socket.LocalEndPoint!);
        _accepting = Task.Run(AcceptAsync);
    }

    public IPEndPoint EndPoint { get; }

    /// <exception cref="CddaException">The port cannot be opened.</exception>
    public static Socket Listen(IPEndPoint endPoint)
    {
        Socket? socket = null;
        try
        {
            socket = new Socket(endPoint.AddressFamily, SocketType.Stream, ProtocolType.Tcp);
            if (endPoint.Address.Equals(IPAddress.IPv6Any))
            {
                socket.DualMode = true;
            }

            socket.Bind(endPoint);
            socket.Listen();
            return socket;
        }
        catch (SocketException error)
        {
            socket?.Dispose();
            (string code, string explanation) = error.SocketErrorCode switch
            {
                SocketError.AddressAlreadyInUse =>
                    (ErrorCodes.Busy, "another program has the port. Stop it, or choose another port."),
                SocketError.AccessDenied => (ErrorCodes.PermissionDenied, "permission denied. Choose a port above 1023."),
                SocketError.AddressNotAvailable =>
                    (ErrorCodes.Network, "this machine has no such address. Choose one of its own."),
                _ => (ErrorCodes.Network, $"{error.Message}."),
            };
            throw new CddaException(code, $"Cannot listen on {endPoint}: {explanation}", error);
        }
    }

    public void EnforceDeadlines()
    {
        foreach ((Connection connection, _) in _connections)
        {
            connection.InterruptIfLate();
            if (connection.IsStalled && !connection.IsInterrupted)
            {
                connection.Interrupt();
                _state.Bus.Post(new WarningMessage(
                    $"Dropped {connection.Remote.Address}, which took no data for {Connection.StallTimeout.TotalSeconds} s."));
            }
        }
    }

    public async ValueTask DisposeAsync()
    {
        await _stop.CancelAsync().ConfigureAwait(false);
        await _accepting.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        _socket.Dispose();
        foreach ((Connection connection, _) in _connections)
        {
            connection.Interrupt();
        }

        await Task.WhenAll(_connections.Values).ConfigureAwait(false);
        _stop.Dispose();
    }

    private static bool IsPeersDoing(Exception error) =>
        error is OperationCanceledException or IOException or SocketException or AuthenticationException;

    private async Task AcceptAsync()
    {
        while (true)
        {
            Socket? socket = null;
            try
            {
                socket = await _socket.AcceptAsync(_stop.Token).ConfigureAwait(false);
                Admit(new Connection(socket, _state.Options), socket.Handle);
            }
            catch (SocketException error)
            {
                // Either the peer has gone already, or descriptors have run out and others must close first.
                socket?.Dispose();
                if (error.SocketErrorCode is SocketError.TooManyOpenSockets or SocketError.NoBufferSpaceAvailable)
                {
                    await Task.Delay(AcceptRetryDelay, _stop.Token).ConfigureAwait(false);
                }
            }
        }
    }

    private void Admit(Connection connection, nint descriptor)
    {
        if (_connections.Count >= (2 * _state.Options.MaxClients) + SpareConnections
            || descriptor >= _state.Options.DescriptorCeiling)
        {
            connection.Send(_state.Options.Certificate is null ? new RtspResponse(RtspStatus.ServiceUnavailable).ToBytes() : []);
            connection.Dispose();
            return;
        }

        var closed = new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously);
        _connections[connection] = closed.Task;
        _ = Task.Run(async () =>
        {
            await ServeAsync(connection).ConfigureAwait(false);
            connection.Dispose();
            _connections.TryRemove(connection, out _);
            closed.SetResult();
        });
    }

    private async Task ServeAsync(Connection connection)
    {
        try
        {
            if (_state.Options.Certificate is { } certificate)
            {
                await connection.SecureAsync(certificate).ConfigureAwait(false);
            }

            await new ConnectionHandler(connection, _state).RunAsync().ConfigureAwait(false);
            await connection.LingerAsync(_stop.Token).ConfigureAwait(false);
        }
        catch (Exception error)
        {
            if (!IsPeersDoing(error))
            {
                _state.Bus.Post(new WarningMessage($"Dropped {connection.Remote.Address}: {error.Message}", error.ToString()));
            }
        }
    }
}
