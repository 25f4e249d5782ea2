using System.Net;
using CddaSuite.Disc;
using CddaSuite.Pipeline;

namespace CddaSuite.Rtsp.Tests;

public class OwnServerTests
{
    private static readonly RtspClientOptions Patient = new() { Timeout = TimeSpan.FromMinutes(2) };
    private static readonly NetworkCredential Ann = new("ann", "s3cret ü");

    private static CancellationToken Token => TestContext.Current.CancellationToken;

    [Theory]
    [InlineData("127.0.0.1", false)]
    [InlineData("127.0.0.1", true)]
    [InlineData("::1", true)]
    public async Task The_disc_comes_bit_exact_on_every_unicast_transport(string address, bool version2)
    {
        await using TestServer server = await TestServer.StartAsync(new() { Address = IPAddress.Parse(address) });

        await Task.WhenAll(new[] { RtspTransport.Tcp, RtspTransport.Udp, RtspTransport.Tunnel }.Select(async transport =>
        {
            await using RtspClient client =
                await ConnectAsync(server.Url("/disc"), Patient with { Transport = transport, PreferVersion2 = version2 });
            await client.PlayAsync(cancellationToken: Token);

            Assert.Equal(TestServer.Sectors(0, 75), await ReadAsync(client));
            Assert.Equal((version2, TimeSpan.FromSeconds(1), 0),
                (client.Protocol == Protocol.Rtsp2, client.Duration, client.ConcealedSamples));
        }));
    }

    [Theory]
    [InlineData(RtspAuthentication.DigestMd5)]
    [InlineData(RtspAuthentication.DigestSha256)]
    [InlineData(RtspAuthentication.Basic)]
    public async Task Each_kind_of_login_works_and_a_wrong_or_missing_one_is_named(RtspAuthentication kind)
    {
        await using TestServer server = await TestServer.StartAsync(new() { Credential = Ann, Authentication = kind });
        RtspClientOptions options = Patient with { Credential = Ann, AllowBasic = true };

        Assert.Equal(TestServer.Sectors(0, 20),
            (await CaptureSink.DrainAsync(new RtspSource(server.Url("/track/1"), options), Token)).Audio);
        Assert.Contains("asks for a user name", await RefusalAsync(server.Url("/disc"), Patient));
        Assert.Contains(
            "did not accept", await RefusalAsync(server.Url("/disc"), options with { Credential = new("ann", "no") }));
    }

    [Fact]
    public async Task A_password_is_not_sent_readably_unless_that_is_allowed()
    {
        await using TestServer server =
            await TestServer.StartAsync(new() { Credential = Ann, Authentication = RtspAuthentication.Basic });

        Assert.Contains("keeps the password secret", await RefusalAsync(server.Url("/disc"), Patient with { Credential = Ann }));
    }

    [Theory]
    [InlineData(RtspTransport.Auto)]
    [InlineData(RtspTransport.Tunnel)]
    public async Task TLS_works_with_the_trusted_certificate_and_with_no_other(RtspTransport transport)
    {
        var certificate = TestCertificate.Create();
        await using TestServer server = await TestServer.StartAsync(
            new() { Certificate = certificate, Credential = Ann, Authentication = RtspAuthentication.Basic });
        string url = server.Url("/track/1", "rtsps");
        RtspClientOptions options =
            Patient with { Transport = transport, Credential = Ann, TrustedCertificate = certificate.TargetCertificate };

        Assert.Equal(TestServer.Sectors(0, 20), (await CaptureSink.DrainAsync(new RtspSource(url, options), Token)).Audio);
        Assert.Contains("certificate", await RefusalAsync(url, options with { TrustedCertificate = null }));
        Assert.Contains("certificate", await RefusalAsync(
            url, options with { TrustedCertificate = TestCertificate.Create().TargetCertificate }));
    }

