using CddaSuite.Disc;
using CddaSuite.Lookup;

namespace CddaSuite.Ripping;

/// <summary>Settles what the audio of an open source is, and how far it can be trusted.</summary>
internal interface IDiscProver
{
    /// <summary>What holds for the whole disc; final once <see cref="ProveAsync"/> has ended.</summary>
    DiscProof Summary { get; }

    /// <summary>
    /// Yields each track as soon as it is settled, in any order; from then on a share of the source plays exactly that
    /// audio. Reading goes on while the caller is busy. A track 0 that the drive cannot read is left out, with a warning.
    /// </summary>
    IAsyncEnumerable<TrackProof> ProveAsync(IReadOnlyList<Track> tracks, CancellationToken cancellationToken);

    /// <summary>Says that the files are safely written, so that what was kept for resuming can go.</summary>
    void Complete();
}

/// <summary>The circumstances of a rip, for its report.</summary>
internal sealed record DiscProof
{
    public ServiceOutcome AccurateRip { get; init; } = new(LookupStatus.Disabled);

    public ServiceOutcome Ctdb { get; init; } = new(LookupStatus.Disabled);

    /// <summary>Null for an image.</summary>
    public DriveProof? Drive { get; init; }
}

internal sealed record ServiceOutcome(LookupStatus Status, string? Reason = null);

/// <summary>The drive, and how it was used.</summary>
internal sealed record DriveProof(string Vendor, string Model, string Firmware, int Offset, OffsetOrigin OffsetOrigin)
{
    public bool UsedC2 { get; init; }

    public bool AccurateStream { get; init; }

    /// <summary>How many other sectors were read between two reads that both counted.</summary>
    public int CacheSectors { get; init; }

    /// <summary>Samples at the disc's edges that the drive could not reach, and that silence stands in for.</summary>
    public int PaddedSamples { get; init; }

    /// <summary>Sectors asked of the drive, re-reads and cache flushes included.</summary>
    public long SectorsRead { get; init; }

    /// <summary>Sectors taken over from an earlier attempt.</summary>
    public int SectorsResumed { get; init; }
}

/// <summary>Where the read offset came from.</summary>
internal enum OffsetOrigin
{
    /// <summary>Nowhere: 0 was used.</summary>
    Unknown,
    Given,
    Saved,
    DriveList,

    /// <summary>Found from one disc, this or an earlier one, and so provisional: pressings differ.</summary>
    Detected,
}
