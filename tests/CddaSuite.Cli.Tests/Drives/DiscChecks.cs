using System.Text.Json;
using CddaSuite.Disc;
using CddaSuite.Simulator;

namespace CddaSuite.Cli.Tests;

/// <summary>A small enhanced CD in an awkward drive, and what any system must make of it.</summary>
internal static class DiscChecks
{
    private static readonly TableOfContents Layout = new(
    [
        new Track(1, new(0), 320) { Tags = TagList.Empty.With(TagNames.Title, "Señal") },
        new Track(2, new(320), 380) { Pregap = 75, Isrc = "ZZA012600002" },
        new Track(3, new(12100), 400) { Control = TrackControl.Data, Session = 2 },
    ]);

    public static SimulatedDisc Album { get; } =
        new(Layout) { CdTextPacks = CdTextWriter.ToPacks(Layout), SilentEdgeSamples = 700 };

    public static SimulatedDrive NewDrive() =>
        new(Album, new DriveProfile { Offset = 667, MaxTransferBytes = 32768, SpinUpCommands = 2 });

    public static string[] Rip(string device) =>
        ["rip", "-d", device, "--offset", "667", "--mode", "fast", "--format", "wav", "--output", "out", "--offline", "--json"];

    public static void AssertToc(ToolResult result, string? firstTitle)
    {
        JsonElement toc = result.Succeeded().Json();
        JsonElement[] tracks = [.. toc.GetProperty("tracks").EnumerateArray()];
        Assert.Equal(new DiscIds(Layout).MusicBrainz, toc.GetProperty("ids").GetProperty("musicbrainz").GetString());
        Assert.Equal([320, 380, 400], tracks.Select(track => track.GetProperty("sectors").GetInt32()));
        Assert.Equal(firstTitle, tracks[0].GetProperty("title").GetString());
    }

    public static void AssertRip(ToolResult result, TemporaryFolder folder)
    {
        JsonElement.ArrayEnumerator tracks = result.Succeeded().Json().GetProperty("tracks").EnumerateArray();
        string[] files = [.. folder.Files().Where(file => file.EndsWith(".wav", StringComparison.Ordinal))];
        Assert.Equal([1, 2], tracks.Select(track => track.GetProperty("number").GetInt32()));
        Assert.Equal(2, files.Length);
        Assert.All(files.Zip(Layout.AudioTracks), pair =>
            Assert.True(File.ReadAllBytes(folder[pair.First]).AsSpan().IndexOf(Album.Read(pair.Second.Sectors)) > 0, pair.First));
    }
}