    [Theory]
    [InlineData(RtspTransport.Tcp)]
    [InlineData(RtspTransport.Udp)]
    public async Task Seeking_pausing_and_setting_the_track_lose_no_sample(RtspTransport transport)
    {
        await using TestServer server = await TestServer.StartAsync(source: new NoiseSource(75_000, 31, 24));
        await using RtspClient client = await ConnectAsync(server.Url("/disc"), Patient with { Transport = transport });
        await client.PlayAsync(cancellationToken: Token);

        await client.PlayAsync(CdAudio.ToTime(12_345), cancellationToken: Token);
        await client.PauseAsync(Token);
        await client.ResumeAsync(Token);
        Assert.Equal(NoiseSource.Audio(12_345, 30_000), (await ReadAsync(client, 30_000))[..120_000]);
        await client.SetParameterAsync("track", "3", Token);

        Assert.Equal(TestServer.Sectors(75_031, 24), await ReadAsync(client));
        Assert.Equal(["3"], (await client.GetParametersAsync(["track", "toc"], Token))["track"]);
        Assert.Equal(ErrorCodes.Usage,
            (await Assert.ThrowsAsync<CddaException>(() => client.PlayAsync(TimeSpan.FromDays(1), null, Token))).Code);
        await client.PlayAsync(CdAudio.ToTime(7), CdAudio.ToTime(1000), Token);
        Assert.Equal(NoiseSource.Audio(7, 993), await ReadAsync(client));
    }

    [Fact]
    public async Task Setting_the_track_in_a_pause_drops_what_was_unread()
    {
        await using TestServer server = await TestServer.StartAsync(source: new NoiseSource(75_000, 31, 24));
        await using RtspClient client = await ConnectAsync(server.Url("/disc"), Patient);
        await client.PlayAsync(cancellationToken: Token);
        await TestServer.WaitUntilAsync(() => client.Reception.Backlog > 0);
        await client.PauseAsync(Token);

        await client.SetParameterAsync("track", "3", Token);
        await client.ResumeAsync(Token);

        AudioBuffer? first = await client.ReadAsync(Token);
        Assert.Equal(75_031 * 588L, first!.Position);
        Assert.Equal(TestServer.Sectors(75_031, 24), (byte[])[.. first.Data.ToArray(), .. await ReadAsync(client)]);
    }

    [Fact]
    public async Task A_reader_that_falls_behind_pauses_the_server_and_loses_nothing()
    {
        await using TestServer server = await TestServer.StartAsync(source: new NoiseSource(75 * 1000));
        await using RtspClient client = await ConnectAsync(server.Url("/disc"), Patient);
        server.Clock.Hold();
        await client.PlayAsync(stop: TimeSpan.FromSeconds(30), cancellationToken: Token);

        await TestServer.WaitUntilAsync(() =>
        {
            server.Clock.Skip(TimeSpan.FromSeconds(client.Reception.Backlog < RtspSessionControl.MaxBacklogSamples ? 0.1 : 0));
            return client.Reception.Backlog >= RtspSessionControl.MaxBacklogSamples;
        });
        while (!(await client.GetParametersAsync(["state"], Token))["state"].Contains("ready"))
        {
            await Task.Delay(20, Token);
        }

        server.Clock.Run(speed: 10);
        byte[] audio = await ReadAsync(client);
        Assert.True(TestServer.Sectors(0, 75 * 30).AsSpan().SequenceEqual(audio));
    }

    [Fact]
    public async Task The_source_cuts_buffers_at_tracks_tags_them_and_seeks_by_track()
    {
        await using TestServer server = await TestServer.StartAsync();
        var source = new RtspSource(server.Url("/disc"), Patient);
        await source.SetStateAsync(State.Paused, Token);

        Assert.False(source.Seek(new Seek(Position.Track(4))));
        Assert.True(source.Seek(new Seek(Position.Track(2))));
        Assert.True(source.TryQuery(new SeekingQuery(Format.Track), out StreamRange tracks));
        CaptureSink sink = await CaptureSink.DrainAsync(source, Token);

        Assert.Equal(new StreamRange(1, 3), tracks);
        Assert.Equal(TestServer.Sectors(20, 55), sink.Audio);
        Assert.Equal([31 * 588, 24 * 588], sink.Items.OfType<AudioBuffer>()
            .GroupBy(buffer => buffer.Track, (_, all) => all.Sum(each => each.SampleCount)));
        Assert.Equal([null, "2", "3"], sink.Items.OfType<TagEvent>().Select(tags => tags.Tags[TagNames.TrackNumber]));
    }

