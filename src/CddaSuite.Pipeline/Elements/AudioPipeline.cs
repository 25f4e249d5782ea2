namespace CddaSuite.Pipeline;

/// <summary>The outermost bin: one source, the branches that it feeds, and the clock that they play by.</summary>
public sealed class AudioPipeline : Bin
{
    private readonly Lock _timing = new();
    private readonly Lock _ending = new();
    private PipelineClock? _clock;
    private TimeSpan _baseTime;
    private TimeSpan? _heldTime = TimeSpan.Zero;
    private volatile TaskCompletionSource? _outcome;
    private long _restarts;

    /// <summary>
    /// Joins a source, open or not, to filters, sinks and bins. Disposing of the pipeline disposes of them all.
    /// </summary>
    public AudioPipeline(Source source, params IEnumerable<Element> children)
        : base(children)
    {
        Source = source.Parent is null ? source : throw new ArgumentException($"{source.Name} is in use.", nameof(source));
        source.Parent = this;
    }

    /// <summary>Where the stream comes from.</summary>
    public Source Source { get; }

    /// <summary>A clock to use in preference to those that elements offer.</summary>
    public PipelineClock? PreferredClock { get; init; }

    /// <summary>The clock in use: the preferred one, else the source's, else the first sink's, else the system's.</summary>
    public PipelineClock Clock => _clock ?? PreferredClock ?? SystemClock.Default;

    /// <summary>Time spent playing, by <see cref="Clock"/>. It does not jump when the clock is replaced.</summary>
    public TimeSpan RunningTime
    {
        get
        {
            lock (_timing)
            {
                return _heldTime ?? Clock.Now - _baseTime;
            }
        }
    }

    /// <summary>
    /// Plays to the end of the stream, then goes to <see cref="State.Null"/>. The first error is thrown. The end of a
    /// segment seek is not the end of the stream, nor is one that a handler of the bus answers with a seek.
    /// </summary>
    public async Task RunAsync(CancellationToken cancellationToken = default)
    {
        try
        {
            await SetStateAsync(State.Playing, cancellationToken).ConfigureAwait(false);
            await _outcome!.Task.WaitAsync(cancellationToken).ConfigureAwait(false);
        }
        finally
        {
            await SetStateAsync(State.Null, CancellationToken.None).ConfigureAwait(false);
        }
    }

    /// <inheritdoc/>
    public override async ValueTask DisposeAsync()
    {
        await base.DisposeAsync().ConfigureAwait(false);
        await Source.DisposeAsync().ConfigureAwait(false);
    }

    /// <summary>The source has been sought, so an end that came before no longer counts.</summary>
    internal void ForgetEnd()
    {
        lock (_ending)
        {
            _restarts++;
            if (_outcome is { Task.IsCompletedSuccessfully: true })
            {
                _outcome = NewSignal();
            }
        }
    }

    internal override void ReportIfEnded()
    {
        long restarts = Volatile.Read(ref _restarts);
        if (ReportNewEnding() is EndOfStreamEvent)
        {
            lock (_ending)
            {
                _ = restarts == _restarts && _outcome?.TrySetResult() == true;
            }
        }
    }

    internal override void OnChildMessage(Message message)
    {
        if (message is DurationChangedMessage)
        {
            ForgetDurations();
        }

        try
        {
            Forward(message);
        }
        catch (Exception error)
        {
            // A handler's fault must not break off whatever the poster was doing, such as closing a device.
            if (message is not ErrorMessage)
            {
                OnChildMessage(new ErrorMessage(error) { Source = this });
            }
        }

        switch (message)
        {
            case ClockLostMessage lost when lost.Clock == _clock:
                ChooseClock(except: lost.Clock);
                break;
            case ClockProvidedMessage when _clock == SystemClock.Default:
                ChooseClock(except: null);
                break;
            case ErrorMessage failure:
                lock (_ending)
                {
                    _outcome?.TrySetException(failure.Error);
                }

                break;
        }
    }

    private protected override async ValueTask StepAsync(State from, State to, CancellationToken cancellationToken)
    {
        bool opening = from == State.Ready && to == State.Paused;
        if (opening)
        {
            _outcome = NewSignal();
        }
        else if (from == State.Paused && to == State.Ready)
        {
            await Source.StopStreamingAsync().ConfigureAwait(false);
            _outcome?.TrySetCanceled(CancellationToken.None);
            (_clock, _heldTime) = (null, TimeSpan.Zero);
        }

        // The source opens first: if there is no disc, no sink should have made a file.
        State sourceBefore = Source.State;
        await FollowAsync(Source, from, to, cancellationToken).ConfigureAwait(false);
        if (to == State.Playing || from == State.Playing)
        {
            SetRunning(to == State.Playing);
        }

        try
        {
            await base.StepAsync(from, to, cancellationToken).ConfigureAwait(false);
        }
        catch when (to > from)
        {
            SetRunning(false);
            await Source.SetStateAsync(sourceBefore, CancellationToken.None).ConfigureAwait(false);
            throw;
        }

        if (opening)
        {
            ChooseClock(except: null);
            Source.StartStreaming(this);
        }
    }

    private void SetRunning(bool running)
    {
        lock (_timing)
        {
            TimeSpan elapsed = RunningTime;
            (_baseTime, _heldTime) = (Clock.Now - elapsed, running ? null : elapsed);
        }
    }

    private void ChooseClock(PipelineClock? except)
    {
        PipelineClock?[] offers = [PreferredClock, Source.ProvidedClock, .. OfferedClocks()];
        PipelineClock chosen = offers.FirstOrDefault(clock => clock is not null && clock != except) ?? SystemClock.Default;
        lock (_timing)
        {
            if (chosen == _clock)
            {
                return;
            }

            (_baseTime, _clock) = (chosen.Now - RunningTime, chosen);
        }

        Post(new NewClockMessage(chosen));
    }
}
