using System.Numerics;
using System.Runtime.InteropServices;
using CddaSuite.Disc;

namespace CddaSuite.Audio;

/// <summary>
/// Plays audio very slightly faster or slower, by windowed-sinc interpolation. The speed may change between calls with no seam.
/// </summary>
internal sealed class FineResampler
{
    // With this Kaiser window, errors stay below -75 dB up to 19 kHz. The taps fill whole vectors of every width.
    private const int Taps = 48;
    private const int Half = Taps / 2;
    private const double KaiserBeta = 8;
    private const int Phases = 256;

    private static readonly float[] Kernels = MakeKernels();

    private float[] _left = new float[Taps];
    private float[] _right = new float[Taps];
    private byte[] _output = [];
    private int _count = Half;
    private double _position = Half;

    /// <summary>Input samples that have been taken and are still to come out.</summary>
    public double Held => _count - _position;

    /// <summary>Returns audio that is valid until the next call.</summary>
    /// <param name="audio">CD audio.</param>
    /// <param name="speed">Input samples for each output sample; close to 1.</param>
    public Memory<byte> Process(ReadOnlySpan<byte> audio, double speed)
    {
        Append(MemoryMarshal.Cast<byte, short>(audio));
        int most = ((int)(Held / speed) + 1) * CdAudio.BytesPerSample;
        _output = _output.Length < most ? new byte[2 * most] : _output;
        Span<short> output = MemoryMarshal.Cast<byte, short>(_output.AsSpan());
        int values = 0;
        double position = _position;
        for (; (int)position + Half < _count; position += speed, values += CdAudio.Channels)
        {
            (output[values], output[values + 1]) = Interpolate(position);
        }

        int spent = Math.Min((int)position - Half, _count);
        _left.AsSpan(spent.._count).CopyTo(_left);
        _right.AsSpan(spent.._count).CopyTo(_right);
        (_count, _position) = (_count - spent, position - spent);
        return _output.AsMemory(0, values * sizeof(short));
    }

    private void Append(ReadOnlySpan<short> values)
    {
        int count = _count + (values.Length / CdAudio.Channels);
        if (count > _left.Length)
        {
            Array.Resize(ref _left, 2 * count);
            Array.Resize(ref _right, 2 * count);
        }

        for (int index = 0; _count < count; _count++, index += CdAudio.Channels)
        {
            (_left[_count], _right[_count]) = (values[index], values[index + 1]);
        }
    }

    private (short Left, short Right) Interpolate(double position)
    {
        int whole = (int)position, first = whole - Half + 1;
        double place = (position - whole) * Phases;
        int phase = (int)place;
        var between = new Vector<float>((float)(place - phase));
        ReadOnlySpan<Vector<float>> before = Window(Kernels, phase * Taps), after = Window(Kernels, (phase + 1) * Taps);
        ReadOnlySpan<Vector<float>> left = Window(_left, first), right = Window(_right, first);
        Vector<float> leftSum = default, rightSum = default;
        for (int index = 0; index < before.Length; index++)
        {
            Vector<float> kernel = before[index] + ((after[index] - before[index]) * between);
            leftSum += kernel * left[index];
            rightSum += kernel * right[index];
        }

        return (Round(leftSum), Round(rightSum));

        static ReadOnlySpan<Vector<float>> Window(float[] values, int start) =>
            MemoryMarshal.Cast<float, Vector<float>>(values.AsSpan(start, Taps));

        static short Round(Vector<float> sum) =>
            (short)Math.Clamp(float.ConvertToIntegerNative<int>(MathF.Round(Vector.Sum(sum))), short.MinValue, short.MaxValue);
    }

    private static float[] MakeKernels()
    {
        float[] kernels = new float[(Phases + 1) * Taps];
        for (int index = 0; index < kernels.Length; index++)
        {
            double distance = (index % Taps) - (Half - 1) - ((double)(index / Taps) / Phases);
            double sinc = distance == 0 ? 1 : double.SinPi(distance) / (Math.PI * distance);
            kernels[index] =
                (float)(sinc * BesselI0(KaiserBeta * Math.Sqrt(1 - Math.Pow(distance / Half, 2))) / BesselI0(KaiserBeta));
        }

        return kernels;
    }

    private static double BesselI0(double x)
    {
        double sum = 1, term = 1;
        for (int k = 1; term > 1e-12; k++)
        {
            term *= x * x / (4.0 * k * k);
            sum += term;
        }

        return sum;
    }
}
