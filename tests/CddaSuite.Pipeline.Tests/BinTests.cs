using Microsoft.Extensions.Time.Testing;
using static CddaSuite.Pipeline.Tests.Fixtures;

namespace CddaSuite.Pipeline.Tests;

public class BinTests
{
    [Fact]
    public async Task The_end_is_reported_once_when_the_slowest_sink_has_it()
    {
        var (quick, slow) = (new EndSink(), new HeldSink());
        await using var pipeline = new AudioPipeline(new NoiseSource(30), quick, new Bin(slow), new Bin());
        await pipeline.SetStateAsync(State.Playing, Cancellation);

        await quick.Ended.Task;
        Assert.Empty(pipeline.Unread().OfType<EndOfStreamMessage>());
        Assert.Equal(30, pipeline.Ask(new PositionQuery(Format.Sector)));

        slow.LetGo.SetResult();
        await pipeline.RunAsync(Cancellation);
        Assert.Same(pipeline, Assert.Single(pipeline.Unread().OfType<EndOfStreamMessage>()).Source);
    }

    [Fact]
    public async Task A_branch_joins_a_running_stream_with_its_context_and_a_stuck_one_can_leave()
    {
        var (stuck, late) = (new HeldSink(), new CaptureSink());
        await using var pipeline = new AudioPipeline(new NoiseSource(900), stuck);
        await pipeline.SetStateAsync(State.Playing, Cancellation);
        await stuck.Holding.Task;

        await pipeline.AddAsync(new Bin(late), Cancellation);
        await pipeline.RemoveAsync(stuck);
        await pipeline.NextAsync<EndOfStreamMessage>();

        Assert.Equal(
            [typeof(StreamStartEvent), typeof(TocEvent), typeof(SegmentEvent), typeof(TagEvent), typeof(TagEvent), typeof(AudioBuffer)],
            late.Items.Take(6).Select(item => item.GetType()));
        long joinedAt = late.Items.OfType<AudioBuffer>().First().Position;
        Assert.Equal(NoiseSource.Audio(joinedAt, (900 * 588) - joinedAt), late.Audio);
        Assert.Equal(State.Null, stuck.State);
    }

    [Fact]
    public async Task A_filter_changes_only_its_own_branch()
    {
        var (plain, filtered) = (new CaptureSink(), new CaptureSink());
        await using var pipeline = new AudioPipeline(new NoiseSource(200), new Bin(new InvertingFilter(), filtered), plain);

        await pipeline.RunAsync(Cancellation);

        Assert.Equal(Sectors(0, 200), plain.Audio);
        Assert.Equal(Sectors(0, 200).Select(value => (byte)~value), filtered.Audio);
    }

    [Fact]
    public async Task Duration_is_the_greatest_and_cached_and_other_queries_go_to_the_first_that_answers()
    {
        var longer = new AnsweringSink { Sectors = 500 };
        await using var pipeline = new AudioPipeline(new NoiseSource(200), new CaptureSink(), longer);
        await pipeline.SetStateAsync(State.Paused, Cancellation);

        Assert.Equal(500, pipeline.Ask(new DurationQuery(Format.Sector)));
        longer.Sectors = 600;
        Assert.Equal(500, pipeline.Ask(new DurationQuery(Format.Sector)));
        longer.Post(new DurationChangedMessage());
        Assert.Equal(600, pipeline.Ask(new DurationQuery(Format.Sector)));
        Assert.Equal("mine", pipeline.Ask(new OwnQuery()));
    }

    [Fact]
    public async Task A_lost_clock_is_replaced_and_running_time_carries_on()
    {
        var (first, second) = (new FakeTimeProvider(), new FakeTimeProvider());
        var (leaving, staying) =
            (new AnsweringSink { Clock = new SystemClock(first) }, new AnsweringSink { Clock = new SystemClock(second) });
        second.Advance(TimeSpan.FromHours(5));
        await using var pipeline = new AudioPipeline(new NoiseSource(10), leaving, staying);
        await pipeline.SetStateAsync(State.Playing, Cancellation);
        first.Advance(TimeSpan.FromSeconds(3));

        leaving.Post(new ClockLostMessage(leaving.Clock));
        second.Advance(TimeSpan.FromSeconds(4));
        await pipeline.SetStateAsync(State.Paused, Cancellation);
        second.Advance(TimeSpan.FromSeconds(100));

        Assert.Equal(
            [leaving.Clock, staying.Clock], pipeline.Unread().OfType<NewClockMessage>().Select(message => message.Clock));
        Assert.Equal(TimeSpan.FromSeconds(7), pipeline.RunningTime);
    }

    [Fact]
    public async Task A_failing_sink_ends_the_run_with_its_error_and_closes_the_device()
    {
        var source = new NoiseSource(900);
        await using var pipeline = new AudioPipeline(source, new FailingSink(), new CaptureSink());

        await Assert.ThrowsAsync<IOException>(() => pipeline.RunAsync(Cancellation));

        Assert.Equal((State.Null, 1), (pipeline.State, source.Closes));
    }

    [Fact]
    public async Task Messages_are_numbered_in_order_and_states_are_stepped_through()
    {
        await using var pipeline = new AudioPipeline(new NoiseSource(10), new CaptureSink());
        await pipeline.RunAsync(Cancellation);
        pipeline.Bus.Post(new OwnMessage());

        List<Message> messages = pipeline.Unread();

        Assert.Equal(Enumerable.Range(1, messages.Count), messages.Select(message => (int)message.Sequence));
        Assert.IsType<OwnMessage>(messages[^1]);
        Assert.Equal(
            [State.Ready, State.Paused, State.Playing, State.Paused, State.Ready, State.Null],
            messages.OfType<StateChangedMessage>().Where(message => message.Source == pipeline).Select(message => message.To));
    }

    private sealed record OwnQuery : Query<string>;

    private sealed record OwnMessage : Message;

    private sealed class AnsweringSink : CaptureSink
    {
        public long Sectors { get; set; }

        public PipelineClock Clock { get; init; } = SystemClock.Default;

        protected internal override PipelineClock ProvidedClock => Clock;

        protected internal override object? Answer(Query query) =>
            query switch { DurationQuery => Sectors, OwnQuery => "mine", _ => base.Answer(query) };
    }

    private sealed class EndSink : CaptureSink
    {
        public TaskCompletionSource Ended { get; } = new(TaskCreationOptions.RunContinuationsAsynchronously);

        protected override ValueTask OnEventAsync(StreamEvent streamEvent, CancellationToken cancellationToken)
        {
            _ = streamEvent is EndOfStreamEvent && Ended.TrySetResult();
            return default;
        }
    }

    private sealed class FailingSink : Sink
    {
        protected override ValueTask RenderAsync(AudioBuffer buffer, CancellationToken cancellationToken) =>
            throw new IOException();
    }

    private sealed class InvertingFilter : Filter
    {
        protected internal override void Process(Span<byte> samples, AudioBuffer buffer)
        {
            foreach (ref byte value in samples)
            {
                value = (byte)~value;
            }
        }
    }
}
