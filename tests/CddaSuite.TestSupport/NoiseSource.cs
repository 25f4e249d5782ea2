using System.Runtime.InteropServices;
using CddaSuite.Disc;
using CddaSuite.Pipeline;

namespace CddaSuite.TestSupport;

/// <summary>A disc in which every sample is a different hash of its address, so a misplaced one always shows.</summary>
public class NoiseSource(TableOfContents toc) : CddaBaseSrc
{
    /// <summary>A disc of audio tracks with these lengths in sectors.</summary>
    public NoiseSource(params int[] lengths)
        : this(new TableOfContents(lengths.Select((length, index) => new Track(index + 1, new(lengths[..index].Sum()), length))))
    {
    }

    public int Opens { get; private set; }

    public int Closes { get; private set; }

    public int SectorsRead { get; private set; }

    /// <summary>The disc's audio from a sample counted from LBA 0.</summary>
    public static byte[] Audio(long firstSample, long sampleCount)
    {
        byte[] audio = new byte[sampleCount * CdAudio.BytesPerSample];
        Fill(firstSample, audio);
        return audio;
    }

    protected override ValueTask<TableOfContents> OpenDeviceAsync(string? device, CancellationToken cancellationToken)
    {
        Opens++;
        return new(toc);
    }

    protected override ValueTask CloseDeviceAsync()
    {
        Closes++;
        return default;
    }

    protected override ValueTask<int> ReadSectorsAsync(
        SectorAddress start, Memory<byte> destination, CancellationToken cancellationToken)
    {
        Fill(start.FirstSample, destination.Span);
        SectorsRead += destination.Length / CdAudio.BytesPerSector;
        return new(destination.Length / CdAudio.BytesPerSector);
    }

    private static void Fill(long firstSample, Span<byte> audio)
    {
        Span<uint> samples = MemoryMarshal.Cast<byte, uint>(audio);
        for (int index = 0; index < samples.Length; index++)
        {
            uint mixed = (uint)(firstSample + index + 1) * 0x9E3779B1;
            samples[index] = (mixed ^ (mixed >> 15)) * 0x85EBCA77;
        }
    }
}
