using System.Diagnostics.CodeAnalysis;

namespace CddaSuite.Pipeline;

/// <summary>
/// A part of a pipeline: a <see cref="Source"/>, <see cref="Filter"/>, <see cref="Sink"/> or <see cref="Bin"/>.
/// </summary>
public abstract class Element : IAsyncDisposable
{
    private readonly SemaphoreSlim _changingState = new(1);
    private volatile State _state;
    private Bus? _ownBus;

    /// <summary>A name for messages and logs; the type's by default.</summary>
    public string Name { get => field ?? GetType().Name; init; }

    /// <summary>The last state reached.</summary>
    public State State => _state;

    /// <summary>The bin that holds the element, if any.</summary>
    public Bin? Parent { get; internal set; }

    /// <summary>
    /// The bus of the outermost bin, or the element's own while it stands alone. Handlers do not move with the element,
    /// so subscribe once it is in its pipeline.
    /// </summary>
    public Bus Bus => Parent?.Bus ?? LazyInitializer.EnsureInitialized(ref _ownBus, () => new Bus());

    /// <summary>The pipeline that holds the element, at any depth.</summary>
    public AudioPipeline? Pipeline => this as AudioPipeline ?? Parent?.Pipeline;

    /// <summary>A clock that the pipeline could run on.</summary>
    protected internal virtual PipelineClock? ProvidedClock => null;

    /// <summary>
    /// Steps to a state. If a step throws, the element and all inside it stay in the state before it. A step down is
    /// never cancelled. It waits for the sinks, so none may await it while rendering.
    /// </summary>
    public async Task SetStateAsync(State state, CancellationToken cancellationToken = default)
    {
        if (state is < State.Null or > State.Playing)
        {
            throw new ArgumentOutOfRangeException(nameof(state));
        }

        await _changingState.WaitAsync(cancellationToken).ConfigureAwait(false);
        try
        {
            while (_state != state)
            {
                State from = _state, to = from < state ? from + 1 : from - 1;
                await StepAsync(from, to, to > from ? cancellationToken : CancellationToken.None).ConfigureAwait(false);
                _state = to;
                Post(new StateChangedMessage(from, to));
            }
        }
        finally
        {
            _changingState.Release();
        }
    }

    /// <summary>Asks a question; false if nothing can answer it now.</summary>
    public bool TryQuery<TAnswer>(Query<TAnswer> query, [MaybeNullWhen(false)] out TAnswer answer)
    {
        object? given = Answer(query);
        answer = given is TAnswer typed ? typed : default;
        return given is TAnswer;
    }

    /// <summary>Passes a seek upstream to the source; false if it cannot be made, and then nothing changes.</summary>
    public virtual bool Seek(Seek seek) => Pipeline?.Source.Seek(seek) ?? false;

    /// <summary>Goes to <see cref="State.Null"/>.</summary>
    public virtual async ValueTask DisposeAsync()
    {
        await SetStateAsync(State.Null).ConfigureAwait(false);
        GC.SuppressFinalize(this);
    }

    /// <summary>The answer to a query, of the type that it names, or null. Pass the kinds you do not know to the base.</summary>
    protected internal virtual object? Answer(Query query) => Pipeline?.Source.Answer(query);

    /// <summary>Sends a message towards the bus.</summary>
    protected internal void Post(Message message) => Forward(message with { Source = this });

    /// <summary>Does the element's own work for one step between neighbouring states. Steps down must not throw.</summary>
    protected virtual ValueTask OnStateChangeAsync(State previous, State current, CancellationToken cancellationToken) => default;

    /// <summary>
    /// Wraps <see cref="OnStateChangeAsync"/>, so that no subclass can break streaming by not calling its base.
    /// </summary>
    private protected virtual ValueTask StepAsync(State from, State to, CancellationToken cancellationToken) =>
        OnStateChangeAsync(from, to, cancellationToken);

    private protected static TaskCompletionSource NewSignal() => new(TaskCreationOptions.RunContinuationsAsynchronously);

    private protected void Forward(Message message)
    {
        if (Parent is { } parent)
        {
            parent.OnChildMessage(message);
        }
        else
        {
            Bus.Post(message);
        }
    }
}
