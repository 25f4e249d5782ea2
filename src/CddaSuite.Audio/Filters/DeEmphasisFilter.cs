using System.Runtime.InteropServices;
using CddaSuite.Disc;
using CddaSuite.Pipeline;

namespace CddaSuite.Audio;

/// <summary>
/// Undoes the 50/15 µs treble boost (IEC 60908) of tracks that the disc flags as pre-emphasised, and passes the others
/// untouched. The result no longer matches the disc's checksums.
/// </summary>
public sealed class DeEmphasisFilter : Filter
{
    // Fitted to the analogue curve, within 0.011 dB up to 20 kHz. The bilinear transform would be off by about 1 dB.
    private const double B0 = 0.4602157152815558, B1 = 0.15130735282125865, B2 = -0.0528443925797246;
    private const double A1 = -0.10732403552295022, A2 = -0.33399728895395986;

    // Far below one step of the output; it keeps digital silence from decaying into slow subnormal numbers.
    private const double Bias = 1e-20;

    private TableOfContents? _toc;
    private History _left, _right;
    private long? _nextPosition;

    /// <summary>Whether to filter every track: some discs are pre-emphasised and do not say so.</summary>
    public bool Always { get; init; }

    /// <inheritdoc/>
    protected internal override void Process(Span<byte> samples, AudioBuffer buffer)
    {
        Span<short> values = MemoryMarshal.Cast<byte, short>(samples);
        if (values.IsEmpty || !(Always || (buffer.Track is { } number && _toc?.FindTrack(number)?.HasPreEmphasis == true)))
        {
            return;
        }

        // Starting from the first sample, not from zero, avoids a click where tracks that were filtered apart are joined.
        (History left, History right) = buffer.Position == _nextPosition ? (_left, _right) : (new(values[0]), new(values[1]));
        for (int index = 0; index < values.Length; index += CdAudio.Channels)
        {
            values[index] = left.Next(values[index]);
            values[index + 1] = right.Next(values[index + 1]);
        }

        (_left, _right, _nextPosition) = (left, right, buffer.Position + buffer.SampleCount);
    }

    /// <inheritdoc/>
    protected internal override void OnEvent(StreamEvent streamEvent)
    {
        if (streamEvent is TocEvent disc)
        {
            _toc = disc.Toc;
        }
    }

    private struct History(double level)
    {
        private double _x1 = level, _x2 = level, _y1 = level, _y2 = level;

        public short Next(double x)
        {
            double y = (B0 * x) + (B1 * _x1) + (B2 * _x2) + Bias - (A2 * _y2) - (A1 * _y1);
            (_x2, _x1, _y2, _y1) = (_x1, x, _y1, y);
            return short.CreateSaturating(Math.Round(y));
        }
    }
}
