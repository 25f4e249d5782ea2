using System.Text.Json;

namespace CddaSuite.Cli.Tests;

public sealed class StationCommandTests : IDisposable
{
    private readonly Cdda _cdda = new();

    public void Dispose() => _cdda.Dispose();

    [Fact]
    public async Task Events_come_one_a_line_and_a_second_run_skips_what_is_done()
    {
        File.WriteAllText(_cdda.Folder["good.toc"], "CD_TEXT { LANGUAGE 0 { TITLE \"Quiet\" } } TRACK AUDIO SILENCE 0:4:0");
        File.WriteAllText(_cdda.Folder["bad.cue"], "nonsense");
        string[] command = ["station", "--offline", "-d", "good.toc", "-d", "bad.cue", "-o", "out"];

        ToolResult first = await _cdda.RunAsync([.. command, "--json"]), second = await _cdda.RunAsync(command);

        JsonElement[] events =
            [.. first.Output.Split('\n', StringSplitOptions.RemoveEmptyEntries).Select(line => JsonElement.Parse(line))];
        JsonElement ripped = events.Single(
            line => line.TryGetProperty("status", out JsonElement status) && status.ValueEquals("ripped"));
        Assert.Equal((3, 3), (first.ExitCode, second.ExitCode));
        Assert.True(File.Exists(ripped.GetProperty("report").GetString()));
        Assert.Equal("bad.cue", events[^1].GetProperty("attention").EnumerateArray().Single().GetProperty("device").GetString());
        Assert.StartsWith("2 discs: 1 already ripped, 1 failed.", second.Output);
        Assert.Contains("there is no TRACK in it", second.Output);
    }

    [Theory]
    [InlineData(2, "usage", "-d", "demo:", "--loader", "generic:port")]
    [InlineData(2, "usage", "-d", "demo:", "-d", "demo:")]
    [InlineData(4, "no-drive", "-d", "nowhere")]
    public async Task A_station_that_cannot_work_does_not_start(int status, string code, params string[] arguments)
    {
        (await _cdda.RunAsync(["station", "--json", .. arguments])).Failed(status, code);

        Assert.Empty(_cdda.Folder.Files());
    }
}
