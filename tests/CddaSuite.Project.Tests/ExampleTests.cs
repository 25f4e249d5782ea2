using CddaSuite.Simulator;

namespace CddaSuite.Project.Tests;

public sealed class ExampleTests : IDisposable
{
    private readonly TemporaryFolder _folder = new();
    private readonly StringWriter _output = new() { NewLine = "\n" };

    public void Dispose()
    {
        _output.Dispose();
        _folder.Dispose();
    }

    [Fact]
    public async Task The_demo_discs_titles_are_listed()
    {
        await using var source = new DemoSource();

        await Examples.ReadTocAsync(source, _output);

        Assert.Matches(@"^[\w.]{27}-\n1 0:20 Lead-In\n2 0:22 Pits and Lands\n", _output.ToString());
    }

    [Fact]
    public async Task A_source_of_ones_own_is_ripped_to_a_file_that_flac_accepts()
    {
        await using var source = new ToneSource();

        await Examples.RipAsync(source, _folder.Path, _output);

        string file =
            _folder[Assert.Single(_folder.Files(), name => name.EndsWith("02 - 882 Hz.flac", StringComparison.Ordinal))];
        Assert.StartsWith("Unchecked: ", _output.ToString());
        (await Tool.RunAsync("flac", "-t", file)).Succeeded();
    }

    [Fact]
    public async Task One_track_is_written_with_its_tags()
    {
        await Examples.WriteFileAsync(new ToneSource(), _folder["tone.flac"]);

        ToolResult shown = await Tool.RunAsync("metaflac", "--show-total-samples", "--show-tag=TITLE", _folder["tone.flac"]);
        Assert.Equal("441000\nTITLE=882 Hz\n", shown.Succeeded().Output.ReplaceLineEndings("\n"));
    }

    [Fact]
    public async Task A_seek_by_track_plays_just_those_tracks()
    {
        var sink = new CaptureSink();

        await Examples.SeekByTrackAsync(new NoiseSource(75, 150, 75, 75), sink, _output);

        Assert.Equal("From 00:00:01 to 00:00:04\n", _output.ToString());
        Assert.Equal(NoiseSource.Audio(44_100, 3 * 44_100), sink.Audio);
    }
}
