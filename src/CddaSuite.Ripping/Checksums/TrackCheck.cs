using System.Text.Json.Serialization;

namespace CddaSuite.Ripping;

/// <summary>A track's checksums, and what the databases say to them.</summary>
/// <param name="Crc32">The CRC of the whole track, as EAC prints it.</param>
/// <param name="AccurateRipV1">At our own offset.</param>
/// <param name="AccurateRipV2">At our own offset.</param>
internal sealed record TrackCheck(uint Crc32, uint AccurateRipV1, uint AccurateRipV2)
{
    /// <summary>Whether any database holds a checksum for this track, matching or not.</summary>
    public bool IsKnown { get; init; }

    /// <summary>Highest confidence first.</summary>
    public IReadOnlyList<DatabaseMatch> Matches { get; init; } = [];

    /// <summary>
    /// Whether a checksum fits at a shift that nothing else has pointed to yet; see <see cref="DiscVerifier.Review"/>.
    /// </summary>
    public bool AwaitsCorroboration { get; init; }

    /// <summary>Whether every sample is zero.</summary>
    public bool IsSilent { get; init; }
}

/// <summary>Agreement with other people's rips.</summary>
/// <param name="Kind">The checksum that agrees.</param>
/// <param name="Confidence">How many rips gave it.</param>
/// <param name="Shift">How many samples later their track lies in our audio; 0 for the same pressing and offset.</param>
/// <param name="Covered">The samples of our audio that went into the checksum. It proves no others.</param>
internal sealed record DatabaseMatch(ChecksumKind Kind, int Confidence, int Shift, SampleRange Covered);

internal enum ChecksumKind
{
    [JsonStringEnumMemberName("accuraterip-v1")]
    AccurateRipV1,

    [JsonStringEnumMemberName("accuraterip-v2")]
    AccurateRipV2,

    Ctdb,
}
