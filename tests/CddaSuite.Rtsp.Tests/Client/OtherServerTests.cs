using CddaSuite.Disc;

namespace CddaSuite.Rtsp.Tests;

public class OtherServerTests
{
    private static readonly RtspClientOptions Patient =
        new() { Timeout = TimeSpan.FromMinutes(2), Latency = TimeSpan.FromMilliseconds(20) };

    private static CancellationToken Token => TestContext.Current.CancellationToken;

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task Packets_may_outrun_the_reply_and_a_complete_stream_needs_no_goodbye(bool hangsUp)
    {
        using var server = new CannedServer { HangsUp = hangsUp };
        server.Answers["PLAY"] = _ => CannedServer.Packets(-1, 0, 2, 1, 3, 4, 5, 6, 7, 8, 9) + CannedServer.Playing;

        Assert.Equal(NoiseSource.Audio(0, 4410), (await CaptureAsync(server)).Audio);
    }

    [Fact]
    public async Task A_lost_packet_is_concealed_counted_and_moves_nothing_else()
    {
        using var server = new CannedServer();
        server.Answers["PLAY"] = _ => CannedServer.Playing + CannedServer.Packets(0, 1, 2, 3, 4, 6, 7, 8, 9);

        (byte[] audio, long concealed) = await CaptureAsync(server);

        Assert.Equal(441, concealed);
        Assert.Equal(NoiseSource.Audio(6 * 441, 4 * 441), audio[(6 * 441 * 4)..]);
    }

    [Fact]
    public async Task A_server_that_refuses_version_2_is_spoken_to_in_1()
    {
        using var server = new CannedServer();
        server.Answers["OPTIONS"] = request => request.Protocol == Protocol.Rtsp2 ? "RTSP/1.0 505 No\r\n\r\n" : CannedServer.Ok();

        Assert.Equal(NoiseSource.Audio(0, 4410), (await CaptureAsync(server, Patient with { PreferVersion2 = true })).Audio);
    }

    [Fact]
    public async Task UDP_is_asked_for_when_TCP_is_refused()
    {
        using var server = new CannedServer();
        server.Answers["SETUP"] = request => request.Headers["Transport"]!.Contains("client_port")
            ? CannedServer.Ok("Session: 1\r\nTransport: RTP/AVP;unicast\r\n")
            : "RTSP/1.0 461 No\r\nCSeq: CSEQ\r\n\r\n";
        await using RtspClient client = await RtspClient.ConnectAsync(server.Url, Patient, Token);

        await client.PlayAsync(cancellationToken: Token);

        Assert.Equal(["OPTIONS", "DESCRIBE", "SETUP", "SETUP", "PLAY"], await server.Requests.Reader.ReadAllAsync(Token).Take(5)
            .Select(request => request.Method).ToArrayAsync(Token));
    }

    [Fact]
    public async Task Over_TLS_a_plain_base_URL_does_not_let_audio_fall_back_to_UDP()
    {
        using var server = new CannedServer { Certificate = TestCertificate.Create() };
        Func<RtspRequest, string?> describe = server.Answers["DESCRIBE"];
        server.Answers["DESCRIBE"] =
            request => describe(request)!.Replace("CSEQ\r\n", $"CSEQ\r\nContent-Base: {server.Url}/\r\n");
        server.Answers["SETUP"] = request => request.Headers["Transport"]!.Contains("client_port")
            ? CannedServer.Ok("Session: 1\r\nTransport: RTP/AVP;unicast\r\n")
            : "RTSP/1.0 461 No\r\nCSeq: CSEQ\r\n\r\n";
        await using RtspClient client = await RtspClient.ConnectAsync(
            server.Url.Replace("rtsp:", "rtsps:"),
            Patient with { TrustedCertificate = server.Certificate.TargetCertificate },
            Token);

        var refusal = await Assert.ThrowsAsync<CddaException>(() => client.PlayAsync(cancellationToken: Token));

        Assert.Equal(ErrorCodes.Unsupported, refusal.Code);
    }

    [Fact]
    public async Task The_session_is_kept_alive_and_torn_down()
    {
        using var server = new CannedServer();
        RtspClient client = await RtspClient.ConnectAsync(server.Url, Patient, Token);
        await client.PlayAsync(cancellationToken: Token);

        RtspRequest keepAlive = await NextAsync("GET_PARAMETER");
        await client.DisposeAsync();

        Assert.Equal(("1234", "1234"), (keepAlive.Headers["Session"], (await NextAsync("TEARDOWN")).Headers["Session"]));

        ValueTask<RtspRequest> NextAsync(string method) =>
            server.Requests.Reader.ReadAllAsync(Token).FirstAsync(each => each.Method == method, Token);
    }