    [Fact]
    public async Task A_stream_that_ends_early_says_how_much_is_missing()
    {
        await using TestServer server = await TestServer.StartAsync(source: new FailingSource(10, 75));
        var sink = new CaptureSink();
        await using var pipeline = new AudioPipeline(new RtspSource(server.Url("/disc"), Patient), sink);
        long missing = 0;
        pipeline.Bus.Posted += message => missing += (message as QosMessage)?.SampleCount ?? 0;

        await pipeline.RunAsync(Token);

        Assert.InRange(missing, 65 * 588, 66 * 588);
        Assert.Equal(NoiseSource.Audio(0, (75 * 588) - missing), sink.Audio);
    }

    [Fact]
    public async Task Finishing_a_live_stream_that_has_ended_leaves_its_sink_to_finish()
    {
        await using TestServer server = await TestServer.StartAsync(source: new NoiseSource(10));
        var source = new RtspSource(server.Url("/live"), Patient);
        var sink = new EndingSink(source.Finish);
        await using var pipeline = new AudioPipeline(source, sink);

        await pipeline.RunAsync(Token);

        Assert.Single(sink.Items.OfType<EndOfStreamEvent>());
    }

    [Fact]
    public async Task Rooms_get_one_instant_for_each_sample_and_one_room_moves_them_all()
    {
        await using TestServer server = await TestServer.StartAsync(new() { ClockPort = 0 }, new NoiseSource(75_000, 75_000));
        uint mark = BitConverter.ToUInt32(NoiseSource.Audio((75_000 * 588L) + 20_000, 1));
        Listener[] rooms = [new(mark), new(mark)];
        await using var first = new AudioPipeline(new RtspSource(server.Url("/live"), Patient), rooms[0]);
        await using var second =
            new AudioPipeline(new RtspSource(server.Url("/live"), Patient with { Transport = RtspTransport.Udp }), rooms[1]);
        await Task.WhenAll(first.SetStateAsync(State.Playing, Token), second.SetStateAsync(State.Playing, Token));
        await Task.WhenAll(rooms.Select(room => room.Started.Task)).WaitAsync(Patient.Timeout, Token);

        Assert.True(second.Seek(new Seek(Position.Track(2))));

        TimeSpan[] instants = await Task.WhenAll(rooms.Select(room => room.Marked.Task)).WaitAsync(Patient.Timeout, Token);
        Assert.IsType<NetworkClock>(first.Clock);
        Assert.Equal(instants[0].TotalMilliseconds, instants[1].TotalMilliseconds, 0.05);
    }

    private static Task<RtspClient> ConnectAsync(string url, RtspClientOptions options) =>
        RtspClient.ConnectAsync(url, options, Token);

    private static async Task<string> RefusalAsync(string url, RtspClientOptions options) =>
        (await Assert.ThrowsAsync<CddaException>(() => ConnectAsync(url, options))).Message;

    private static async Task<byte[]> ReadAsync(RtspClient client, int atLeastSamples = int.MaxValue)
    {
        using var audio = new MemoryStream();
        while (audio.Length / 4 < atLeastSamples && await client.ReadAsync(Token) is { } buffer)
        {
            audio.Write(buffer.Data.Span);
        }

        return audio.ToArray();
    }

    private sealed class EndingSink(Action atFirstEnd) : CaptureSink
    {
        protected override ValueTask OnEventAsync(StreamEvent streamEvent, CancellationToken cancellationToken)
        {
            if (streamEvent is EndOfStreamEvent && !Items.Contains(streamEvent))
            {
                atFirstEnd();
            }

            return base.OnEventAsync(streamEvent, cancellationToken);
        }
    }

    /// <summary>Notes the instant, on the server's clock, at which one sample of the disc is to be heard.</summary>
    private sealed class Listener(uint mark) : Sink
    {
        public TaskCompletionSource Started { get; } = new(TaskCreationOptions.RunContinuationsAsynchronously);

        public TaskCompletionSource<TimeSpan> Marked { get; } = new(TaskCreationOptions.RunContinuationsAsynchronously);

        protected override ValueTask RenderAsync(AudioBuffer buffer, CancellationToken cancellationToken)
        {
            Started.TrySetResult();
            if (System.Runtime.InteropServices.MemoryMarshal.Cast<byte, uint>(buffer.Data.Span)
                .IndexOf(mark) is >= 0 and int index)
            {
                Marked.TrySetResult(
                    buffer.PlayAt!.Value + CdAudio.ToTime(index) - ((NetworkClock)Pipeline!.Clock).FromProvider(default));
            }

            return default;
        }
    }
}
