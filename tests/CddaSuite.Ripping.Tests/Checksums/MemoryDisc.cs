using System.Runtime.InteropServices;
using System.Text;
using CddaSuite.Disc;
using CddaSuite.Lookup;

namespace CddaSuite.Ripping.Tests;

/// <summary>A disc's audio from LBA 0, open to damage.</summary>
internal sealed class MemoryDisc(TableOfContents toc, byte[] bytes) : IDiscAudio
{
    public TableOfContents Toc => toc;

    public byte[] Bytes => bytes;

    public Span<uint> Samples => MemoryMarshal.Cast<byte, uint>(bytes.AsSpan());

    /// <summary>The least range that holds everything read so far.</summary>
    public SampleRange? Touched { get; private set; }

    /// <summary>Audio tracks at these addresses, the last being the lead-out.</summary>
    public static TableOfContents Layout(params int[] addresses) =>
        TableOfContents.FromStarts(
            1, [.. addresses[..^1].Select(lba => (new SectorAddress(lba), TrackControl.None))], new(addresses[^1]));

    /// <summary>The byte stream of .NET's seeded generator, which CUETools publishes checksums of.</summary>
    public static MemoryDisc Seeded(int seed, params int[] addresses)
    {
        byte[] bytes = new byte[addresses[^1] * CdAudio.BytesPerSector];
        new Random(seed).NextBytes(bytes);
        return new(Layout(addresses), bytes);
    }

    public static MemoryDisc Noise(params int[] addresses) => Noise(Layout(addresses));

    public static MemoryDisc Noise(TableOfContents toc)
    {
        var disc = new MemoryDisc(toc, new byte[toc.AudioTracks[^1].End.Lba * CdAudio.BytesPerSector]);
        foreach (SampleRange extent in toc.AudioExtents().Select(SampleRange.Of))
        {
            NoiseSource.Audio(extent.Start, extent.Length).CopyTo(disc.Bytes, extent.Start * CdAudio.BytesPerSample);
        }

        return disc;
    }

    public MemoryDisc Copy() => new(toc, [.. bytes]);

    /// <summary>Databases that will learn the audio as it is when an entry is added.</summary>
    public ReferenceDatabases Databases() => new(toc, (first, count) => bytes.AsSpan((int)first * 4, (int)count * 4).ToArray());

    public DiscVerifier Verifier(ReferenceDatabases databases) => new(
        toc,
        AccurateRipDisc.Parse(databases.AccurateRipReply, new DiscIds(toc).AccurateRip),
        CtdbReply.Parse(Encoding.UTF8.GetBytes(databases.CtdbReply), toc));

    public void Read(long firstSample, Span<byte> destination)
    {
        var wanted = new SampleRange(firstSample, firstSample + (destination.Length / 4));
        Touched = Touched is { } before ? new(Math.Min(before.Start, wanted.Start), Math.Max(before.End, wanted.End)) : wanted;
        destination.Clear();
        if (wanted.Intersect(new(0, Samples.Length)) is { Length: > 0 } part)
        {
            bytes.AsSpan((int)part.Start * 4, (int)part.Length * 4).CopyTo(destination[((int)(part.Start - firstSample) * 4)..]);
        }
    }
}
