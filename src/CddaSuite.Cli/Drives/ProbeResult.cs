using System.Text.Json.Serialization;

namespace CddaSuite.Cli;

/// <summary>What <c>drive probe --json</c> prints. Null is what could not be found out.</summary>
internal sealed record ProbeResult(
    string Vendor,
    string Model,
    string Firmware,
    int? Offset,
    bool? OffsetProvisional,
    int? ListedOffset,
    IReadOnlyList<int> DiscOffsets,
    int? CacheSectors,
    bool? DropsCache,
    bool? C2,
    bool? ReadsLeadIn,
    bool? ReadsLeadOut,
    string? SavedIn);

[JsonSourceGenerationOptions(PropertyNamingPolicy = JsonKnownNamingPolicy.CamelCase)]
[JsonSerializable(typeof(ProbeResult))]
internal sealed partial class ProbeJson : JsonSerializerContext;
