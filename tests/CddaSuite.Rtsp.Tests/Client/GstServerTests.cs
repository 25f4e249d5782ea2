using System.Net;
using CddaSuite.Disc;
using CddaSuite.Pipeline;
using NAudio.Wave;

namespace CddaSuite.Rtsp.Tests;

public sealed class GstServerTests : IDisposable
{
    private const int Length = 44_100 + 588;

    private static readonly RtspClientOptions Patient = new() { Timeout = TimeSpan.FromMinutes(1) };

    private readonly TemporaryFolder _folder = new();

    public GstServerTests()
    {
        using var wav = new WaveFileWriter(_folder["audio.wav"], new WaveFormat(44_100, 2));
        wav.Write(NoiseSource.Audio(0, Length));
    }

    private static CancellationToken Token => TestContext.Current.CancellationToken;

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task A_capture_is_bit_exact_on_every_unicast_transport(bool version2)
    {
        using GstPeer server = await GstPeer.StartAsync("serve", _folder["audio.wav"]);

        CaptureSink[] captures =
            await Task.WhenAll(new[] { RtspTransport.Tcp, RtspTransport.Udp, RtspTransport.Tunnel }.Select(transport =>
            CaptureSink.DrainAsync(
                new RtspSource(Url(server), Patient with { Transport = transport, PreferVersion2 = version2 }), Token)));

        Assert.All(captures, capture => Assert.Equal(NoiseSource.Audio(0, Length), capture.Audio));
    }

    [Fact]
    public async Task A_seek_behind_a_Digest_login_lands_on_the_sample()
    {
        using GstPeer server = await GstPeer.StartAsync("serve", _folder["audio.wav"], "ann", "s3cret");
        var source = new RtspSource(Url(server), Patient with { Credential = new NetworkCredential("ann", "s3cret") });
        await source.SetStateAsync(State.Paused, Token);

        Assert.True(source.Seek(new Seek(Position.Sample(22_050)) { Stop = Position.Sample(30_001) }));

        Assert.Equal(NoiseSource.Audio(22_050, 7951), (await CaptureSink.DrainAsync(source, Token)).Audio);
        Assert.Equal(ErrorCodes.PermissionDenied, (await Assert.ThrowsAsync<CddaException>(() =>
            RtspClient.ConnectAsync(Url(server).Replace("//", "//ann:wrong@"), Patient, Token))).Code);
    }

    private static string Url(GstPeer server) => $"rtsp://127.0.0.1:{server.Port}/audio";
}
