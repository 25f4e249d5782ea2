using System.Text.Json;
using CddaSuite.Disc;

namespace CddaSuite.Cli.Tests;

public sealed class VerifyAndRepairTests : IDisposable
{
    private static readonly TableOfContents Toc = new([new Track(1, new(0), 300), new Track(2, new(300), 310)]);

    private readonly Cdda _cdda = new();
    private readonly LoopbackHttpServer _server =
        new(new ReferenceDatabases(Toc, NoiseSource.Audio).AddAccurateRip(6).AddCtdb(6).Answer);

    public VerifyAndRepairTests()
    {
        _cdda.Variables["CDDA_ACCURATERIP_URL"] = _cdda.Variables["CDDA_CTDB_URL"] = _server.Url.AbsoluteUri;
    }

    public void Dispose()
    {
        _cdda.Dispose();
        _server.Dispose();
    }

    [Fact]
    public async Task Repair_does_not_call_a_rip_sound_that_it_could_compare_with_nothing() =>
        Assert.Contains("cannot be found", (await _cdda.RunAsync("repair", WriteImage("image"), "--offline")).Succeeded().Output);

    [Fact]
    public async Task Verify_repeats_a_rips_verdicts_and_notices_one_sample_that_repair_restores()
    {
        JsonElement rip = (await _cdda.RunAsync("rip", "-d", WriteImage("image"), "--output", "out", "--format", "wav", "--json"))
            .Succeeded()
            .Json();
        string file = FileOf(rip);
        byte[] original = File.ReadAllBytes(file), changed = [.. original];
        Assert.Equal("accurate accurate", Verdicts(rip));
        Assert.Equal("accurate accurate", Verdicts((await _cdda.RunAsync("verify", "out", "--json")).Succeeded().Json()));

        changed[400_000] ^= 1;
        File.WriteAllBytes(file, changed);
        ToolResult check = await _cdda.RunAsync("verify", "out", "--offline");
        JsonElement repair = (await _cdda.RunAsync("repair", "out", "--json")).Succeeded().Json();

        Assert.Equal(3, check.ExitCode);
        Assert.Matches(@"2 .* mismatch .* has changed since it was ripped", check.Output);
        Assert.Equal("accurate repaired", Verdicts(repair));
        Assert.Equal(original[..700_000], File.ReadAllBytes(FileOf(repair))[..700_000]);
        Assert.Equal(changed, File.ReadAllBytes(file));
    }

    [Fact]
    public async Task A_library_ends_with_what_needs_attention_and_a_summary()
    {
        WriteImage("a");
        WriteImage("b", damage: 1);
        File.Delete(Path.ChangeExtension(WriteImage("c"), ".bin"));

        ToolResult text = await _cdda.RunAsync("verify", ".");
        JsonElement json = (await _cdda.RunAsync("verify", ".", "--json", "--jobs", "1")).Json();

        Assert.Equal(3, text.ExitCode);
        Assert.Contains("3 rips: 1 accurate, 1 mismatch, 1 failed.", text.Output);
        Assert.Equal(
            ["accurate", "mismatch", "failed"],
            json.GetProperty("rips").EnumerateArray().Select(rip => rip.GetProperty("verdict").GetString()));
        Assert.Equal("accurate accurate accurate mismatch", Verdicts(json));
    }

    [Fact]
    public async Task A_service_that_the_settings_turn_off_is_not_asked()
    {
        _cdda.WriteSettings("[accuraterip]\nenabled = false\n");

        (await _cdda.RunAsync("verify", WriteImage("a"))).Succeeded();

        Assert.Equal("/lookup2.php", Assert.Single(_server.Calls).Path);
    }

    [Theory]
    [InlineData("verify", "absent", "no such file or folder")]
    [InlineData("repair", ".", "no lossless rip")]
    public async Task A_path_with_no_rip_is_named(string command, string path, string cause) =>
        Assert.Contains(cause, (await _cdda.RunAsync(command, path, "--json")).Failed(1, "not-found"));

    private static string Verdicts(JsonElement report) =>
        string.Join(' ', report.GetProperty("tracks").EnumerateArray().Select(track => track.GetProperty("verdict").GetString()));

    private string FileOf(JsonElement report) =>
        _cdda.Folder[report.GetProperty("tracks")[1].GetProperty("files")[0].GetString()!];

    private string WriteImage(string folder, byte damage = 0)
    {
        string sheet = Path.Combine(Directory.CreateDirectory(_cdda.Folder[folder]).FullName, "disc.cue");
        byte[] audio = NoiseSource.Audio(0, Toc.LeadOut.FirstSample);
        audio[1_000_000] ^= damage;
        File.WriteAllBytes(Path.ChangeExtension(sheet, ".bin"), audio);
        File.WriteAllText(sheet, "FILE disc.bin BINARY\nTRACK 01 AUDIO\nINDEX 01 00:00:00\nTRACK 02 AUDIO\nINDEX 01 00:04:00\n");
        return sheet;
    }
}
