using static CddaSuite.Pipeline.Tests.Fixtures;

namespace CddaSuite.Pipeline.Tests;

/// <summary>Calls in the orders that an application might make them, and its own classes going wrong.</summary>
public class LifecycleTests
{
    private static readonly TimeSpan Patience = TimeSpan.FromMinutes(1);

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public async Task A_run_after_the_end_and_a_seek_plays_the_seek(bool flush)
    {
        var sink = new CaptureSink();
        await using var pipeline = new AudioPipeline(new NoiseSource(900), sink);
        await pipeline.SetStateAsync(State.Playing, Cancellation);
        await pipeline.NextAsync<EndOfStreamMessage>();

        pipeline.Seek(new Seek(Position.Sector(1)) { Flush = flush });
        await RunAsync(pipeline);

        Assert.Equal([.. Sectors(0, flush ? 0 : 900), .. Sectors(1, 899)], sink.Audio);
    }

    [Fact]
    public async Task A_seek_in_the_handler_of_the_end_loops()
    {
        var sink = new CaptureSink();
        await using var pipeline = new AudioPipeline(new NoiseSource(200), sink);
        int ends = 0;
        pipeline.Bus.Posted += message =>
            _ = message is EndOfStreamMessage && ++ends < 3 && pipeline.Seek(new Seek(Position.Sector(0)) { Flush = false });

        await RunAsync(pipeline);

        Assert.Equal([.. Sectors(0, 200), .. Sectors(0, 200), .. Sectors(0, 200)], sink.Audio);
    }

    [Fact]
    public async Task A_seek_without_a_flush_takes_back_an_end_that_is_still_queued()
    {
        var (held, quick) = (new HeldSink(), new CaptureSink());
        await using var pipeline = new AudioPipeline(new NoiseSource(10), held, quick);
        await pipeline.SetStateAsync(State.Playing, Cancellation);
        await WaitUntilAsync(() => ((IDownstream)quick).Ending is not null);

        pipeline.Seek(new Seek(Position.Sector(5)) { Flush = false });
        held.LetGo.SetResult();
        await RunAsync(pipeline);

        Assert.Equal([.. Sectors(0, 10), .. Sectors(5, 5)], held.Audio);
        Assert.Single(held.Items.OfType<EndOfStreamEvent>());
    }

    [Fact]
    public async Task The_position_is_the_seeks_as_soon_as_it_returns()
    {
        await using var pipeline = new AudioPipeline(new NoiseSource(900), new CaptureSink());
        await pipeline.SetStateAsync(State.Paused, Cancellation);

        Assert.All(Enumerable.Range(0, 300), sector =>
        {
            pipeline.Seek(new Seek(Position.Sector(sector)));
            Assert.Equal(sector, pipeline.Ask(new PositionQuery(Format.Sector)));
        });
    }

    [Fact]
    public async Task The_stream_waits_for_its_first_sink()
    {
        var (source, branch, sink) = (new NoiseSource(900), new Bin(), new CaptureSink());
        await using var pipeline = new AudioPipeline(source, branch);
        await pipeline.SetStateAsync(State.Playing, Cancellation);
        await WaitUntilAsync(() => source.SectorsRead > 0);

        await branch.AddAsync(sink, Cancellation);
        await RunAsync(pipeline);

        Assert.Equal(Sectors(0, 900), sink.Audio);
    }

    [Fact]
    public async Task A_joining_branch_gets_no_audio_before_its_context()
    {
        var (held, late) = (new HeldSink(), new CaptureSink());
        await using var pipeline = new AudioPipeline(new NoiseSource(9000), held);
        await pipeline.SetStateAsync(State.Playing, Cancellation);
        await held.Holding.Task;
        var dawdler = new EventFilter(_ =>
        {
            held.LetGo.TrySetResult();
            Thread.Sleep(20);
        });

        await pipeline.AddAsync(new Bin(dawdler, late), Cancellation);
        await RunAsync(pipeline);

        Assert.Equal(5, late.Items.FindIndex(item => item is AudioBuffer));
    }

    [Theory]
    [InlineData(State.Ready)]
    [InlineData(State.Paused)]
    [InlineData(State.Playing)]
    public async Task A_step_that_fails_leaves_every_element_where_it_was(State refused)
    {
        var (source, willing) = (new NoiseSource(10), new CaptureSink());
        await using var pipeline = new AudioPipeline(source, willing, new Bin(new SteppingSink(refused, Refuse)));

        await Assert.ThrowsAsync<IOException>(() => pipeline.SetStateAsync(State.Playing, Cancellation));

        Assert.Equal((refused - 1, refused - 1, refused - 1), (pipeline.State, source.State, willing.State));
        TimeSpan stopped = pipeline.RunningTime;
        Assert.Equal(stopped, pipeline.RunningTime);
    }

