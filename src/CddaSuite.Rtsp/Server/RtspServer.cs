using System.Net;
using System.Net.Sockets;
using CddaSuite.Disc;
using CddaSuite.Pipeline;

namespace CddaSuite.Rtsp;

/// <summary>
/// Streams a disc over RTSP 1.0 and 2.0 as <c>/disc</c>, <c>/track/N</c> and <c>/live</c>. Until it is given a source
/// it answers that there is no disc.
/// </summary>
public sealed class RtspServer : IAsyncDisposable
{
    private static readonly TimeSpan SweepInterval = TimeSpan.FromSeconds(1);

    private readonly CancellationTokenSource _stop = new();
    private readonly RtspServerOptions _options;
    private Running? _running;
    private CddaBaseSrc? _firstSource;
    private bool _isDisposed;

    /// <summary>Checks the options. Nothing listens until <see cref="Start"/>.</summary>
    /// <exception cref="CddaException">An option is out of range, or two conflict.</exception>
    public RtspServer(RtspServerOptions options) => _options = options.Checked();

    /// <summary>
    /// Carries an <see cref="InfoMessage"/> as listeners come and go, and a <see cref="WarningMessage"/> for trouble.
    /// </summary>
    public Bus Bus { get; } = new();

    /// <summary>The address and port that the server listens on.</summary>
    /// <exception cref="InvalidOperationException">The server is not running.</exception>
    public IPEndPoint EndPoint => Started.Acceptor.EndPoint;

    internal IPEndPoint? ClockEndPoint => Started.TimeProvider?.LocalEndPoint;

    internal ServerState State => Started.State;

    private Running Started => _running ?? throw new InvalidOperationException("The server is not running. Call Start first.");

    /// <summary>Opens the ports and begins to take clients.</summary>
    /// <exception cref="CddaException">A port is taken or forbidden, or the address is not this machine's.</exception>
    /// <exception cref="InvalidOperationException">It has been started or disposed of, or its source is closed.</exception>
    public void Start()
    {
        if (_running is not null || _isDisposed)
        {
            throw new InvalidOperationException("A server can be started only once.");
        }

        _ = _firstSource?.Disc;
        Socket socket = Acceptor.Listen(new IPEndPoint(_options.Address, _options.Port));
        try
        {
            NetworkTimeProvider? provider = _options.ClockPort is { } port
                ? NetworkTimeProvider.Start(_options.Clock, new IPEndPoint(_options.Address, port))
                : null;
            var state = new ServerState(_options, Bus, provider?.LocalEndPoint.Port, _firstSource);
            var acceptor = new Acceptor(socket, state);
            _running = new Running(state, acceptor, provider, SweepAsync(state, acceptor));
            _firstSource = null;
        }
        catch
        {
            socket.Dispose();
            throw;
        }
    }

    /// <summary>
    /// Serves an open source, or with null, nothing. Streams of the previous source are ended, and when the task
    /// completes that source is no longer in use. The caller keeps each source, and closes it. One that is given
    /// before <see cref="Start"/> is there for the very first client.
    /// </summary>
    /// <exception cref="InvalidOperationException">The server has been disposed of, or the source is not open.</exception>
    public Task SetSourceAsync(CddaBaseSrc? source)
    {
        if (_running is { } running)
        {
            return running.State.SetSourceAsync(source);
        }

        ObjectDisposedException.ThrowIf(_isDisposed, this);
        _ = source?.Disc;
        _firstSource = source;
        return Task.CompletedTask;
    }

    /// <summary>Ends every stream with a BYE, and closes the ports.</summary>
    public async ValueTask DisposeAsync()
    {
        _isDisposed = true;
        if (Interlocked.Exchange(ref _running, null) is not { } running)
        {
            return;
        }

        await running.State.SetSourceAsync(null).ConfigureAwait(false);
        await running.State.Pacer.StopAsync().ConfigureAwait(false);
        await _stop.CancelAsync().ConfigureAwait(false);
        await running.Sweeping.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        await running.Acceptor.DisposeAsync().ConfigureAwait(false);
        running.State.Dispose();
        running.TimeProvider?.Dispose();
    }

    /// <summary>One timer enforces every time-out, so that a listener costs none of its own.</summary>
    private async Task SweepAsync(ServerState state, Acceptor acceptor)
    {
        using var timer = new PeriodicTimer(SweepInterval, _options.Time);
        while (await timer.WaitForNextTickAsync(_stop.Token).ConfigureAwait(false))
        {
            using (await state.EnterAsync().ConfigureAwait(false))
            {
                state.Sessions.EndAbandoned();
                state.Conversations.CloseIdle();
            }

            acceptor.EnforceDeadlines();
        }
    }

    private sealed record Running(ServerState State, Acceptor Acceptor, NetworkTimeProvider? TimeProvider, Task Sweeping);
}
