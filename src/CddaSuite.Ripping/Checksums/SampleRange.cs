using CddaSuite.Disc;

namespace CddaSuite.Ripping;

/// <summary>The samples from <paramref name="Start"/> up to <paramref name="End"/>, counted from LBA 0.</summary>
internal readonly record struct SampleRange(long Start, long End)
{
    public long Length => Math.Max(0, End - Start);

    public static SampleRange Of(SectorRange sectors) => new(sectors.Start.FirstSample, sectors.End.FirstSample);

    public bool Contains(long sample) => sample >= Start && sample < End;

    public SampleRange Shifted(long samples) => new(Start + samples, End + samples);

    public SampleRange Intersect(SampleRange other)
    {
        long start = Math.Max(Start, other.Start);
        return new(start, Math.Max(start, Math.Min(End, other.End)));
    }
}
