using CddaSuite.Disc;

namespace CddaSuite.Ripping;

/// <summary>Samples from anywhere, out of something that reads whole sectors. For one thread at a time.</summary>
/// <param name="available">The sectors that can be read; all others are silence.</param>
/// <param name="read">Fills a buffer with sectors from an address on.</param>
internal sealed class SectorAudio(IEnumerable<SectorRange> available, Action<SectorAddress, Memory<byte>> read) : IDiscAudio
{
    private const int BufferSectors = 64;

    private readonly List<SectorRange> _available = SectorRange.Merge(available);
    private readonly byte[] _buffer = new byte[BufferSectors * CdAudio.BytesPerSector];
    private SampleRange _buffered;

    public void Read(long firstSample, Span<byte> destination)
    {
        destination.Clear();
        var wanted = new SampleRange(firstSample, firstSample + (destination.Length / CdAudio.BytesPerSample));
        foreach (SectorRange extent in _available)
        {
            SampleRange rest = SampleRange.Of(extent).Intersect(wanted);
            for (; rest.Length > 0; rest = rest with { Start = _buffered.End })
            {
                // Keeping the last read lets the next go on where it ended, which spares a decoder from seeking back.
                if (!_buffered.Contains(rest.Start))
                {
                    SectorRange sectors = extent.Intersect(new(SectorAddress.OfSample(rest.Start), BufferSectors));
                    _buffered = default;
                    read(sectors.Start, _buffer.AsMemory(0, sectors.Count * CdAudio.BytesPerSector));
                    _buffered = SampleRange.Of(sectors);
                }

                _buffer.AsSpan(Bytes(rest.Start - _buffered.Start), Bytes(rest.Intersect(_buffered).Length))
                    .CopyTo(destination[Bytes(rest.Start - firstSample)..]);
            }
        }

        static int Bytes(long samples) => (int)samples * CdAudio.BytesPerSample;
    }
}
