using System.Runtime.InteropServices;
using CddaSuite.Disc;
using CddaSuite.Pipeline;

namespace CddaSuite.Audio.Tests;

public sealed class SpeakerSinkTests : IDisposable
{
    private readonly TemporaryFolder _folder = new();

    public SpeakerSinkTests() => Assert.SkipUnless(NativeLibrary.TryLoad("libasound.so.2", out _), "Needs ALSA.");

    private static CancellationToken Token => TestContext.Current.CancellationToken;

    public void Dispose() => _folder.Dispose();

    [Fact]
    public async Task ALSAs_file_plugin_gets_every_sample_unchanged_and_labelled_as_CD_audio()
    {
        var sink = new SpeakerSink { Device = $"file:FILE={_folder["heard.wav"]},FORMAT=wav" };
        await using var pipeline = new AudioPipeline(new NoiseSource(40, 75, 3) { Mode = CddaMode.Continuous }, sink);

        await pipeline.RunAsync(Token);

        byte[] wav = await File.ReadAllBytesAsync(_folder["heard.wav"], Token);
        Assert.Equal("0100" + "0200" + "44AC0000" + "10B10200" + "0400" + "1000", Convert.ToHexString(wav[20..36]));
        Assert.Equal(NoiseSource.Audio(0, 118 * 588), wav[44..]);
    }

    [Fact]
    public async Task An_unknown_device_is_named()
    {
        await using var pipeline = new AudioPipeline(new NoiseSource(10), new SpeakerSink { Device = "no-such-card" });

        var error = await Assert.ThrowsAsync<CddaException>(() => pipeline.RunAsync(Token));

        Assert.StartsWith("Cannot play on the sound device 'no-such-card'", error.Message);
    }
}
