using System.Threading.Channels;

namespace CddaSuite.Pipeline;

/// <summary>Carries messages from elements, on any thread, to the application.</summary>
public sealed class Bus
{
    /// <summary>How many unread messages are kept; older ones are dropped, so an unread bus cannot grow.</summary>
    internal const int Backlog = 1024;

    private readonly Channel<Message> _unread =
        Channel.CreateBounded<Message>(new BoundedChannelOptions(Backlog) { FullMode = BoundedChannelFullMode.DropOldest });

    private readonly Lock _order = new();
    private long _sequence;

    internal Bus()
    {
    }

    /// <summary>
    /// Raised for each message on the thread that posted it, maybe on several at once. Handlers must not block. What one
    /// throws at a message from inside a pipeline becomes an <see cref="ErrorMessage"/>.
    /// </summary>
    public event Action<Message>? Posted;

    /// <summary>Posts a message of the application's.</summary>
    public void Post(Message message)
    {
        lock (_order)
        {
            message = message with { Time = DateTimeOffset.UtcNow, Sequence = ++_sequence };
            _unread.Writer.TryWrite(message);
        }

        Posted?.Invoke(message);
    }

    /// <summary>Takes the oldest unread message, or null if there is none.</summary>
    public Message? Read() => _unread.Reader.TryRead(out Message? message) ? message : null;

    /// <summary>Takes messages in order as they come, starting with the last 1,024 unread ones.</summary>
    public IAsyncEnumerable<Message> ReadAllAsync(CancellationToken cancellationToken = default) =>
        _unread.Reader.ReadAllAsync(cancellationToken);
}
