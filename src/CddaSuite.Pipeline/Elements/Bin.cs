using System.Collections.Concurrent;

namespace CddaSuite.Pipeline;

/// <summary>
/// A branch: filters, sinks and other bins that change state together. The stream passes through the bin's
/// filters and then to each of its sinks and bins.
/// </summary>
public class Bin : Element, IDownstream
{
    private readonly Lock _gate = new();
    private readonly SemaphoreSlim _changingChildren = new(1);
    private readonly List<(StreamEvent Event, CancellationToken Flushed)> _context = [];
    private volatile ConcurrentDictionary<Format, long> _durations = new();
    private volatile Element[] _children = [];
    private StreamEvent? _reportedEnd;
    private TaskCompletionSource? _sinkWanted;
    private State _childState;

    /// <summary>Makes a bin of elements that belong to no other.</summary>
    public Bin(params IEnumerable<Element> children)
    {
        foreach (Element child in children)
        {
            Adopt(child);
            _children = [.. _children, child];
        }
    }

    /// <summary>The elements directly inside.</summary>
    public IReadOnlyList<Element> Children => _children.AsReadOnly();

    /// <inheritdoc/>
    protected internal override PipelineClock? ProvidedClock => OfferedClocks().FirstOrDefault();

    bool IDownstream.HasSink => HasSink;

    StreamEvent? IDownstream.Ending => CommonEnding();

    private bool HasSink => Array.Exists(_children, child => child is IDownstream { HasSink: true });

    private IEnumerable<IDownstream> Outlets => _children.OfType<IDownstream>().Where(outlet => outlet.HasSink);

    /// <summary>
    /// Adds an element and brings it to the bin's state. If the stream is running it joins at the present place,
    /// after being told the stream's start, segment and tags. While a pipeline has no sink, its stream waits for one.
    /// </summary>
    public async Task AddAsync(Element child, CancellationToken cancellationToken = default)
    {
        await _changingChildren.WaitAsync(cancellationToken).ConfigureAwait(false);
        try
        {
            Adopt(child);
            await child.SetStateAsync(_childState, cancellationToken).ConfigureAwait(false);
            lock (_gate)
            {
                _children = [.. _children, child];
                _context.ForEach(earlier => Tell(child, earlier.Event, earlier.Flushed));
            }
        }
        catch when (child.Parent == this && !_children.Contains(child))
        {
            await child.SetStateAsync(State.Null, CancellationToken.None).ConfigureAwait(false);
            child.Parent = null;
            throw;
        }
        finally
        {
            _changingChildren.Release();
        }

        Pipeline?.ForgetDurations();
        (Pipeline as Bin)?.WakeStream();
        if (child.ProvidedClock is { } clock)
        {
            child.Post(new ClockProvidedMessage(clock));
        }
    }

    /// <summary>Takes an element out and brings it to <see cref="State.Null"/>. The rest play on.</summary>
    public async Task RemoveAsync(Element child)
    {
        // Not in the middle of a step, which would bring the child up again.
        await _changingChildren.WaitAsync().ConfigureAwait(false);
        try
        {
            _children = _children.Contains(child)
                ? [.. _children.Where(other => other != child)]
                : throw new ArgumentException($"{child.Name} is not in {Name}.", nameof(child));
        }
        finally
        {
            _changingChildren.Release();
        }

        if (child.ProvidedClock is { } clock)
        {
            child.Post(new ClockLostMessage(clock));
        }

        await child.SetStateAsync(State.Null).ConfigureAwait(false);
        child.Parent = null;
        Pipeline?.ForgetDurations();
        ReportIfEnded();
    }

    /// <summary>Goes to <see cref="State.Null"/> and disposes of the children.</summary>
    public override async ValueTask DisposeAsync()
    {
        await base.DisposeAsync().ConfigureAwait(false);
        foreach (Element child in _children)
        {
            await child.DisposeAsync().ConfigureAwait(false);
        }

        GC.SuppressFinalize(this);
    }

    void IDownstream.Send(StreamEvent streamEvent, CancellationToken flushed)
    {
        lock (_gate)
        {
            _context.RemoveAll(earlier => Supersedes(streamEvent, earlier.Event));
            if (streamEvent is not FlushEvent)
            {
                _context.Add((streamEvent, flushed));
            }

            foreach (Element child in _children)
            {
                Tell(child, streamEvent, flushed);
            }
        }
    }

    async ValueTask IDownstream.SendAsync(AudioBuffer buffer, CancellationToken flushed)
    {
        Element[] children;
        while (TakeChildren(out children) is { } sinkJoins)
        {
            await sinkJoins.WaitAsync(flushed).ConfigureAwait(false);
        }

        PooledBytes? copy = null;
        try
        {
            foreach (Element child in children)
            {
                if (child is Filter filter)
                {
                    if (copy is null)
                    {
                        copy = new PooledBytes(buffer.Data.Length);
                        buffer.Data.CopyTo(copy.Memory);
                        buffer = buffer with { Data = copy.Memory, Owner = copy };
                    }

                    filter.Process(copy.Memory.Span, buffer);
                }
            }

            foreach (Element child in children)
            {
                if (child is IDownstream outlet)
                {
                    await outlet.SendAsync(buffer, flushed).ConfigureAwait(false);
                }
            }
        }
        finally
        {
            copy?.Release();
        }
    }

