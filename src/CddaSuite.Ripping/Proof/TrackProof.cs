using CddaSuite.Disc;

namespace CddaSuite.Ripping;

/// <summary>The last word on a track: its audio will not change again. Ranges are in disc addresses, within the track.</summary>
internal sealed record TrackProof(Track Track, Verdict Verdict, TrackCheck Check)
{
    /// <summary>Whether every sample is zero.</summary>
    public bool IsSilent { get; init; }

    /// <summary>Where samples could not be settled.</summary>
    public IReadOnlyList<SectorRange> Suspect { get; init; } = [];

    /// <summary>Where the drive had trouble that made it read again.</summary>
    public IReadOnlyList<SectorRange> Reread { get; init; } = [];

    /// <summary>Where parity changed samples.</summary>
    public IReadOnlyList<SectorRange> Repaired { get; init; } = [];
}
