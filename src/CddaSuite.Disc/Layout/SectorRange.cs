namespace CddaSuite.Disc;

/// <summary>A run of consecutive sectors.</summary>
/// <param name="Start">The first sector.</param>
/// <param name="Count">How many sectors there are.</param>
public readonly record struct SectorRange(SectorAddress Start, int Count)
{
    /// <summary>The sector after the last.</summary>
    public SectorAddress End => Start + Count;

    /// <summary>The run from <paramref name="start"/> up to <paramref name="end"/>; empty if they are out of order.</summary>
    public static SectorRange Between(SectorAddress start, SectorAddress end) => new(start, Math.Max(0, end - start));

    /// <summary>Whether the run holds a sector.</summary>
    public bool Contains(SectorAddress sector) => sector >= Start && sector < End;

    /// <summary>The sectors in both runs.</summary>
    public SectorRange Intersect(SectorRange other) =>
        Between(Start > other.Start ? Start : other.Start, End < other.End ? End : other.End);

    internal SectorRange Widen(int sectorCount) => new(Start - sectorCount, Count + (2 * sectorCount));

    /// <summary>Sorts runs and joins those that are at most <paramref name="maxGap"/> sectors apart.</summary>
    internal static List<SectorRange> Merge(IEnumerable<SectorRange> ranges, int maxGap = 0)
    {
        List<SectorRange> merged = [];
        foreach (SectorRange range in ranges.Where(range => range.Count > 0).OrderBy(range => range.Start.Lba))
        {
            if (merged.Count == 0 || range.Start - merged[^1].End > maxGap)
            {
                merged.Add(range);
            }
            else if (range.End > merged[^1].End)
            {
                merged[^1] = Between(merged[^1].Start, range.End);
            }
        }

        return merged;
    }
}