    internal virtual void OnChildMessage(Message message) => Forward(message);

    internal virtual void ReportIfEnded() => Parent?.ReportIfEnded();

    internal void ForgetDurations()
    {
        // A new dictionary, so that an answer still being worked out is stored in the old one.
        _durations = new();
        foreach (Bin bin in _children.OfType<Bin>())
        {
            bin.ForgetDurations();
        }
    }

    /// <inheritdoc/>
    protected internal override object? Answer(Query query)
    {
        Element[] sinks = [.. Outlets.Cast<Element>()];
        if (sinks.Length == 0)
        {
            return base.Answer(query);
        }

        IEnumerable<object?> answers = sinks.Select(sink => sink.Answer(query));
        switch (query)
        {
            case PositionQuery:
                return answers.Max(answer => answer as long?);
            case DurationQuery duration:
                ConcurrentDictionary<Format, long> cache = _durations;
                return cache.TryGetValue(duration.Format, out long cached) ? cached
                    : answers.Max(answer => answer as long?) is { } greatest ? cache[duration.Format] = greatest
                    : null;
            default:
                return answers.FirstOrDefault(answer => answer is not null);
        }
    }

    /// <summary>Posts the end that every sink has reached and returns it; null if there is none, or it is old news.</summary>
    private protected StreamEvent? ReportNewEnding()
    {
        if (CommonEnding() is not { } end || ReferenceEquals(Interlocked.Exchange(ref _reportedEnd, end), end))
        {
            return null;
        }

        OnChildMessage(end is SegmentDoneEvent done
            ? new SegmentDoneMessage(done.Stop) { Source = this }
            : new EndOfStreamMessage { Source = this });
        return end;
    }

    private protected IEnumerable<PipelineClock> OfferedClocks() => _children.SelectMany(child =>
        child is Bin bin ? bin.OfferedClocks() : child.ProvidedClock is { } clock ? [clock] : []);

    private protected override async ValueTask StepAsync(State from, State to, CancellationToken cancellationToken)
    {
        try
        {
            await StepChildrenAsync(from, to, cancellationToken).ConfigureAwait(false);
            await OnStateChangeAsync(from, to, cancellationToken).ConfigureAwait(false);
        }
        catch when (to > from)
        {
            await StepChildrenAsync(to, from, CancellationToken.None).ConfigureAwait(false);
            throw;
        }
    }

    /// <summary>An element that is already further along, such as a source opened beforehand, is left where it is.</summary>
    private protected static Task FollowAsync(Element element, State from, State to, CancellationToken cancellationToken) =>
        (to > from ? element.State < to : element.State > to) ? element.SetStateAsync(to, cancellationToken) : Task.CompletedTask;

    private static void Tell(Element child, StreamEvent streamEvent, CancellationToken flushed)
    {
        (child as Filter)?.OnEvent(streamEvent);
        (child as IDownstream)?.Send(streamEvent, flushed);
    }

    private static bool Supersedes(StreamEvent later, StreamEvent earlier) => (later, earlier) switch
    {
        (StreamStartEvent, _) => true,
        (SegmentEvent or FlushEvent, EndOfStreamEvent or SegmentDoneEvent) => true,
        (TagEvent first, TagEvent second) => first.Scope == second.Scope,
        _ => later.GetType() == earlier.GetType(),
    };

    private async Task StepChildrenAsync(State from, State to, CancellationToken cancellationToken)
    {
        await _changingChildren.WaitAsync(cancellationToken).ConfigureAwait(false);
        try
        {
            foreach (Element child in _children)
            {
                await FollowAsync(child, from, to, cancellationToken).ConfigureAwait(false);
            }

            _childState = to;
        }
        finally
        {
            _changingChildren.Release();
        }

        if (to == State.Ready)
        {
            ForgetDurations();
            lock (_gate)
            {
                _context.Clear();
            }
        }
    }

    /// <summary>
    /// The children that have been told the stream's context. If this is a pipeline with no sink, which would run
    /// through the disc unheard, it returns what to wait for.
    /// </summary>
    private Task? TakeChildren(out Element[] children)
    {
        lock (_gate)
        {
            children = _children;
            return Parent is null && !HasSink ? (_sinkWanted ??= NewSignal()).Task : null;
        }
    }

    private void WakeStream()
    {
        lock (_gate)
        {
            _sinkWanted?.SetResult();
            _sinkWanted = null;
        }
    }

    private StreamEvent? CommonEnding()
    {
        StreamEvent?[] endings = [.. Outlets.Select(outlet => outlet.Ending)];
        return endings.Length > 0 && endings.All(ending => ReferenceEquals(ending, endings[0])) ? endings[0] : null;
    }

    private void Adopt(Element child) => child.Parent = child switch
    {
        Source or AudioPipeline => throw new ArgumentException($"{child.Name} cannot be inside a bin.", nameof(child)),
        { Parent: { } other } => throw new ArgumentException($"{child.Name} is already in {other.Name}.", nameof(child)),
        _ => this,
    };
}
