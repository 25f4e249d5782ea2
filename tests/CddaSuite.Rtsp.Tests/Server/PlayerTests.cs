using System.Net;
using CddaSuite.Disc;

namespace CddaSuite.Rtsp.Tests;

public class PlayerTests
{
    private static readonly string[] Transports = ["tcp", "udp", "http"];

    /// <summary>
    /// The whole disc fits a socket's buffer and the BYE is late, so a player that is kept waiting loses nothing.
    /// </summary>
    private static readonly RtspServerOptions Patient = new() { ByeDelay = TimeSpan.FromSeconds(1) };

    [Theory]
    [InlineData("ffmpeg")]
    [InlineData("mpv")]
    [InlineData("rtspsrc")]
    [InlineData("rtspsrc", "default-rtsp-version=2-0")]
    public async Task Player_captures_disc_and_track_exactly_on_every_transport(string player, params string[] options)
    {
        await using TestServer server = await TestServer.StartAsync(Patient);

        await Task.WhenAll(
            Transports.SelectMany(transport => new[] { Check(transport, "/disc", 0, 75), Check(transport, "/track/2", 20, 31) }));

        async Task Check(string transport, string path, int first, int count) => AssertSame(
            TestServer.Sectors(first, count),
            await Players.CaptureAsync(player, transport, server.Url(path), options),
            transport + path);
    }

    [Fact]
    public async Task Ffmpeg_and_mpv_seek_to_the_exact_sample()
    {
        await using TestServer server = await TestServer.StartAsync(Patient);

        // 0.413333 s is sector 31, which ffmpeg can ask for only to the millisecond.
        await Task.WhenAll(Transports.SelectMany(transport => new[]
        {
            Check("ffmpeg", transport, 18_228, "-ss", "0.413333"),
            Check("mpv", transport, 22_050, "--start=0.5"),
        }));

        async Task Check(string player, string transport, int first, params string[] options) => AssertSame(
            NoiseSource.Audio(first, 44_100 - first),
            await Players.CaptureAsync(player, transport, server.Url("/disc"), options),
            player + transport);
    }

    [Fact]
    public async Task Rtspsrc_seeks_to_the_exact_sample()
    {
        using var folder = new TemporaryFolder();
        string flags = (await Tool.RunAsync("pkg-config", "--cflags", "--libs", "gstreamer-1.0")).Succeeded().Output;
        string code = Path.Combine(Repository.Root, "tests", "CddaSuite.Rtsp.Tests", "Server", "rtspsrc-seek.c");
        (await Tool.RunAsync(
            "gcc", [code, "-o", folder["seek"], .. flags.Split([' ', '\n'], StringSplitOptions.RemoveEmptyEntries)])).Succeeded();
        await using TestServer server = await TestServer.StartAsync(Patient);

        await Task.WhenAll(Check("tcp", "1-0"), Check("udp", "1-0"), Check("http", "1-0"), Check("tcp", "2-0"));

        async Task Check(string transport, string version)
        {
            string file = folder[transport + version];
            string[] pipeline = Players.RtspsrcPipeline(transport, server.Url("/disc"), file, $"default-rtsp-version={version}");
            (await Tool.RunAsync(folder["seek"], string.Join(' ', pipeline), "510000000")).Succeeded();
            AssertSame(NoiseSource.Audio(22_491, 44_100 - 22_491), await File.ReadAllBytesAsync(file), transport + version);
        }
    }

    [Fact]
    public async Task Players_pass_digest_and_basic_and_play_over_TLS_and_IPv6()
    {
        var secret = new NetworkCredential("ann", "s3cret");
        const RtspAuthentication BothDigests = RtspAuthentication.DigestSha256 | RtspAuthentication.DigestMd5;
        await Task.WhenAll(
            Check(Patient with { Credential = secret }, "rtsp"),
            Check(Patient with { Credential = secret, Authentication = BothDigests }, "rtsp"),
            Check(Patient with { Credential = secret, Authentication = RtspAuthentication.Basic }, "rtsp"),
            Check(Patient with { Credential = secret, Certificate = TestCertificate.Create() }, "rtsps"),
            Check(Patient with { Address = IPAddress.IPv6Loopback }, "rtsp", "udp"));

        static async Task Check(RtspServerOptions options, string scheme, string transport = "tcp")
        {
            await using TestServer server = await TestServer.StartAsync(options);
            string url = server.Url("/track/1", scheme).Replace("://", options.Credential is null ? "://" : "://ann:s3cret@");
            byte[][] captures = await Task.WhenAll(
                Players.CaptureAsync("ffmpeg", transport, url),
                Players.CaptureAsync("rtspsrc", transport, url, "tls-validation-flags=0"));
            Assert.All(captures, capture => AssertSame(TestServer.Sectors(0, 20), capture, $"{url} {options.Authentication}"));
        }
    }

    [Fact]
    public async Task Ffprobe_reads_title_artist_and_duration_from_the_description()
    {
        var toc = new TableOfContents([new Track(1, default, 60)])
        {
            Tags = new([new(TagNames.Album, "Nacht\r\nm=video 0 RTP/AVP 96"), new(TagNames.AlbumArtist, "Björk")]),
        };
        await using TestServer server = await TestServer.StartAsync(source: new NoiseSource(toc));

        ToolResult probe =
            await Tool.RunAsync("ffprobe", "-v", "error", "-rtsp_transport", "tcp", "-show_format", server.Url("/disc"));

        Assert.Superset(
            new HashSet<string> { "nb_streams=1", "duration=0.800000", "TAG:title=Nacht  m=video 0 RTP/AVP 96",
                "TAG:comment=Björk" },
            probe.Succeeded().Output.Split('\n', StringSplitOptions.TrimEntries).ToHashSet());
    }

    private static void AssertSame(byte[] expected, byte[] captured, string what) => Assert.True(
        expected.AsSpan().SequenceEqual(captured),
        $"{what}: {captured.Length} bytes for {expected.Length}, {expected.AsSpan().CommonPrefixLength(captured)} right.");
}
