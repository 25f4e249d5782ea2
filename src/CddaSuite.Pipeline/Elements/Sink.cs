using System.Threading.Channels;

namespace CddaSuite.Pipeline;

/// <summary>
/// Where a stream ends. Each sink works through a short queue of its own, so sinks run side by side and the
/// source reads ahead of them.
/// </summary>
public abstract class Sink : Element, IDownstream
{
    private Intake? _intake;
    private volatile TaskCompletionSource _playing = NewSignal();
    private volatile Queued? _lastEnd;
    private volatile Queued? _finishedEnd;
    private volatile Queued? _reached;

    /// <summary>How many buffers may be waiting or being rendered before the source is held up.</summary>
    protected virtual int QueueLength => 4;

    bool IDownstream.HasSink => true;

    StreamEvent? IDownstream.Ending =>
        _finishedEnd is { Flushed.IsCancellationRequested: false } end && ReferenceEquals(end, _lastEnd)
            ? (StreamEvent)end.Item
            : null;

    void IDownstream.Send(StreamEvent streamEvent, CancellationToken flushed)
    {
        var queued = new Queued(streamEvent, flushed);
        if (streamEvent is SegmentEvent || IsEnd(streamEvent))
        {
            _lastEnd = streamEvent is SegmentEvent ? null : queued;
        }

        _intake?.Items.Writer.TryWrite(queued);
    }

    async ValueTask IDownstream.SendAsync(AudioBuffer buffer, CancellationToken flushed)
    {
        if (_intake is not { } intake)
        {
            return;
        }

        await intake.Room.WaitAsync(flushed).ConfigureAwait(false);
        buffer.Owner?.Hold();
        if (!intake.Items.Writer.TryWrite(new Queued(buffer, flushed)))
        {
            intake.Release(buffer);
        }
    }

    /// <inheritdoc/>
    protected internal override object? Answer(Query query) =>
        query is PositionQuery position && RenderedPosition() is { } rendered
            ? base.Answer(new ConvertQuery(Position.Sample(rendered), position.Format))
            : base.Answer(query);

    /// <summary>Takes audio, only while playing. The buffer's memory is valid until the task ends.</summary>
    /// <param name="buffer">The audio.</param>
    /// <param name="cancellationToken">Cancelled by a flushing seek, and when the sink stops.</param>
    protected abstract ValueTask RenderAsync(AudioBuffer buffer, CancellationToken cancellationToken);

    /// <summary>Takes each event, in order with the audio. The sink counts as ended once this returns for an end.</summary>
    protected virtual ValueTask OnEventAsync(StreamEvent streamEvent, CancellationToken cancellationToken) => default;

    private protected sealed override async ValueTask StepAsync(State from, State to, CancellationToken cancellationToken)
    {
        if (from == State.Playing)
        {
            _playing = NewSignal();
        }
        else if (from == State.Paused && to == State.Ready && Interlocked.Exchange(ref _intake, null) is { } closing)
        {
            closing.Items.Writer.Complete();
            await closing.Stop.CancelAsync().ConfigureAwait(false);
            await closing.Drained.ConfigureAwait(false);
            (_reached, _lastEnd) = (null, null);
        }

        await OnStateChangeAsync(from, to, cancellationToken).ConfigureAwait(false);
        if (to == State.Playing)
        {
            _playing.SetResult();
        }
        else if (from == State.Ready && to == State.Paused)
        {
            _intake = new Intake(QueueLength);
            _intake.Drained = DrainAsync(_intake);
        }
    }

    private static bool IsEnd(StreamItem item) => item is EndOfStreamEvent or SegmentDoneEvent;

    /// <summary>From a flushing seek on, the place is the seek's, even before word of it has come through the queue.</summary>
    private long? RenderedPosition() => _reached switch
    {
        { Flushed.IsCancellationRequested: false, Item: AudioBuffer buffer } => buffer.Position + buffer.SampleCount,
        { Flushed.IsCancellationRequested: false, Item: SegmentEvent begun } => begun.Segment.Start,
        _ => (base.Answer(new SegmentQuery(Format.Sample)) as StreamRange?)?.Start,
    };

    private async Task DrainAsync(Intake intake)
    {
        CancellationToken stopped = intake.Stop.Token, flushed = default;
        var either = CancellationTokenSource.CreateLinkedTokenSource(stopped);
        bool failed = false;
        await foreach (Queued queued in intake.Items.Reader.ReadAllAsync(CancellationToken.None).ConfigureAwait(false))
        {
            if (queued.Flushed != flushed)
            {
                either.Dispose();
                flushed = queued.Flushed;
                either = CancellationTokenSource.CreateLinkedTokenSource(stopped, flushed);
            }

            try
            {
                // A failed sink goes on emptying its queue, or it would hold up the other sinks.
                if (!failed && !stopped.IsCancellationRequested)
                {
                    await HandleAsync(queued, either.Token, stopped).ConfigureAwait(false);
                }
            }
            catch (OperationCanceledException) when (either.IsCancellationRequested)
            {
                // Flushed or stopped: the item is no longer wanted.
            }
            catch (Exception error)
            {
                failed = true;
                Post(new ErrorMessage(error));
            }
            finally
            {
                intake.Release(queued.Item as AudioBuffer);
            }
        }

        either.Dispose();
    }

    private async ValueTask HandleAsync(Queued queued, CancellationToken flushedOrStopped, CancellationToken stopped)
    {
        if (queued.Item is StreamEvent streamEvent && !IsEnd(streamEvent))
        {
            if (streamEvent is SegmentEvent)
            {
                _reached = queued;
            }

            await OnEventAsync(streamEvent, stopped).ConfigureAwait(false);
            return;
        }

        await _playing.Task.WaitAsync(flushedOrStopped).ConfigureAwait(false);
        if (queued.Flushed.IsCancellationRequested)
        {
            return;
        }

        if (queued.Item is AudioBuffer buffer)
        {
            await RenderAsync(buffer, flushedOrStopped).ConfigureAwait(false);
            _reached = queued;
        }
        else
        {
            await OnEventAsync((StreamEvent)queued.Item, flushedOrStopped).ConfigureAwait(false);
            _finishedEnd = queued;
            Parent?.ReportIfEnded();
        }
    }

    private sealed record Queued(StreamItem Item, CancellationToken Flushed);

    /// <summary>The queue, from one step into paused until the step back to ready.</summary>
    private sealed record Intake(int Length)
    {
        public Channel<Queued> Items { get; } = Channel.CreateUnbounded<Queued>(new() { SingleReader = true });

        public SemaphoreSlim Room { get; } = new(Length);

        public CancellationTokenSource Stop { get; } = new();

        public Task Drained { get; set; } = Task.CompletedTask;

        public void Release(AudioBuffer? buffer)
        {
            if (buffer is not null)
            {
                buffer.Owner?.Release();
                Room.Release();
            }
        }
    }
}
