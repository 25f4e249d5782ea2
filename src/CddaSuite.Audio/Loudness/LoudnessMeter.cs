using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using CddaSuite.Disc;

namespace CddaSuite.Audio;

/// <summary>Measures loudness to ITU-R BS.1770-4, and the sample peak.</summary>
internal sealed class LoudnessMeter
{
    private const int StepSamples = CdAudio.SampleRate / 10;
    private const double FullScale = 32768;

    // Added to every sample, and blocked by the high-pass: it keeps digital silence from decaying into slow subnormal numbers.
    private const double Bias = 1e-9;

    // The standard tabulates K-weighting for 48 kHz only. These are its two stages as analogue prototypes, mapped to 44.1 kHz.
    private static readonly Biquad Shelf = Biquad.HighShelf(1681.974450955533, 0.7071752369554196, 3.999843853973347);
    private static readonly Biquad HighPass = Biquad.HighPass(38.13547087602444, 0.5003270373238773);

    private readonly List<float> _steps = [];
    private Vector128<double> _shelf1, _shelf2, _highPass1, _highPass2;
    private double _stepEnergy;
    private int _stepSamples, _peak;

    /// <summary>The measurement of what has been added so far.</summary>
    public Loudness Result => new([.. _steps], _peak / FullScale);

    public void Add(ReadOnlySpan<byte> audio)
    {
        ReadOnlySpan<short> values = MemoryMarshal.Cast<byte, short>(audio[..(audio.Length & -CdAudio.BytesPerSample)]);
        _peak = Math.Max(_peak, FindPeak(values));
        while (!values.IsEmpty)
        {
            int count = Math.Min(values.Length / CdAudio.Channels, StepSamples - _stepSamples);
            _stepEnergy += Weigh(values[..(count * CdAudio.Channels)]);
            _stepSamples += count;
            values = values[(count * CdAudio.Channels)..];
            if (_stepSamples == StepSamples)
            {
                _steps.Add((float)(_stepEnergy / (StepSamples * FullScale * FullScale)));
                (_stepEnergy, _stepSamples) = (0, 0);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static int FindPeak(ReadOnlySpan<short> values)
    {
        // As unsigned, the magnitude of -32768 is right although it overflows a short.
        Vector128<ushort> peaks = default;
        for (; values.Length >= Vector128<short>.Count; values = values[Vector128<short>.Count..])
        {
            peaks = Vector128.Max(peaks, Vector128.Abs(Vector128.Create(values)).AsUInt16());
        }

        int peak = 0;
        for (int lane = 0; lane < Vector128<ushort>.Count; lane++)
        {
            peak = Math.Max(peak, Math.Max(peaks[lane], lane < values.Length ? Math.Abs((int)values[lane]) : 0));
        }

        return peak;
    }

    /// <summary>The energy of the K-weighted samples, with a channel in each lane.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double Weigh(ReadOnlySpan<short> values)
    {
        Vector128<double> b0 = Vector128.Create(Shelf.B0), b1 = Vector128.Create(Shelf.B1), b2 = Vector128.Create(Shelf.B2);
        Vector128<double> a1 = Vector128.Create(Shelf.A1), a2 = Vector128.Create(Shelf.A2);
        Vector128<double> h1 = Vector128.Create(HighPass.A1), h2 = Vector128.Create(HighPass.A2);
        Vector128<double> s1 = _shelf1, s2 = _shelf2, t1 = _highPass1, t2 = _highPass2, energy = default;
        foreach (int pair in MemoryMarshal.Cast<short, int>(values))
        {
            Vector128<int> both = Vector128.WidenLower(Vector128.CreateScalarUnsafe(pair).AsInt16());
            Vector128<double> x = Vector128.WidenLower(Vector128.ConvertToSingle(both)) + Vector128.Create(Bias);

            // Direct form II, with the latest state used last so that each sample waits for one product only.
            Vector128<double> s0 = x - (a2 * s2) - (a1 * s1);
            Vector128<double> t0 = (b0 * s0) + ((b1 * s1) + (b2 * s2)) - (h2 * t2) - (h1 * t1);
            Vector128<double> y = t0 - t1 - (t1 - t2);
            energy += y * y;
            s2 = s1;
            s1 = s0;
            t2 = t1;
            t1 = t0;
        }

        (_shelf1, _shelf2, _highPass1, _highPass2) = (s1, s2, t1, t2);
        return Vector128.Sum(energy);
    }

    /// <summary>A second-order section, by the bilinear transform.</summary>
    private readonly record struct Biquad(double B0, double B1, double B2, double A1, double A2)
    {
        public static Biquad HighPass(double hertz, double q)
        {
            double k = Math.Tan(Math.PI * hertz / CdAudio.SampleRate), a0 = 1 + (k / q) + (k * k);
            return new Biquad(1, -2, 1, 2 * ((k * k) - 1) / a0, (1 - (k / q) + (k * k)) / a0);
        }

        public static Biquad HighShelf(double hertz, double q, double decibels)
        {
            double k = Math.Tan(Math.PI * hertz / CdAudio.SampleRate), a0 = 1 + (k / q) + (k * k);
            double high = Math.Pow(10, decibels / 20), band = Math.Pow(high, 0.4996667741545416) * k / q;
            return HighPass(hertz, q) with
            {
                B0 = (high + band + (k * k)) / a0,
                B1 = 2 * ((k * k) - high) / a0,
                B2 = (high - band + (k * k)) / a0,
            };
        }
    }
}