    [Theory]
    [InlineData("OPTIONS", null, "closed the connection")]
    [InlineData("OPTIONS", "HTTP/1.1 400 Bad Request\r\n\r\n", "It is a web server")]
    [InlineData("OPTIONS", "\u0015\u0003\u0003", "not RTSP")]
    [InlineData(
        "DESCRIBE", "RTSP/1.0 302 Moved\r\nCSeq: CSEQ\r\nLocation: rtsp://elsewhere/\r\n\r\n", "points to rtsp://elsewhere/")]
    [InlineData("DESCRIBE", "RTSP/1.0 200 OK\r\nCSeq: CSEQ\r\nContent-Length: 99999999\r\n\r\n", "body is longer")]
    [InlineData("DESCRIBE", "RTSP/1.0 200 OK\r\nCSeq: CSEQ\r\n\r\n", "no CD audio")]
    [InlineData("SETUP", "RTSP/1.0 200 OK\r\nCSeq: CSEQ\r\n\r\n", "set up no session")]
    [InlineData("PLAY", "RTSP/1.0 200 OK\r\nCSeq: CSEQ\r\n\r\n", "closed the connection")]
    public async Task Each_way_of_failing_has_its_message(string method, string? answer, string expected)
    {
        using var server = new CannedServer { HangsUp = true };
        server.Answers[method] = _ => answer;

        Assert.Contains(expected, (await Assert.ThrowsAsync<CddaException>(() => CaptureAsync(server))).Message);
    }

    [Fact]
    public async Task Silence_ends_with_a_time_out_or_a_cancellation()
    {
        using var server = new CannedServer();
        server.Answers["OPTIONS"] = _ => "";
        using var impatience = new CancellationTokenSource(50);

        var error = await Assert.ThrowsAsync<CddaException>(
            () => CaptureAsync(server, new() { Timeout = TimeSpan.FromMilliseconds(50) }));

        Assert.Contains("did not answer within", error.Message);
        await Assert.ThrowsAnyAsync<OperationCanceledException>(
            () => RtspClient.ConnectAsync(server.Url, Patient, impatience.Token));
    }

    [Fact]
    public async Task Audio_that_stops_coming_is_an_error()
    {
        var reception = new RtpReception(RtspUrl.Parse("rtsp://den/disc"), TimeSpan.FromMilliseconds(20));
        reception.Begin(new PlayedRange(0, 1000, null));

        Assert.StartsWith(
            "No audio has come", (await Assert.ThrowsAsync<CddaException>(() => reception.ReadAsync(Token).AsTask())).Message);
    }

    [Fact]
    public async Task Damaged_replies_are_played_or_refused_cleanly()
    {
        await Parallel.ForAsync(0, 120, new ParallelOptions { MaxDegreeOfParallelism = 20 }, async (seed, _) =>
        {
            var random = new Random(seed);
            using var server = new CannedServer { HangsUp = true };
            string method = server.Answers.Keys.ElementAt(random.Next(server.Answers.Count));
            char[] answer = [.. server.Answers[method](null!)!];
            answer[random.Next(Math.Min(answer.Length, 130))] = random.Next(2) == 0
                ? (char)random.Next(256)
                : "09-;=. "[random.Next(7)];
            server.Answers[method] = _ => new string(answer);

            Exception? error = await Record.ExceptionAsync(
                () => CaptureAsync(server, Patient with { Timeout = TimeSpan.FromMilliseconds(300) }));

            Assert.True(error is null or CddaException, $"Seed {seed}: {error}");
        });
    }

    private static async Task<(byte[] Audio, long Concealed)> CaptureAsync(CannedServer server, RtspClientOptions? options = null)
    {
        await using RtspClient client = await RtspClient.ConnectAsync(server.Url, options ?? Patient, Token);
        await client.PlayAsync(cancellationToken: Token);
        using var audio = new MemoryStream();
        while (await client.ReadAsync(Token) is { } buffer)
        {
            audio.Write(buffer.Data.Span);
        }

        return (audio.ToArray(), client.ConcealedSamples);
    }
}
