using System.Buffers;
using System.Runtime.InteropServices;
using CddaSuite.Disc;

namespace CddaSuite.Ripping;

/// <summary>Something that is worked out from a run of samples, given in order and in pieces of any size.</summary>
internal interface ISampleConsumer
{
    SampleRange Range { get; }

    void Add(ReadOnlySpan<uint> samples);
}

/// <summary>Reads audio once, from front to back, for any number of checksums.</summary>
internal static class AudioScan
{
    // Small enough to stay in the processor's cache while every consumer has its turn.
    private const int PieceSamples = 32 * 1024;

    public static void Run(IDiscAudio audio, params IEnumerable<ISampleConsumer> consumers)
    {
        ISampleConsumer[] all = [.. consumers.Where(consumer => consumer.Range.Length > 0)];
        if (all.Length == 0)
        {
            return;
        }

        var whole = new SampleRange(all.Min(consumer => consumer.Range.Start), all.Max(consumer => consumer.Range.End));
        byte[] buffer = ArrayPool<byte>.Shared.Rent(PieceSamples * CdAudio.BytesPerSample);
        try
        {
            for (long start = whole.Start; start < whole.End; start += PieceSamples)
            {
                SampleRange piece = whole.Intersect(new(start, start + PieceSamples));
                Span<byte> bytes = buffer.AsSpan(0, (int)piece.Length * CdAudio.BytesPerSample);
                audio.Read(start, bytes);
                foreach (ISampleConsumer consumer in all)
                {
                    if (consumer.Range.Intersect(piece) is { Length: > 0 } part)
                    {
                        consumer.Add(MemoryMarshal.Cast<byte, uint>(bytes).Slice((int)(part.Start - start), (int)part.Length));
                    }
                }
            }
        }
        finally
        {
            ArrayPool<byte>.Shared.Return(buffer);
        }
    }
}

/// <summary>Keeps a short run of samples.</summary>
internal sealed class SampleCopy(SampleRange range) : ISampleConsumer
{
    private int _count;

    public SampleRange Range => range;

    public uint[] Samples { get; } = new uint[range.Length];

    public void Add(ReadOnlySpan<uint> samples)
    {
        samples.CopyTo(Samples.AsSpan(_count));
        _count += samples.Length;
    }
}
