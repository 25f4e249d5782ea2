using System.Runtime.InteropServices;

namespace CddaSuite.Audio.Tests;

public class FineResamplerTests
{
    [Fact]
    public void At_speed_1_the_samples_are_unchanged()
    {
        byte[] audio = NoiseSource.Audio(0, 1000);
        var resampler = new FineResampler();

        byte[] output = [.. audio.Chunk(28).SelectMany(piece => resampler.Process(piece, 1).ToArray())];

        Assert.Equal(audio[..^(int)(resampler.Held * 4)], output);
    }

    [Theory]
    [InlineData(100)]
    [InlineData(5000)]
    [InlineData(19_000)]
    public void A_tone_stays_within_75_dB_of_the_ideal_while_the_speed_keeps_changing(int hertz)
    {
        var random = new Random(hertz);
        var resampler = new FineResampler();
        double place = 0, error = 0, energy = 0;

        foreach (int[] piece in Enumerable.Range(0, 44_100).Chunk(336))
        {
            double speed = 1 + (0.003 * (random.NextDouble() - 0.5));
            short[] input = [.. piece.SelectMany(sample => new[] { (short)Math.Round(Tone(sample)), (short)0 })];
            ReadOnlySpan<short> output =
                MemoryMarshal.Cast<byte, short>(resampler.Process(MemoryMarshal.AsBytes<short>(input), speed).Span);
            for (int index = 0; index < output.Length; index += 2, place += speed)
            {
                // The tone's abrupt start is no part of the tone.
                error += place < 48 ? 0 : Math.Pow(output[index] - Tone(place), 2) + Math.Pow(output[index + 1], 2);
                energy += Math.Pow(Tone(place), 2);
            }
        }

        Assert.Equal(44_100, place + resampler.Held, 1e-6);
        Assert.InRange(10 * Math.Log10(error / energy), -120, -75);

        double Tone(double sample) => 30_000 * Math.Sin(Math.Tau * hertz * sample / 44_100);
    }
}
