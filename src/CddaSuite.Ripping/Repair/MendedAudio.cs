using System.Runtime.InteropServices;
using CddaSuite.Disc;

namespace CddaSuite.Ripping;

/// <summary>The true value of a sample counted from LBA 0: left in the low half, right in the high half.</summary>
internal readonly record struct SampleCorrection(long Sample, uint Value);

/// <summary>Audio with corrections, which must be in order, laid over it.</summary>
internal sealed class MendedAudio(IDiscAudio original, IReadOnlyList<SampleCorrection> corrections) : IDiscAudio
{
    private readonly long[] _places = [.. corrections.Select(correction => correction.Sample)];

    /// <summary>The sectors that some corrections change.</summary>
    public static List<SectorRange> SectorsOf(IEnumerable<SampleCorrection> corrections) => SectorRange.Merge(
        corrections.Select(correction => SectorAddress.OfSample(correction.Sample))
            .Distinct()
            .Select(sector => new SectorRange(sector, 1)));

    public void Read(long firstSample, Span<byte> destination)
    {
        original.Read(firstSample, destination);
        Span<uint> samples = MemoryMarshal.Cast<byte, uint>(destination);
        int found = Array.BinarySearch(_places, firstSample);
        long end = firstSample + samples.Length;
        for (int index = found < 0 ? ~found : found; index < _places.Length && _places[index] < end; index++)
        {
            samples[(int)(_places[index] - firstSample)] = corrections[index].Value;
        }
    }
}
