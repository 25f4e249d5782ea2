using CddaSuite.Disc;

namespace CddaSuite.Drives;

/// <summary>
/// Tracks what the drive's own cache may still hold, for a read that it answers confirms nothing. A sector is cold once
/// enough others have certainly come off the disc after it, which holds whether the cache evicts by age or by use.
/// </summary>
internal sealed class DriveCacheModel(SectorTable table, int sectorCount)
{
    /// <summary>Over 8 MiB, the largest buffer that drives are sold with.</summary>
    private const int UnknownSectors = 3700;

    /// <summary>Over 4 MB: a drive's word for its buffer is not taken below this, unless the disc is too short.</summary>
    private const int LeastAssumedSectors = 1800;

    private const int LeastMeasuredSectors = 128;

    /// <summary>How many other sectors must be read to push one out.</summary>
    public int SectorCount => sectorCount;

    /// <summary>Counts the sectors that cannot have come from the cache.</summary>
    public int Misses { get; private set; } = LatestTick(table);

    public static int SizeFor(int? measuredSectors, int? reportedBytes, int discSectors) =>
        (measuredSectors, reportedBytes) switch
        {
            ({ } measured, _) => Math.Max(LeastMeasuredSectors, measured + (measured / 4)),
            (_, > 0 and int bytes) =>
                Math.Max(bytes / CdAudio.BytesPerSector * 9 / 8, Math.Min(LeastAssumedSectors, discSectors * 3 / 4)),
            _ => UnknownSectors,
        };

    public static int LatestTick(SectorTable table) =>
        Enumerable.Range(table.Bounds.Start.Lba, table.Bounds.Count).Max(lba => table[lba].Tick);

    /// <summary>Whether a read now would be independent of the last one that was used.</summary>
    public bool IsCold(Sector sector) => sector.Tick == 0 || Misses - sector.Tick >= sectorCount;

    /// <summary>Notes that a sector has passed through the drive.</summary>
    public Sector Touch(Sector sector) => sector with { Tick = IsCold(sector) ? ++Misses : Misses };

    /// <summary>Notes that the drive has emptied its cache.</summary>
    public void Dropped() => Misses += sectorCount;
}
