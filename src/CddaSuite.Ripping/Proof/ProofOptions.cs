using CddaSuite.Drives;
using CddaSuite.Lookup;

namespace CddaSuite.Ripping;

/// <summary>How a disc in a drive is proven. The read offset is the source's.</summary>
internal sealed record ProofOptions
{
    public RipMode Mode { get; init; }

    public RecoveryBudget Budget { get; init; } = new();

    /// <summary>The way to AccurateRip and CTDB; null asks neither.</summary>
    public ServiceClient? Services { get; init; }

    /// <summary>How long after the start a second pass is put off for a lookup. Only a very short disc is read sooner.</summary>
    public TimeSpan LookupPatience { get; init; } = TimeSpan.FromSeconds(8);
}
