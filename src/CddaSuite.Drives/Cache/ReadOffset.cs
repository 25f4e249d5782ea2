using CddaSuite.Disc;

namespace CddaSuite.Drives;

/// <summary>A drive's read offset: the disc's sample <c>n</c> is what the drive gives as <c>n + Samples</c>.</summary>
internal readonly record struct ReadOffset(int Samples)
{
    /// <summary>The drive's sectors that hold a part of the disc.</summary>
    public SectorRange ToDrive(SectorRange disc) => Covering(disc.Start.FirstSample + Samples, disc.End.FirstSample + Samples);

    /// <summary>The disc's sectors that have samples in some of the drive's.</summary>
    public SectorRange ToDisc(SectorRange drive) => Covering(drive.Start.FirstSample - Samples, drive.End.FirstSample - Samples);

    /// <summary>The sectors that have any of the samples from <paramref name="start"/> up to <paramref name="end"/>.</summary>
    public static SectorRange Covering(long start, long end) =>
        SectorRange.Between(SectorAddress.OfSample(start), SectorAddress.OfSample(end + CdAudio.SamplesPerSector - 1));

    /// <summary>The sectors that have only such samples.</summary>
    public static SectorRange Within(long start, long end) =>
        SectorRange.Between(SectorAddress.OfSample(start + CdAudio.SamplesPerSector - 1), SectorAddress.OfSample(end));
}
