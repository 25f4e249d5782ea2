using System.Text.Json.Serialization;
using CddaSuite.Disc;

namespace CddaSuite.Ripping;

/// <summary>A ripped track. Its title and place are in the report's table of contents.</summary>
internal sealed record ReportTrack
{
    public required int Number { get; init; }

    public required Verdict Verdict { get; init; }

    /// <summary>Of the disc's audio; null if there was none to read.</summary>
    public uint? Crc32 { get; init; }

    [JsonPropertyName("accuraterip")]
    public AccurateRipChecksums? AccurateRip { get; init; }

    public IReadOnlyList<ReportMatch> Matches { get => field ?? []; init; }

    /// <summary>Full paths; a saved report has them relative to its folder.</summary>
    public IReadOnlyList<string> Files { get => field ?? []; init; }

    public IReadOnlyList<SectorRange> Suspect { get => field ?? []; init; }

    public IReadOnlyList<SectorRange> Reread { get => field ?? []; init; }

    public IReadOnlyList<SectorRange> Repaired { get => field ?? []; init; }

    /// <summary>Whether the files were filtered after the checksums, and so no longer have them.</summary>
    public bool DeEmphasized { get; init; }

    /// <summary>The CRC of the filtered audio that they have instead.</summary>
    public uint? DeEmphasizedCrc32 { get; init; }

    /// <summary>What a later check found, where the verdict's usual meaning does not say it.</summary>
    public string? Note { get; init; }

    [JsonIgnore]
    public bool IsDoubtful => Verdict is Verdict.Suspect or Verdict.Mismatch;

    public static ReportTrack From(TrackProof proof, IEnumerable<string> files) => new()
    {
        Number = proof.Track.Number,
        Verdict = proof.Verdict,
        Crc32 = proof.Check.Crc32,
        AccurateRip = new(proof.Check.AccurateRipV1, proof.Check.AccurateRipV2),
        Matches = [.. proof.Check.Matches.Select(match => new ReportMatch(match.Kind, match.Confidence, match.Shift))],
        Files = [.. files],
        Suspect = proof.Suspect,
        Reread = proof.Reread,
        Repaired = proof.Repaired,
    };
}

internal sealed record AccurateRipChecksums(uint V1, uint V2);

internal sealed record ReportMatch(ChecksumKind Kind, int Confidence, int Shift);
