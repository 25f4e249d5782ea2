using CddaSuite.Disc;
using CddaSuite.Pipeline;

namespace CddaSuite.Audio.Tests;

public sealed class DeEmphasisFilterTests
{
    [Fact]
    public void The_response_follows_the_ideal_curve()
    {
        Assert.All([20, 100, 500, .. Enumerable.Range(1, 22).Select(kilohertz => kilohertz * 1000)], hertz =>
        {
            byte[] input = Signals.Sine(hertz, -1, 0.2);
            double omega = 2 * Math.PI * hertz;
            double ideal = 10 * Math.Log10((1 + Math.Pow(omega * 15e-6, 2)) / (1 + Math.Pow(omega * 50e-6, 2)));

            byte[] output = Filter(input, input.Length);

            Assert.Equal(ideal, 10 * Math.Log10(Energy(output) / Energy(input)), 0.05);
        });

        static double Energy(byte[] audio) => Signals.Values(audio.AsSpan(audio.Length / 2)).Sum(value => (double)value * value);
    }

    [Fact]
    public void The_size_of_the_buffers_makes_no_difference()
    {
        byte[] audio = Signals.Make("extremes", 5000);

        Assert.Equal(Filter(audio, audio.Length), Filter(audio, 28));
    }

    [Fact]
    public void A_steady_level_passes_with_no_click_at_the_start()
    {
        byte[] audio = Signals.Make("level", 100);

        Assert.Equal(audio, Filter(audio, audio.Length));
    }

    [Fact]
    public async Task Only_the_flagged_track_is_filtered()
    {
        var toc = new TableOfContents(
            [new(1, new(0), 30), new(2, new(30), 30) { Control = TrackControl.PreEmphasis }, new(3, new(60), 30)]);
        var sink = new CaptureSink();
        await using var pipeline = new AudioPipeline(
            new NoiseSource(toc) { Mode = CddaMode.Continuous }, new DeEmphasisFilter(), sink);

        await pipeline.RunAsync(TestContext.Current.CancellationToken);

        byte[][] tracks = [.. NoiseSource.Audio(0, 90 * 588).Chunk(30 * CdAudio.BytesPerSector)];
        Assert.Equal([.. tracks[0], .. Filter(tracks[1], 4000), .. tracks[2]], sink.Audio);
    }

    private static byte[] Filter(byte[] input, int bufferBytes)
    {
        var filter = new DeEmphasisFilter { Always = true };
        byte[] audio = [.. input];
        for (int start = 0; start < audio.Length; start += bufferBytes)
        {
            Memory<byte> part = audio.AsMemory(start, Math.Min(bufferBytes, audio.Length - start));
            filter.Process(part.Span, new AudioBuffer(part, start / CdAudio.BytesPerSample));
        }

        return audio;
    }
}
