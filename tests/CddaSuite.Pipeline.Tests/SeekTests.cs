using static CddaSuite.Pipeline.Tests.Fixtures;

namespace CddaSuite.Pipeline.Tests;

public class SeekTests
{
    [Fact]
    public async Task Seeks_land_on_the_sample_in_any_format_and_never_reopen()
    {
        var source = new NoiseSource(40, 30, 50) { Mode = CddaMode.Continuous };
        var sink = new CaptureSink();
        await using var pipeline = new AudioPipeline(source, sink);
        await pipeline.SetStateAsync(State.Playing, Cancellation);
        await pipeline.NextAsync<EndOfStreamMessage>();
        var random = new Random(7);
        Format[] formats = [Format.Sample, Format.Byte, Format.Time];

        for (int round = 0; round < 200; round++)
        {
            long start = random.Next(120 * 588), stop = random.NextInt64(start, (120 * 588) + 1);
            Format format = formats[round % formats.Length];
            Position At(long sample) => new(format, pipeline.Ask(new ConvertQuery(Position.Sample(sample), format)));

            Assert.True(sink.Seek(new Seek(At(start)) { Stop = At(stop) }));
            await pipeline.NextAsync<EndOfStreamMessage>();

            Assert.Equal(NoiseSource.Audio(start, stop - start), sink.Audio);
            Assert.Equal(stop, pipeline.Ask(new PositionQuery(Format.Sample)));
        }

        Assert.Equal(1, source.Opens);
    }

    [Fact]
    public async Task Only_the_last_of_a_burst_of_seeks_is_heard()
    {
        var sink = new HeldSink();
        await using var pipeline = new AudioPipeline(new NoiseSource(400, 30) { Mode = CddaMode.Continuous }, sink);
        await pipeline.SetStateAsync(State.Playing, Cancellation);
        await sink.Holding.Task;

        Assert.All(Enumerable.Range(0, 300), sector => Assert.True(pipeline.Seek(new Seek(Position.Sector(sector)))));
        Assert.True(pipeline.Seek(new Seek(Position.Track(2))));
        sink.LetGo.SetResult();
        await pipeline.NextAsync<EndOfStreamMessage>();

        Assert.Equal(Sectors(400, 30), sink.Audio);
        Assert.Single(sink.Items.OfType<StreamStartEvent>());
    }

    [Fact]
    public async Task Segment_seeks_chain_without_a_flush()
    {
        var source = new NoiseSource(OddDisc) { Mode = CddaMode.Continuous };
        await source.OpenAsync(Cancellation);
        source.Seek(new Seek(Position.Track(6)) { Stop = Position.Track(7), IsSegment = true });
        var sink = new CaptureSink();
        await using var pipeline = new AudioPipeline(source, sink);
        await pipeline.SetStateAsync(State.Playing, Cancellation);

        Assert.Equal(new Segment(100 * 588, 150 * 588), (await pipeline.NextAsync<SegmentStartMessage>()).Segment);
        Assert.Equal(150 * 588, (await pipeline.NextAsync<SegmentDoneMessage>()).Stop);
        pipeline.Seek(new Seek(Position.Sector(0)) { Stop = Position.Sector(5), Flush = false });
        await pipeline.NextAsync<EndOfStreamMessage>();

        Assert.Equal([.. Sectors(110, 50), .. Sectors(10, 5)], sink.Audio);
        Assert.Equal(1, source.Opens);
    }

    [Fact]
    public async Task A_uri_on_an_open_source_changes_track_and_duration()
    {
        var source = new NoiseSource(OddDisc);
        var sink = new CaptureSink();
        await using var pipeline = new AudioPipeline(source, new Bin(sink));
        await pipeline.SetStateAsync(State.Paused, Cancellation);
        Assert.Equal(100, pipeline.Ask(new DurationQuery(Format.Sector)));

        source.Uri = "cdda://8";

        Assert.Equal(75, pipeline.Ask(new DurationQuery(Format.Sector)));
        await pipeline.RunAsync(Cancellation);
        Assert.Equal(Sectors(12_000, 75), sink.Audio);
        Assert.Equal(1, source.Opens);
    }

    [Theory]
    [InlineData(Format.Track, 7)]
    [InlineData(Format.Track, 9)]
    [InlineData(Format.Sample, -1)]
    [InlineData(Format.Byte, -1)]
    [InlineData(Format.Sector, 101)]
    [InlineData(Format.Sector, long.MaxValue)]
    public async Task A_seek_outside_the_stream_changes_nothing(Format format, long value)
    {
        var source = new NoiseSource(OddDisc);
        await source.OpenAsync(Cancellation);

        Assert.False(source.Seek(new Seek(new Position(format, value))));
        Assert.Equal(Sectors(10, 100), (await CaptureSink.DrainAsync(source, Cancellation)).Audio);
    }
}
