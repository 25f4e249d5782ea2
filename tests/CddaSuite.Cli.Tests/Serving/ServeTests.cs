using System.Net;
using System.Net.Sockets;
using System.Text;
using System.Text.Json;

namespace CddaSuite.Cli.Tests;

public sealed class ServeTests : IDisposable
{
    private static readonly byte[] Audio = NoiseSource.Audio(0, 50 * 588);
    private readonly Cdda _cdda = new();

    public ServeTests()
    {
        File.WriteAllBytes(_cdda.Folder["a.bin"], Audio);
        File.WriteAllText(
            _cdda.Folder["a.cue"], "FILE a.bin BINARY\nTRACK 01 AUDIO\nINDEX 01 00:00:00\nTRACK 02 AUDIO\nINDEX 01 00:00:20\n");
    }

    [Fact]
    public async Task Serve_prints_its_URLs_keeps_to_loopback_and_says_how_to_open_up()
    {
        using RunningCdda server = _cdda.Start("serve", "-d", "a.cue", "--port", "0");
        string disc = await server.ReadLineAsync();

        byte[] track = await CaptureAsync(await server.ReadLineAsync("/track/2"));
        ToolResult end = await server.StopAsync();

        Assert.Matches(@"^rtsp://127\.0\.0\.1:\d+/disc$", disc);
        Assert.Equal(Audio[(20 * 2352)..], track);
        Assert.Equal((130, disc.Replace("/disc", "/live")), (end.ExitCode, end.Output.Trim()));
        Assert.Contains("--listen 0.0.0.0", end.Error);
    }

    [Theory]
    [InlineData("--certificate", "cert.pem", "--key", "key.pem")]
    [InlineData("--certificate", "both.pfx")]
    public async Task Serve_speaks_rtsps_with_a_password(params string[] certificate)
    {
        (await Tool.RunAsync(
            _cdda.StartInfo(Tool.Find("openssl"), "req", "-x509", "-newkey", "ec", "-pkeyopt", "ec_paramgen_curve:P-256",
            "-subj", "/CN=localhost", "-passout", "pass:lock", "-keyout", "key.pem", "-out", "cert.pem"))).Succeeded();
        (await Tool.RunAsync(_cdda.StartInfo(Tool.Find("openssl"), "pkcs12", "-export", "-in", "cert.pem", "-inkey", "key.pem",
            "-passin", "pass:lock", "-passout", "pass:lock", "-out", "both.pfx"))).Succeeded();
        (_cdda.Variables["CDDA_PASSWORD"], _cdda.Variables["CDDA_KEY_PASSWORD"]) = ("s3cret", "lock");
        using RunningCdda server = _cdda.Start(["serve", "-d", "a.cue", "--port", "0", "--user", "ann", .. certificate]);
        string url = await server.ReadLineAsync("rtsps://");

        Assert.Equal(Audio, await CaptureAsync(url.Replace("://", "://ann:s3cret@")));
        Assert.Contains("401", (await Tool.RunAsync("ffprobe", url)).Error);
    }

    [Fact]
    public async Task Json_names_the_ports_in_one_document()
    {
        using RunningCdda server = _cdda.Start("serve", "-d", "demo:", "--port", "0", "--clock-port", "0", "--json");
        var text = new StringBuilder();
        while (!text.ToString().EndsWith('}'))
        {
            text.Append(await server.ReadLineAsync());
        }

        JsonElement json = JsonElement.Parse(text.ToString());
        using var udp = new UdpClient();
        var clock = new IPEndPoint(IPAddress.Loopback, json.GetProperty("clockPort").GetInt32());
        await udp.SendAsync(new byte[16], clock, TestContext.Current.CancellationToken);

        Assert.Equal(16, (await udp.ReceiveAsync(TestContext.Current.CancellationToken)).Buffer.Length);
        Assert.Equal($"rtsp://127.0.0.1:{json.GetProperty("port")}/disc", json.GetProperty("urls")[0].GetString());
        Assert.Empty((await server.StopAsync()).Output);
    }

