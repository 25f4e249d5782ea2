using System.Globalization;

namespace CddaSuite.Disc;

/// <summary>A logical block address. Zero is MSF 00:02:00, so earlier sectors are negative.</summary>
/// <param name="Lba">The address, with no 150 added.</param>
public readonly record struct SectorAddress(int Lba) : IComparable<SectorAddress>
{
    /// <summary>Sectors between MSF 00:00:00 and LBA 0.</summary>
    internal const int MsfOrigin = 2 * CdAudio.SectorsPerSecond;

    /// <summary>The position of this sector's first sample, counted from LBA 0.</summary>
    public long FirstSample => (long)Lba * CdAudio.SamplesPerSector;

    /// <summary>Sectors since MSF 00:00:00: the "offset" of CDDB and MusicBrainz.</summary>
    internal int Frames => Lba + MsfOrigin;

    /// <summary>The address at an absolute disc time.</summary>
    public static SectorAddress FromMsf(int minute, int second, int frame) =>
        new((((minute * 60) + second) * CdAudio.SectorsPerSecond) + frame - MsfOrigin);

    /// <summary>The sector that holds a sample counted from LBA 0.</summary>
    public static SectorAddress OfSample(long sample) =>
        new((int)((sample < 0 ? sample - CdAudio.SamplesPerSector + 1 : sample) / CdAudio.SamplesPerSector));

    /// <summary>The absolute disc time of this address.</summary>
    public (int Minute, int Second, int Frame) ToMsf() =>
        (Frames / (60 * CdAudio.SectorsPerSecond), Frames / CdAudio.SectorsPerSecond % 60, Frames % CdAudio.SectorsPerSecond);

    /// <summary>The address some sectors later.</summary>
    public static SectorAddress operator +(SectorAddress start, int sectorCount) => new(start.Lba + sectorCount);

    /// <summary>The address some sectors earlier.</summary>
    public static SectorAddress operator -(SectorAddress end, int sectorCount) => new(end.Lba - sectorCount);

    /// <summary>The number of sectors between two addresses.</summary>
    public static int operator -(SectorAddress end, SectorAddress start) => end.Lba - start.Lba;

    /// <summary>Whether the left address comes first.</summary>
    public static bool operator <(SectorAddress left, SectorAddress right) => left.Lba < right.Lba;

    /// <summary>Whether the left address comes later.</summary>
    public static bool operator >(SectorAddress left, SectorAddress right) => left.Lba > right.Lba;

    /// <summary>Whether the left address comes no later.</summary>
    public static bool operator <=(SectorAddress left, SectorAddress right) => left.Lba <= right.Lba;

    /// <summary>Whether the left address comes no earlier.</summary>
    public static bool operator >=(SectorAddress left, SectorAddress right) => left.Lba >= right.Lba;

    /// <inheritdoc/>
    public int CompareTo(SectorAddress other) => Lba.CompareTo(other.Lba);

    /// <summary>The LBA in decimal.</summary>
    public override string ToString() => Lba.ToString(CultureInfo.InvariantCulture);
}
