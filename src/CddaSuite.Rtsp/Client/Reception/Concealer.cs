using System.Runtime.InteropServices;
using CddaSuite.Disc;

namespace CddaSuite.Rtsp;

/// <summary>
/// Makes up audio for a gap: linear prediction carries the sound on from before it and back from after it, and the two are
/// cross-faded. Tones run through a lost packet with no click; in a long gap they fade to silence and return.
/// </summary>
internal sealed class Concealer
{
    private const int Order = 32;
    private const int HistorySamples = 1024;
    private const int ReachSamples = 30 * CdAudio.SampleRate / 1000;

    private readonly byte[] _history = new byte[HistorySamples * CdAudio.BytesPerSample];

    public void Remember(ReadOnlySpan<byte> audio)
    {
        audio = audio[Math.Max(audio.Length - _history.Length, 0)..];
        _history.AsSpan(audio.Length).CopyTo(_history);
        audio.CopyTo(_history.AsSpan(_history.Length - audio.Length));
    }

    /// <summary>Audio for <paramref name="count"/> samples from <paramref name="start"/> of a gap.</summary>
    public byte[] Fill(int gap, int start, int count, ReadOnlySpan<byte> following)
    {
        byte[] audio = new byte[count * CdAudio.BytesPerSample];
        Span<short> values = MemoryMarshal.Cast<byte, short>(audio.AsSpan());
        int reach = Math.Min(gap, ReachSamples);
        for (int channel = 0; channel < CdAudio.Channels; channel++)
        {
            double[] before = Channel(_history, channel), after = Channel(following, channel), predictor = FitPredictor(before);

            // A stationary sound has the same predictor in both directions.
            Array.Reverse(after);
            double[] forwards = Extend(before, predictor, reach), backwards = Extend(after, predictor, reach);
            for (int index = 0; index < count; index++)
            {
                double value = Faded(forwards, start + index) + Faded(backwards, gap - 1 - start - index);
                values[(index * CdAudio.Channels) + channel] =
                    (short)Math.Clamp(Math.Round(value), short.MinValue, short.MaxValue);
            }
        }

        Remember(start + count == gap ? audio : []);
        return audio;

        static double Faded(double[] extension, int distance) =>
            distance < extension.Length ? extension[distance] * (1 + double.CosPi((distance + 0.5) / extension.Length)) / 2 : 0;
    }

    private static double[] Channel(ReadOnlySpan<byte> audio, int channel)
    {
        ReadOnlySpan<short> values = MemoryMarshal.Cast<byte, short>(audio);
        double[] signal = new double[values.Length / CdAudio.Channels];
        for (int index = 0; index < signal.Length; index++)
        {
            signal[index] = values[(index * CdAudio.Channels) + channel];
        }

        return signal;
    }

    private static double[] Extend(double[] signal, double[] predictor, int count)
    {
        double[] line = new double[Order + count];
        int known = Math.Min(Order, signal.Length);
        signal.AsSpan(^known).CopyTo(line.AsSpan(Order - known));
        for (int index = Order; index < line.Length && known == Order; index++)
        {
            double sum = 0;
            for (int lag = 1; lag <= Order; lag++)
            {
                sum -= predictor[lag] * line[index - lag];
            }

            line[index] = sum;
        }

        return line[Order..];
    }

    // Burg's method, whose predictor is always stable. The taper keeps it from misjudging the pitch of pure tones.
    private static double[] FitPredictor(double[] signal)
    {
        double[] predictor = new double[Order + 1], forward = [.. signal], backward = [.. signal];
        predictor[0] = 1;
        for (int order = 1; order <= Order; order++)
        {
            // The energy starts above zero so that silence divides cleanly.
            double cross = 0, energy = 1;
            for (int index = order; index < signal.Length; index++)
            {
                (double ahead, double behind) = (forward[index], backward[index - order]);
                double taper = (index - order + 1.0) * (signal.Length - index);
                cross += taper * ahead * behind;
                energy += taper * ((ahead * ahead) + (behind * behind));
            }

            double reflection = -2 * cross / energy;
            for (int index = order; index < signal.Length; index++)
            {
                Reflect(ref forward[index], ref backward[index - order], reflection);
            }

            for (int low = 0; low <= order / 2; low++)
            {
                Reflect(ref predictor[low], ref predictor[order - low], reflection);
            }
        }

        return predictor;

        static void Reflect(ref double one, ref double other, double by) =>
            (one, other) = (one + (by * other), other + (by * one));
    }
}