    [Theory]
    [InlineData("CDDA_PASSWORD", "--user", "ann")]
    [InlineData("--user", "--auth", "sha256")]
    [InlineData("--certificate", "--key", "key.pem")]
    [InlineData("--port", "--listen", "8554")]
    [InlineData("--port", "--listen", "127.0.0.1:8554")]
    [InlineData("multicast group", "--multicast", "127.0.0.1:5004")]
    [InlineData("0 to 63", "--dscp", "64")]
    public async Task A_wrong_option_is_refused_with_its_remedy(string remedy, params string[] options) =>
        Assert.Contains(
            remedy, (await _cdda.RunAsync(["serve", "-d", "a.cue", "--port", "0", "--json", .. options])).Failed(2, "usage"));

    [Fact]
    public async Task A_file_that_is_no_certificate_is_named() => Assert.Contains(
        "a.cue", (await _cdda.RunAsync("serve", "-d", "a.cue", "--port", "0", "--json", "--certificate", "a.cue"))
            .Failed(1, "invalid-data"));

    [Theory]
    [InlineData("0.0.0.0", "239.255.12.34:5004", "192.0.2.1")]
    [InlineData("::", "[ff15::cdda]:5004", "[2001:db8::1]")]
    public async Task In_a_network_of_its_own_serve_takes_other_addresses_and_multicasts_live(
        string listen, string group, string host)
    {
        Tool.Find("ip");
        Tool.Find("ffmpeg");
        string[] unshare = Environment.IsPrivilegedProcess ? ["--net"] : ["--net", "--map-root-user"];
        Assert.SkipUnless((await Tool.RunAsync("unshare", [.. unshare, "true"])).ExitCode == 0, "Needs network namespaces.");
        File.WriteAllBytes(_cdda.Folder["a.bin"], NoiseSource.Audio(0, 9000 * 588));

        // Both ends of the cable are in the namespace, so nothing can leave it.
        const string Script = """
            set -e
            ip link set lo up
            ip link add near type veth peer name far
            ip address add 192.0.2.1/24 dev near
            ip address add 2001:db8::1/64 dev near nodad
            ip link set near up
            ip link set far up
            ip route add default dev near
            ip -6 route add multicast ff15::/16 dev near table local
            mkfifo urls
            "$0" serve -d a.cue --offline --listen "$1" --multicast "$2" --dscp 46 >urls &
            trap "kill $!" EXIT
            exec 3<urls
            read url <&3
            echo "$url"
            ffmpeg -nostdin -v error -rtsp_transport udp -i "rtsp://192.0.2.1:8554/disc" -t 0.2 -f s16le unicast.raw
            ffmpeg -nostdin -v error -rtsp_transport udp_multicast -i "rtsp://$3:8554/live" -t 0.3 -f s16le multicast.raw
            """;
        ToolResult result = await Tool.RunAsync(
            _cdda.StartInfo(Tool.Find("unshare"), [.. unshare, "sh", "-c", Script, Cdda.Program, listen, group, host]));

        Assert.Equal("rtsp://192.0.2.1:8554/disc", result.Succeeded().Output.Trim());
        Assert.Contains("Anyone who can reach", result.Error);
        Assert.Equal(NoiseSource.Audio(0, 8820), File.ReadAllBytes(_cdda.Folder["unicast.raw"]));
        Assert.Equal(NoiseSource.Audio(0, 13_230), File.ReadAllBytes(_cdda.Folder["multicast.raw"]));
    }

    [Fact]
    public async Task Clients_that_would_use_up_the_descriptors_are_refused_and_the_server_lives()
    {
        Assert.SkipUnless(OperatingSystem.IsLinux(), "The limit is Linux's.");
        const string Script = "ulimit -n 300; exec \"$0\" serve -d a.cue --offline --port 0";
        using var server = new RunningCdda(_cdda.StartInfo("sh", "-c", Script, Cdda.Program));
        string url = await server.ReadLineAsync();
        List<TcpClient> clients = [.. Enumerable.Range(0, 250).Select(_ => new TcpClient("127.0.0.1", new Uri(url).Port))];

        using var last = new StreamReader(clients[^1].GetStream());
        Assert.Equal("RTSP/1.0 503 Service Unavailable", await last.ReadLineAsync(TestContext.Current.CancellationToken));

        clients.ForEach(client => client.Dispose());
        Assert.Equal(130, (await server.StopAsync()).ExitCode);
    }

    public void Dispose() => _cdda.Dispose();

    private static async Task<byte[]> CaptureAsync(string url) =>
        (await Tool.RunAsync("ffmpeg", "-nostdin", "-v", "error", "-rtsp_transport", "tcp", "-i", url, "-f", "s16le", "-"))
            .Succeeded().Bytes;
}
