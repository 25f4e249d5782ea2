namespace CddaSuite.Pipeline;

/// <summary>Where a pipeline's stream comes from. For a disc, derive from <see cref="CddaBaseSrc"/>.</summary>
public abstract class Source : Element
{
    private readonly Lock _gate = new();
    private CancellationTokenSource _run = new();
    private CancellationTokenSource _flush = new();
    private Task? _pump;
    private bool _stopping;

    /// <summary>A source that can be sought overrides this and calls <see cref="Restart"/>.</summary>
    public override bool Seek(Seek seek) => false;

    internal void StartStreaming(IDownstream target)
    {
        lock (_gate)
        {
            (_stopping, _flush) = (false, new CancellationTokenSource());
            _pump = Task.Run(() => PumpAsync(target));
        }
    }

    internal Task StopStreamingAsync()
    {
        Restart(flush: true, () => _stopping = true);
        return _pump ?? Task.CompletedTask;
    }

    /// <inheritdoc/>
    protected internal override object? Answer(Query query) => query switch
    {
        AudioFormatQuery => AudioFormat.Cd,
        BitrateQuery => AudioFormat.Cd.SampleRate * AudioFormat.Cd.Channels * AudioFormat.Cd.BitsPerValue,
        LatencyQuery => TimeSpan.Zero,
        ConvertQuery convert =>
            convert.Position.ToSamples() is { } samples ? Position.FromSamples(samples, convert.Format) : null,
        _ => null,
    };

    /// <summary>
    /// The stream from the present position: a <see cref="SegmentEvent"/>, audio, and an event that ends it, failing
    /// which the stream ends with the last item. Called again after each <see cref="Restart"/>, and never while its
    /// <c>reposition</c> runs. Sinks read a buffer later, so its memory must not be used again.
    /// </summary>
    protected abstract IAsyncEnumerable<StreamItem> StreamAsync(CancellationToken cancellationToken);

    /// <summary>Cancels the running <see cref="StreamAsync"/> and has it called anew.</summary>
    /// <param name="flush">Whether sinks drop the audio they have been sent.</param>
    /// <param name="reposition">Moves the source's position, in one step with the cancellation.</param>
    protected void Restart(bool flush, Action reposition)
    {
        lock (_gate)
        {
            reposition();

            // CancelAsync sets the token at once, and runs other people's callbacks outside this lock.
            _ = _run.CancelAsync();
            if (flush)
            {
                _ = _flush.CancelAsync();
            }

            Pipeline?.ForgetEnd();
        }
    }

    private async Task PumpAsync(IDownstream target)
    {
        for (bool first = true; ; first = false)
        {
            IAsyncEnumerable<StreamItem> items;
            CancellationToken run, flushed;
            bool wasFlushed;
            lock (_gate)
            {
                if (_stopping)
                {
                    return;
                }

                wasFlushed = _flush.IsCancellationRequested;
                (_run, _flush) = (new CancellationTokenSource(), wasFlushed ? new CancellationTokenSource() : _flush);
                (run, flushed) = (_run.Token, _flush.Token);
                items = BeginStream(run);
            }

            try
            {
                if (wasFlushed && !first)
                {
                    target.Send(new FlushEvent(), flushed);
                }

                await SendAllAsync(items, target, run, flushed).ConfigureAwait(false);
            }
            catch (OperationCanceledException) when (run.IsCancellationRequested)
            {
                continue;
            }
            catch (Exception error)
            {
                Post(new ErrorMessage(error));
            }

            await Task.Delay(Timeout.Infinite, run).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }
    }

    /// <summary>A subclass that throws at once, being no iterator, fails in the same way as one that throws later.</summary>
    private IAsyncEnumerable<StreamItem> BeginStream(CancellationToken run)
    {
        try
        {
            return StreamAsync(run);
        }
        catch (Exception error)
        {
            return Fail(error);
        }

        static async IAsyncEnumerable<StreamItem> Fail(Exception error)
        {
            yield return await Task.FromException<StreamItem>(error).ConfigureAwait(false);
        }
    }

    private async Task SendAllAsync(
        IAsyncEnumerable<StreamItem> items, IDownstream target, CancellationToken run, CancellationToken flushed)
    {
        // Any seek takes back an end that the sinks have yet to reach, so an end goes with the token of the run.
        bool hasEnded = false;
        await foreach (StreamItem item in items.ConfigureAwait(false))
        {
            if (item is AudioBuffer buffer)
            {
                try
                {
                    run.ThrowIfCancellationRequested();
                    await target.SendAsync(buffer, flushed).ConfigureAwait(false);
                }
                finally
                {
                    buffer.Owner?.Release();
                }
            }
            else if (item is StreamEvent streamEvent)
            {
                Announce(streamEvent);
                bool isEnd = streamEvent is EndOfStreamEvent or SegmentDoneEvent;
                hasEnded |= isEnd;
                target.Send(streamEvent, isEnd ? run : flushed);
            }
        }

        if (!hasEnded)
        {
            target.Send(new EndOfStreamEvent(), run);
        }
    }

    private void Announce(StreamEvent streamEvent)
    {
        switch (streamEvent)
        {
            case StreamStartEvent start:
                Post(new StreamStartMessage(start.StreamId));
                break;
            case TagEvent tags:
                Post(new TagMessage(tags.Tags, tags.Scope));
                break;
        }
    }
}
