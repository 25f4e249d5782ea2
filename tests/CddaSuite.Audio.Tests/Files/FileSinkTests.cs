using CddaSuite.Disc;
using CddaSuite.Pipeline;

namespace CddaSuite.Audio.Tests;

public sealed class FileSinkTests : IDisposable
{
    private readonly TemporaryFolder _folder = new();

    private static CancellationToken Token => TestContext.Current.CancellationToken;

    public void Dispose() => _folder.Dispose();

    [Fact]
    public async Task A_track_goes_to_several_files_at_once_with_its_tags()
    {
        FileSink[] sinks = [new(_folder["a/2.flac"]) { Tags = TagList.Empty.With("title", "Two") }, new(_folder["b/2.WAV"])];
        await using var pipeline = new AudioPipeline(new NoiseSource(30, 200) { Track = 2 }, sinks);

        await pipeline.RunAsync(Token);

        Assert.Equal(["a/2.flac", "b/2.WAV"], _folder.Files());
        Assert.All(sinks, sink => Assert.Equal(NoiseSource.Audio(30 * 588, 200 * 588), AudioFiles.Read(sink.Path)));
        string[] tags = (await Tool.RunAsync("metaflac", "--export-tags-to=-", sinks[0].Path)).Succeeded().Output.TrimEnd()
            .Split('\n');
        Assert.Equal(
            ["DISCID", "MUSICBRAINZ_DISCID", "TITLE", "TOTALTRACKS", "TRACKNUMBER", "TRACKTOTAL"],
            tags.Select(line => line.Split('=')[0]).Order(StringComparer.Ordinal));
        Assert.Contains("TRACKNUMBER=2", tags);
    }

    [Fact]
    public async Task A_whole_disc_gets_no_tags_of_any_one_track()
    {
        await using var pipeline = new AudioPipeline(
            new NoiseSource(30, 40) { Mode = CddaMode.Continuous }, new FileSink(_folder["x.aiff"]));

        await pipeline.RunAsync(Token);

        Assert.Equal(NoiseSource.Audio(0, 70 * 588), AudioFiles.Read(_folder["x.aiff"]));
        Assert.Null(TagReader.Read(_folder["x.aiff"]).Tags[TagNames.TrackNumber]);
    }

    [Fact]
    public async Task After_a_seek_the_file_holds_just_that_part()
    {
        await using var pipeline = new AudioPipeline(new NoiseSource(300), new FileSink(_folder["x.flac"]));
        await pipeline.SetStateAsync(State.Paused, Token);

        pipeline.Seek(new Seek(Position.Sample(1001)) { Stop = Position.Sample(9000) });
        await pipeline.RunAsync(Token);

        Assert.Equal(NoiseSource.Audio(1001, 7999), AudioFiles.Read(_folder["x.flac"]));
    }

    [Fact]
    public async Task A_file_is_replaced_only_when_asked()
    {
        File.WriteAllText(_folder["x.flac"], "mine");
        await using var refused = new AudioPipeline(new NoiseSource(10), new FileSink(_folder["x.flac"]));
        await using var allowed = new AudioPipeline(new NoiseSource(10), new FileSink(_folder["x.flac"]) { Overwrite = true });

        Assert.Equal(ErrorCodes.FileExists, (await Assert.ThrowsAsync<CddaException>(() => refused.RunAsync(Token))).Code);
        Assert.Equal("mine", File.ReadAllText(_folder["x.flac"]));
        await allowed.RunAsync(Token);
        Assert.Equal(NoiseSource.Audio(0, 5880), AudioFiles.Read(_folder["x.flac"]));
    }

    [Fact]
    public async Task A_stream_that_fails_leaves_nothing()
    {
        await using var pipeline = new AudioPipeline(new FailingSource(), new FileSink(_folder["x.flac"]));

        await Assert.ThrowsAsync<CddaException>(() => pipeline.RunAsync(Token));

        Assert.Empty(_folder.Files());
    }

    private sealed class FailingSource() : NoiseSource(2000)
    {
        protected override ValueTask<int> ReadSectorsAsync(
            SectorAddress start, Memory<byte> destination, CancellationToken cancellationToken) =>
            start.Lba < 1000
                ? base.ReadSectorsAsync(start, destination, cancellationToken)
                : throw new CddaException(ErrorCodes.NoDisc, "Gone.");
    }
}
