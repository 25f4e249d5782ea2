using System.Text.Json;
using System.Text.Json.Serialization;
using CddaSuite.Disc;

namespace CddaSuite.Drives;

/// <summary>Says what a journal's folder holds.</summary>
/// <param name="Version">The format of the whole folder.</param>
/// <param name="Drive">The drive whose addresses the spool is in.</param>
/// <param name="Epoch">Changes whenever the records stop being valid.</param>
internal sealed record JournalManifest(int Version, string? Drive, int Epoch)
{
    public const int CurrentVersion = 1;
    public const int MaxBytes = 4096;

    /// <summary>Null if the text is damaged: a journal is only a saving of time, so the rip then starts afresh.</summary>
    public static JournalManifest? Parse(ReadOnlySpan<byte> json, string folder)
    {
        try
        {
            return JsonSerializer.Deserialize(json, DrivesJson.Default.JournalManifest) switch
            {
                { Version: > CurrentVersion } newer => throw new CddaException(
                    ErrorCodes.Unsupported,
                    $"The unfinished rip in {folder} is of format {newer.Version}, from a newer cdda. "
                    + "Finish it with that, or remove the folder."),
                { Version: CurrentVersion } manifest => manifest,
                _ => null,
            };
        }
        catch (JsonException)
        {
            return null;
        }
    }
}

[JsonSourceGenerationOptions(
    PropertyNamingPolicy = JsonKnownNamingPolicy.CamelCase, WriteIndented = true, RespectNullableAnnotations = true)]
[JsonSerializable(typeof(JournalManifest))]
[JsonSerializable(typeof(KnownDrivesFile))]
internal sealed partial class DrivesJson : JsonSerializerContext;
