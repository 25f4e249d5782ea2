using CddaSuite.Disc;
using CddaSuite.Pipeline;
using Spectre.Console;

namespace CddaSuite.Cli.Tests;

public class PlayerTests
{
    private const int Second = 44_100;

    private static readonly PlayerView View = new()
    {
        Position = 70 * Second,
        Length = 200 * Second,
        Track = 2,
        Tracks = new(1, 3),
        TrackStart = 60 * Second,
        TrackStop = 150 * Second,
        Buffered = [new(0, 100 * Second), new(160 * Second, 180 * Second)],
        DiscTags = TagList.Empty.With(TagNames.Album, "Album").With(TagNames.AlbumArtist, "Band"),
        TrackTags = TagList.Empty.With(TagNames.Title, "[red]Title\e[2J"),
    };

    [Fact]
    public void The_display_shows_track_title_position_and_buffered_ranges_and_keeps_titles_as_text() => Assert.Equal(
        ["Playing  track 2: [red]Title [2J", "Band - Album", "0:10 / 1:30  ━━━━━━━●━━······━━··  1:10 / 3:20, 3 tracks"],
        Markup.Remove(PlayerDisplay.Draw(View, 57, hasKeys: false)).Split('\n'));

    [Fact]
    public void No_line_is_wider_than_the_terminal()
    {
        PlayerView wide = View with { TrackTags = TagList.Empty.With(TagNames.Title, new string('音', 500)) };

        Assert.All(Enumerable.Range(12, 120), width => Assert.All(
            Markup.Remove(PlayerDisplay.Draw(wide, width, hasKeys: true)).Split('\n'),
            line => Assert.InRange(line.GetCellWidth(), 1, width)));
    }

    [Theory]
    [InlineData(25, ConsoleKey.RightArrow, 35)]
    [InlineData(25, ConsoleKey.LeftArrow, 15)]
    [InlineData(25, ConsoleKey.DownArrow, 0)]
    [InlineData(25, ConsoleKey.UpArrow, 85)]
    [InlineData(95, ConsoleKey.UpArrow, 95)]
    [InlineData(25, ConsoleKey.N, 40)]
    [InlineData(45, ConsoleKey.N, 45)]
    [InlineData(25, ConsoleKey.P, 20)]
    [InlineData(22, ConsoleKey.P, 0)]
    [InlineData(2, ConsoleKey.P, 0)]
    public async Task A_key_seeks_as_on_a_CD_player(int from, ConsoleKey key, int expected)
    {
        var source = new NoiseSource(20 * 75, 20 * 75, 60 * 75) { Mode = CddaMode.Continuous };
        await using var pipeline = new AudioPipeline(source, new CaptureSink());
        await source.OpenAsync(TestContext.Current.CancellationToken);
        pipeline.Seek(new Seek(Position.Sample(from * Second)));

        await new PlayerKeys(pipeline).PressAsync(
            new('\0', key, false, false, false), PlayerView.Of(pipeline, TagList.Empty, _ => null));

        Assert.Equal(expected * Second, PlayerView.Of(pipeline, TagList.Empty, _ => null).Position);
    }
}