    [Fact]
    public async Task A_branch_that_fails_to_join_is_left_closed()
    {
        await using var pipeline = new AudioPipeline(new NoiseSource(10), new CaptureSink());
        await pipeline.SetStateAsync(State.Playing, Cancellation);
        var sink = new SteppingSink(State.Playing, Refuse);

        await Assert.ThrowsAsync<IOException>(() => pipeline.AddAsync(sink, Cancellation));

        Assert.Equal((State.Null, null), (sink.State, sink.Parent));
    }

    [Fact]
    public async Task A_sink_removed_during_a_step_stays_closed()
    {
        var (entered, letGo, leaving) = (new TaskCompletionSource(), new TaskCompletionSource(), new CaptureSink());
        var slow = new SteppingSink(State.Paused, () => entered.TrySetResult() ? letGo.Task : Task.CompletedTask);
        await using var pipeline = new AudioPipeline(new NoiseSource(10), slow, leaving);
        Task opening = pipeline.SetStateAsync(State.Paused, Cancellation);
        await entered.Task;

        Task removing = pipeline.RemoveAsync(leaving);
        letGo.SetResult();
        await Task.WhenAll(opening, removing);

        Assert.Equal(State.Null, leaving.State);
    }

    [Fact]
    public async Task Cancelling_cannot_leave_a_pipeline_half_closed()
    {
        using var cancellation = new CancellationTokenSource();
        var source = new NoiseSource(900);
        await using var pipeline = new AudioPipeline(source, new CaptureSink());
        await pipeline.SetStateAsync(State.Playing, Cancellation);
        pipeline.Bus.Posted += message => _ = message is StateChangedMessage ? cancellation.CancelAsync() : null;

        await pipeline.SetStateAsync(State.Null, cancellation.Token);

        Assert.Equal((State.Null, 1), (pipeline.State, source.Closes));
        await Assert.ThrowsAsync<ArgumentOutOfRangeException>(() => pipeline.SetStateAsync((State)4, Cancellation));
    }

    [Fact]
    public async Task A_handler_that_throws_ends_the_run_with_its_error()
    {
        var source = new NoiseSource(900);
        await using var pipeline = new AudioPipeline(source, new CaptureSink());
        pipeline.Bus.Posted += message => _ = message is TagMessage or ErrorMessage ? throw new IOException() : 0;

        await Assert.ThrowsAsync<IOException>(() => RunAsync(pipeline));

        Assert.Equal(1, source.Closes);
    }

    [Fact]
    public async Task A_source_that_throws_at_once_or_forgets_its_end_does_not_hang()
    {
        StreamItem[] items = [new AudioBuffer(Sectors(0, 1), 0)];
        var sink = new CaptureSink();
        await using var failing = new AudioPipeline(new OwnSource(() => throw new IOException()), new CaptureSink());
        await using var endless = new AudioPipeline(new OwnSource(items.ToAsyncEnumerable), sink);

        await Assert.ThrowsAsync<IOException>(() => RunAsync(failing));
        await RunAsync(endless);

        Assert.Equal(Sectors(0, 1), sink.Audio);
    }

    private static Task Refuse() => throw new IOException();

    private static Task RunAsync(AudioPipeline pipeline) => pipeline.RunAsync(Cancellation).WaitAsync(Patience, Cancellation);

    private static async Task WaitUntilAsync(Func<bool> condition)
    {
        using var patience = new CancellationTokenSource(Patience);
        while (!condition())
        {
            await Task.Delay(5, patience.Token);
        }
    }

    private sealed class SteppingSink(State state, Func<Task> onReaching) : CaptureSink
    {
        protected override ValueTask OnStateChangeAsync(State previous, State current, CancellationToken cancellationToken) =>
            current == state && current > previous ? new(onReaching()) : default;
    }

    private sealed class EventFilter(Action<StreamEvent> onEvent) : Filter
    {
        protected internal override void Process(Span<byte> samples, AudioBuffer buffer)
        {
        }

        protected internal override void OnEvent(StreamEvent streamEvent) => onEvent(streamEvent);
    }

    private sealed class OwnSource(Func<IAsyncEnumerable<StreamItem>> stream) : Source
    {
        protected override IAsyncEnumerable<StreamItem> StreamAsync(CancellationToken cancellationToken) => stream();
    }
}
