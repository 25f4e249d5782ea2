using CddaSuite.Disc;

namespace CddaSuite.Simulator;

internal enum DamageKind
{
    /// <summary>Bursts that read as other wrong bytes each time.</summary>
    Random,

    /// <summary>Bursts that read as the same wrong bytes each time that they fail.</summary>
    Repeatable,

    /// <summary>The read fails with a medium error.</summary>
    Unreadable,

    /// <summary>The read does not end until the command times out.</summary>
    Stall,
}

/// <summary>
/// A flaw on a disc. Bursts lie at fixed places in the true audio, so a drive's offset moves them with it; reads fail or stall
/// at the drive's own addresses.
/// </summary>
internal sealed record Damage(DamageKind Kind, SectorRange Sectors)
{
    public Damage(DamageKind kind, int lba, int sectorCount)
        : this(kind, new SectorRange(new SectorAddress(lba), sectorCount))
    {
    }

    /// <summary>Only one sector in this many is touched.</summary>
    public int Every { get; init; } = 1;

    /// <summary>Bursts in each touched sector.</summary>
    public int Spots { get; init; } = 1;

    public int BurstBytes { get; init; } = 24;

    /// <summary>How likely each burst or failure is on one read.</summary>
    public double Chance { get; init; } = 1;

    /// <summary>The speed at and below which the flaw reads cleanly.</summary>
    public int HarmlessSpeed { get; init; }

    public bool Touches(SectorAddress sector, int speed) =>
        speed > HarmlessSpeed && Sectors.Contains(sector) && (sector - Sectors.Start) % Every == 0;
}
