using System.Net;
using System.Runtime.InteropServices;
using CddaSuite.Disc;
using CddaSuite.Rtsp;

namespace CddaSuite.Cli.Tests;

public sealed class PlayCommandTests : IDisposable
{
    private const int Second = 44_100;

    private readonly Cdda _cdda = new();

    public PlayCommandTests() => WriteImage(seconds: 8);

    public void Dispose() => _cdda.Dispose();

    [Theory]
    [InlineData("disc.cue", 0, 8 * Second)]
    [InlineData("-d disc.cue --start 0:01.5 --length 0.01", 66_150, 441)]
    [InlineData("disc.cue --track 2 --start 1", 5 * Second, 3 * Second)]
    [InlineData("cdda://disc.cue#1", 0, 4 * Second)]
    public async Task An_image_goes_to_standard_output_sample_for_sample(string arguments, int first, int count)
    {
        ToolResult result = await _cdda.RunAsync(["play", .. arguments.Split(' '), "--output", "-"]);

        Assert.True(NoiseSource.Audio(first, count).AsSpan().SequenceEqual(result.Succeeded().Bytes));
    }

    [Fact]
    public async Task The_default_ALSA_device_is_the_one_in_the_users_asoundrc()
    {
        Assert.SkipUnless(NativeLibrary.TryLoad("libasound.so.2", out _), "Needs ALSA.");
        File.WriteAllText(_cdda.Home[".asoundrc"], "pcm.!default { type file; slave.pcm null; file heard.raw; format raw }");

        (await _cdda.RunAsync("play", "disc.cue")).Succeeded();

        Assert.True(NoiseSource.Audio(0, 8 * Second).AsSpan().SequenceEqual(File.ReadAllBytes(_cdda.Folder["heard.raw"])));
    }

    [Fact]
    public async Task A_stream_behind_a_login_is_captured_to_a_WAV_file_that_is_never_replaced_unasked()
    {
        await using var disc = new NoiseSource(10, 20);
        await using RtspServer server = await ServeAsync(disc, new() { Credential = new NetworkCredential("ann", "s3cret") });
        _cdda.Variables["CDDA_PASSWORD"] = "s3cret";
        string[] line =
            ["play", $"rtsp://{server.EndPoint}/disc", "--user", "ann", "--timeout", "120", "-o", "got.wav", "--json"];

        ToolResult result = (await _cdda.RunAsync(line)).Succeeded();

        Assert.Equal((0.4, 0),
            (result.Json().GetProperty("position").GetDouble(), result.Json().GetProperty("concealedSamples").GetInt32()));
        Assert.Equal(NoiseSource.Audio(0, 30 * 588), await DecodeAsync("got.wav"));
        (await _cdda.RunAsync(line)).Failed(1, ErrorCodes.FileExists);
    }

