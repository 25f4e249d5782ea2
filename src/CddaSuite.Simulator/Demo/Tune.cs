using System.Runtime.InteropServices;
using CddaSuite.Disc;

namespace CddaSuite.Simulator;

/// <summary>A broken-chord figure over a bass, on a soft bell. Each sample follows from its position alone.</summary>
/// <param name="Key">The tonic of the major scale, as a MIDI note.</param>
/// <param name="StepsPerSecond">Notes of the figure in a second.</param>
/// <param name="Chords">The root of each bar, as a degree of the scale from 0.</param>
/// <param name="Figure">The notes of a bar, as degrees above its root.</param>
internal sealed record Tune(int Key, int StepsPerSecond, int[] Chords, int[] Figure)
{
    private const int WaveBits = 12, AttackSamples = 300, RingingSteps = 5;

    private static readonly int[] MajorScale = [0, 2, 4, 5, 7, 9, 11];

    // Rounded to integers, so that the last digit of a platform's sine cannot change the disc.
    private static readonly int[] Wave =
    [
        .. Enumerable.Range(0, (1 << WaveBits) + 1).Select(i => 2.0 * i / (1 << WaveBits)).Select(turn =>
            (int)Math.Round(4000 * (double.SinPi(turn) + (0.3 * double.SinPi(2 * turn)) + (0.08 * double.SinPi(3 * turn))))),
    ];

    /// <summary>
    /// Adds to <paramref name="audio"/> what sounds there of a piece that is <paramref name="length"/> samples long.
    /// </summary>
    public void Play(long firstSample, int length, Span<byte> audio)
    {
        Span<short> mix = MemoryMarshal.Cast<byte, short>(audio);
        int stepLength = CdAudio.SampleRate / StepsPerSecond, barLength = stepLength * Figure.Length;
        int lastBar = (length / barLength) - 1;
        long end = Math.Min(length, firstSample + (mix.Length / CdAudio.Channels));
        for (int bar = (int)Math.Max(0, (firstSample / barLength) - 1); bar <= lastBar && bar * barLength < end; bar++)
        {
            // The last bar comes home to the tonic and rings out.
            int root = bar == lastBar ? 0 : Chords[bar % Chords.Length], start = bar * barLength;
            int bassLength = bar == lastBar ? length - start : barLength + stepLength;
            Ring(Pitch(root) - 24, start - firstSample, bassLength, 0.5f, mix);
            for (int step = 0; step < Figure.Length; step++)
            {
                int at = start + (step * stepLength), ringing = Math.Min(RingingSteps * stepLength, length - at);
                Ring(Pitch(root + Figure[step]), at - firstSample, ringing, 0.25f + (0.05f * Figure[step]), mix);
            }
        }
    }

    private static void Ring(int note, long start, int length, float pan, Span<short> mix)
    {
        uint phaseStep = (uint)Math.Round(440 * Math.Pow(2, (note - 69) / 12.0) / CdAudio.SampleRate * (1 << 24)) << 8;
        for (long at = Math.Max(0, start); at < Math.Min(mix.Length / CdAudio.Channels, start + length); at++)
        {
            int age = (int)(at - start);
            uint phase = (uint)age * phaseStep, cell = phase >> (32 - WaveBits);
            float wave = Wave[cell] + ((Wave[cell + 1] - Wave[cell]) * ((phase << WaveBits) / (float)uint.MaxValue));
            float left = 1 - (age / (float)length), value = 3 * wave * left * left * Math.Min(1, age / (float)AttackSamples);
            mix[(int)(2 * at)] += (short)(value * (1 - pan));
            mix[(int)(2 * at) + 1] += (short)(value * pan);
        }
    }

    private int Pitch(int degree) => Key + (12 * (degree / MajorScale.Length)) + MajorScale[degree % MajorScale.Length];
}
