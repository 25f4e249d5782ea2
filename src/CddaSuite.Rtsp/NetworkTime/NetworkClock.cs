using System.Net;
using System.Net.Sockets;
using System.Security.Cryptography;
using CddaSuite.Disc;
using CddaSuite.Pipeline;

namespace CddaSuite.Rtsp;

/// <summary>
/// A clock that follows a <see cref="NetworkTimeProvider"/>, or GStreamer's GstNetTimeProvider, in both offset and rate. If the
/// provider falls silent it runs on at the last known rate, and takes up the provider again when it returns.
/// </summary>
public sealed class NetworkClock : PipelineClock, IDisposable
{
    private static readonly TimeSpan MaxRoundTrip = TimeSpan.FromSeconds(2);
    private static readonly TimeSpan SilentPollInterval = TimeSpan.FromMilliseconds(250);

    private readonly Lock _gate = new();
    private readonly ClockFilter _filter = new();
    private readonly TaskCompletionSource _synchronized = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private readonly Socket _socket;
    private readonly SocketAddress _provider;

    // Requests carry their time plus this secret, so that only someone who has seen one can forge a reply.
    private readonly ulong _mask = BitConverter.ToUInt64(RandomNumberGenerator.GetBytes(sizeof(ulong)));
    private TimeSpan _lastReply = Local;
    private TimeSpan _lastReading = TimeSpan.MinValue;
    private TimeSpan _lead;
    private volatile bool _disposed;

    private NetworkClock(Socket socket, IPEndPoint provider)
    {
        (_socket, _provider) = (socket, provider.Serialize());

        // A thread of its own: a reply must be stamped when it comes, not when a busy pool gets to it.
        new Thread(Poll) { IsBackground = true, Name = "Network clock" }.Start();
    }

    /// <summary>
    /// The provider's time. Should the provider's clock be set back, this runs on: see <see cref="FromProvider"/>.
    /// </summary>
    public override TimeSpan Now
    {
        get
        {
            lock (_gate)
            {
                TimeSpan reading = _filter.ToRemote(Local) + _lead;
                _lead += reading < _lastReading ? _lastReading - reading : TimeSpan.Zero;
                return _lastReading = reading < _lastReading ? _lastReading : reading;
            }
        }
    }

    /// <summary>Whether the provider has answered in the last two seconds.</summary>
    public bool IsReachable
    {
        get
        {
            lock (_gate)
            {
                return Local - _lastReply < MaxRoundTrip;
            }
        }
    }

    private static TimeSpan Local => SystemClock.Default.Now;

    /// <summary>Starts following a provider, and returns once the clock is good enough to play by.</summary>
    /// <exception cref="CddaException">The provider did not answer in time.</exception>
    public static async Task<NetworkClock> ConnectAsync(
        IPEndPoint provider, TimeSpan timeout, CancellationToken cancellationToken = default)
    {
        var socket = new Socket(provider.AddressFamily, SocketType.Dgram, ProtocolType.Udp);
        NetworkClock? clock = null;
        try
        {
            // Not connected: a provider with several addresses may answer from another than the one that was asked.
            bool isV6 = provider.AddressFamily == AddressFamily.InterNetworkV6, isLocal = IPAddress.IsLoopback(provider.Address);
            socket.Bind(new IPEndPoint(isLocal ? provider.Address : isV6 ? IPAddress.IPv6Any : IPAddress.Any, 0));
            clock = new NetworkClock(socket, provider);
            await clock._synchronized.Task.WaitAsync(timeout, cancellationToken).ConfigureAwait(false);
            return clock;
        }
        catch (Exception error)
        {
            ((IDisposable?)clock ?? socket).Dispose();
            if (error is TimeoutException or SocketException)
            {
                throw new CddaException(
                    ErrorCodes.Network, $"The clock at {provider} does not answer. Check that UDP reaches that port.", error);
            }

            throw;
        }
    }

    /// <summary>
    /// What <see cref="Now"/> reads at an instant on the provider's clock: the same, unless that has been set back.
    /// </summary>
    public TimeSpan FromProvider(TimeSpan providerTime)
    {
        lock (_gate)
        {
            _ = Now;
            return providerTime + _lead;
        }
    }

    /// <summary>Stops asking the provider. The clock runs on.</summary>
    public void Dispose()
    {
        _disposed = true;
        _socket.Dispose();
    }

    private void Poll()
    {
        Span<byte> buffer = stackalloc byte[NetworkTimePacket.Length + 1];
        for (TimeSpan nextRequest = Local; !_disposed;)
        {
            try
            {
                TimeSpan wait = nextRequest - Local;
                if (wait <= TimeSpan.Zero)
                {
                    nextRequest = Local + (IsReachable ? _filter.PollInterval : SilentPollInterval);
                    var request = new NetworkTimePacket((ulong)Local.Ticks + _mask, NetworkTimePacket.NoTime);
                    _socket.SendTo(request.Write(buffer), SocketFlags.None, _provider);
                }
                else if (_socket.Poll(wait + TimeSpan.FromMilliseconds(1), SelectMode.SelectRead))
                {
                    TimeSpan received = Local;
                    Accept(buffer[.._socket.Receive(buffer)], received);
                }
            }
            catch (Exception error) when (error is SocketException or ObjectDisposedException)
            {
                // The provider or the network is away. The pause keeps an error that stays set from spinning this loop.
                Thread.Sleep(10);
            }
        }
    }

    private void Accept(ReadOnlySpan<byte> datagram, TimeSpan received)
    {
        if (NetworkTimePacket.Read(datagram) is not { ProviderNanoseconds: not NetworkTimePacket.NoTime } reply
            || (ulong)received.Ticks - (reply.Echo - _mask) > (ulong)MaxRoundTrip.Ticks)
        {
            return;
        }

        lock (_gate)
        {
            _lastReply = received;
            _filter.Add(new TimeSpan((long)(reply.Echo - _mask)), reply.ProviderTime, received);
            if (_filter.IsSynchronized)
            {
                _synchronized.TrySetResult();
            }
        }
    }
}