    [Fact]
    public async Task Interrupting_a_live_recording_keeps_the_file()
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "Needs signals.");
        await using var disc = new NoiseSource(75 * 600);
        await using RtspServer server = await ServeAsync(disc, new());
        using RunningCdda play = _cdda.Start("play", $"rtsp://{server.EndPoint}/live", "--timeout", "120", "-o", "live.wav");
        while (!play.Process.HasExited && Directory.GetFiles(_cdda.Folder.Path, "*.part").Length == 0)
        {
            await Task.Delay(20, TestContext.Current.CancellationToken);
        }

        (await play.StopAsync()).Succeeded();

        Assert.NotEmpty(await DecodeAsync("live.wav"));
    }

    [Fact]
    public async Task Interrupting_any_other_capture_is_status_130_and_leaves_nothing()
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "Needs signals.");
        await using var disc = new NoiseSource(75 * 600);
        await using RtspServer server = await ServeAsync(disc, new());
        using RunningCdda play =
            _cdda.Start("play", $"rtsp://{server.EndPoint}/disc", "--timeout", "120", "-o", "cut.wav", "--json");
        while (!play.Process.HasExited && Directory.GetFiles(_cdda.Folder.Path, "*.part").Length == 0)
        {
            await Task.Delay(20, TestContext.Current.CancellationToken);
        }

        (await play.StopAsync()).Failed(130, "interrupted");

        Assert.Equal(["disc.bin", "disc.cue"], _cdda.Folder.Files());
    }

    [Fact]
    public async Task A_reader_that_has_had_enough_is_no_failure()
    {
        ToolResult result = await Tool.RunAsync(
            _cdda.StartInfo(Tool.Find("bash"), "-c", "set -o pipefail; \"$0\" play disc.cue -o - | head -c 8", Cdda.Program));

        Assert.Equal(NoiseSource.Audio(0, 2), result.Succeeded().Bytes);
    }

    [Theory]
    [InlineData("127.0.0.1", "239.255.12.34:5004", "1.0")]
    [InlineData("[fd00::1]", "[ff15::cdda]:5004", "2.0")]
    public async Task Two_listeners_of_one_multicast_group_both_get_the_exact_audio(string address, string group, string version)
    {
        const string Script = """
            set -e
            ip link set lo up
            ip link add near type veth peer name far
            ip link set far up
            ip link set near up
            ip address add fd00::1/64 dev near nodad
            mkfifo urls
            "$0" serve -d disc.cue --listen "$(echo "$1" | tr -d '[]')" --multicast "$2" > urls &
            server=$!
            trap 'kill $server' EXIT
            exec 3< urls
            read -r _ <&3
            for room in a b; do
                "$0" play "rtsp://$1:8554/live" --transport multicast --rtsp-version "$3" --timeout 99 --length .5 -o - >$room &
                rooms="$rooms $!"
            done
            for room in $rooms; do wait $room; done
            """;
        string[] isolate = ["--map-root-user", "--net"];
        Assert.SkipUnless(
            (await Tool.RunAsync("unshare", [.. isolate, Tool.Find("ip"), "link"])).ExitCode == 0, "Needs network namespaces.");
        WriteImage(seconds: 120);

        (await Tool.RunAsync(
            _cdda.StartInfo(Tool.Find("unshare"), [.. isolate, "sh", "-c", Script, Cdda.Program, address, group, version])))
            .Succeeded();

        byte[] disc = File.ReadAllBytes(_cdda.Folder["disc.bin"]);
        foreach (byte[] heard in ((string[])["a", "b"]).Select(room => File.ReadAllBytes(_cdda.Folder[room])))
        {
            // A live stream is silent until the server has read its first sector.
            ReadOnlySpan<uint> sound = MemoryMarshal.Cast<byte, uint>(heard).TrimStart(0u);
            Assert.Equal(Second / 2 * 4, heard.Length);
            Assert.True(!sound.IsEmpty && MemoryMarshal.Cast<byte, uint>(disc).IndexOf(sound) >= 0);
        }
    }

    [Theory]
    [InlineData("disc.cue --track 3 -o a.wav", "There is no track 3")]
    [InlineData("disc.cue --start 0:08 -o a.wav", "before 0:08")]
    [InlineData("disc.cue --start 1:60", "is not a time")]
    [InlineData("disc.cue -o -", "both need standard output")]
    [InlineData("http://127.0.0.1:0/disc", "not an RTSP URL")]
    [InlineData("rtsp://127.0.0.1:0/disc --user ann", "CDDA_PASSWORD")]
    public async Task Wrong_usage_is_explained(string arguments, string expected) =>
        Assert.Contains(
            expected, (await _cdda.RunAsync(["play", .. arguments.Split(' '), "--json"])).Failed(2, ErrorCodes.Usage));

    private static async Task<RtspServer> ServeAsync(NoiseSource disc, RtspServerOptions options)
    {
        var server = new RtspServer(options with { Port = 0 });
        server.Start();
        await disc.OpenAsync();
        await server.SetSourceAsync(disc);
        return server;
    }

    private async Task<byte[]> DecodeAsync(string name) =>
        (await Tool.RunAsync("ffmpeg", "-v", "error", "-i", _cdda.Folder[name], "-f", "s16le", "-")).Succeeded().Bytes;

    private void WriteImage(int seconds)
    {
        File.WriteAllBytes(_cdda.Folder["disc.bin"], NoiseSource.Audio(0, seconds * Second));
        File.WriteAllText(
            _cdda.Folder["disc.cue"],
                "FILE disc.bin BINARY\nTRACK 01 AUDIO\nINDEX 01 00:00:00\nTRACK 02 AUDIO\nINDEX 01 00:04:00\n");
    }
}
