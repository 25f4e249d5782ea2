using System.Runtime.InteropServices;
using CddaSuite.Disc;

namespace CddaSuite.Audio.Tests;

/// <summary>Seeded audio that exercises the different paths of a codec.</summary>
internal static class Signals
{
    public static string[] Kinds { get; } =
    [
        "music", "silence", "level", "noise", "extremes", "opposed", "mono",
        "one-sided", "wasted", "clicks", "quiet", "tone", "ramp",
    ];

    public static byte[] Make(string kind, int count, int seed = 1)
    {
        var random = new Random(seed);
        double[] notes = [.. Enumerable.Range(0, 6).Select(_ => 0.01 + (0.3 * random.NextDouble()))];
        return From(count, index => kind switch
        {
            "music" => (Chord(index, 0), (0.6 * Chord(index, 0)) + (0.4 * Chord(index, 3))),
            "silence" => (0, 0),
            "level" => (short.MinValue, short.MaxValue),
            "noise" => (Noise(32768), Noise(32768)),
            "extremes" => random.Next(2) == 0 ? (short.MinValue, short.MaxValue) : (short.MaxValue, short.MinValue),
            "opposed" => (3 * Chord(index, 0)) is var loud ? (loud, -loud) : default,
            "mono" => Chord(index, 0) is var both ? (both, both) : default,
            "one-sided" => (0, Chord(index, 0)),
            "wasted" => ((int)Chord(index, 0) & ~7, (int)Chord(index, 3) & ~255),
            "clicks" => (random.Next(700) == 0 ? Noise(32768) : 0, random.Next(3000) == 0 ? short.MinValue : Noise(2)),
            "quiet" => (Noise(0.6), Noise(1.2)),
            "tone" => (32767 * Math.Sin(index * notes[0]), 32767 * Math.Cos(index * Math.PI)),
            "ramp" => ((short)(index * 3), (short)(-index * 257)),
            _ => throw new ArgumentOutOfRangeException(nameof(kind)),
        });

        double Noise(double size) => size * ((2 * random.NextDouble()) - 1);

        double Chord(int index, int first) => Math.Exp(-(index % 9000) / 3000.0)
            * ((5000 * (Math.Sin(index * notes[first]) + Math.Sin(index * notes[first + 1]) + Math.Sin(index * notes[first + 2])))
                + Noise(90));
    }

    /// <summary>A sine in both channels, its peak in dB below full scale.</summary>
    public static byte[] Sine(double hertz, double decibels, double seconds) => From(
        (int)(seconds * CdAudio.SampleRate),
        index => (32768 * Math.Pow(10, decibels / 20) * Math.Sin(2 * Math.PI * hertz * index / CdAudio.SampleRate)) is var x
            ? (x, x)
            : default);

    public static short[] Values(ReadOnlySpan<byte> audio) => MemoryMarshal.Cast<byte, short>(audio).ToArray();

    private static byte[] From(int count, Func<int, (double Left, double Right)> sample)
    {
        short[] values = new short[2 * count];
        for (int index = 0; index < count; index++)
        {
            (double left, double right) = sample(index);
            (values[2 * index], values[(2 * index) + 1]) =
                (short.CreateSaturating(Math.Round(left)), short.CreateSaturating(Math.Round(right)));
        }

        return MemoryMarshal.AsBytes(values.AsSpan()).ToArray();
    }
}
