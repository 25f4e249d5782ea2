using System.Text.Json;
using CddaSuite.Disc;
using CddaSuite.Storage;

namespace CddaSuite.Drives;

/// <summary>The file of what is known about drives.</summary>
/// <param name="path">Null keeps nothing, as suits a simulated drive.</param>
internal sealed class KnownDrives(string? path)
{
    public const int CurrentVersion = 1;
    public const int MaxBytes = 1 << 20;

    /// <summary>No drive has a 20 MB audio cache, so a larger figure is a slip of the hand.</summary>
    public const int MaxCacheSectors = 9000;

    private static readonly Lock Writing = new();

    public static KnownDrives OfUser => new(System.IO.Path.Combine(UserFolders.Config, "drives.json"));

    public static KnownDrives None { get; } = new(null);

    public string? Path => path;

    public DriveFacts Find(DriveIdentity drive) => Load().GetValueOrDefault(drive.Name) ?? new DriveFacts();

    /// <summary>Changes one drive's entry, and returns it.</summary>
    public DriveFacts Update(DriveIdentity drive, Func<DriveFacts, DriveFacts> change)
    {
        lock (Writing)
        {
            Dictionary<string, DriveFacts> drives = Load();
            DriveFacts changed = drives[drive.Name] = change(drives.GetValueOrDefault(drive.Name) ?? new DriveFacts());
            if (path is not null)
            {
                byte[] json = JsonSerializer.SerializeToUtf8Bytes(
                    new KnownDrivesFile(CurrentVersion, drives), DrivesJson.Default.KnownDrivesFile);
                PendingFile.WriteAllBytes(path, json, overwrite: true);
            }

            return changed;
        }
    }

    private Dictionary<string, DriveFacts> Load()
    {
        if (!File.Exists(path))
        {
            return [];
        }

        try
        {
            // As text, so that a byte-order mark left by an editor does no harm.
            string json = InputFile.LengthOf(path) switch
            {
                0 => "",
                <= MaxBytes => File.ReadAllText(path),
                _ => throw Damaged($"it is over {MaxBytes} bytes"),
            };
            KnownDrivesFile? file = JsonSerializer.Deserialize(json, DrivesJson.Default.KnownDrivesFile);
            if (file?.Version > CurrentVersion)
            {
                throw new CddaException(
                    ErrorCodes.Unsupported, $"{path} is of format {file.Version}, from a newer cdda. Upgrade, or move it away.");
            }

            Dictionary<string, DriveFacts> drives = file?.Drives ?? [];
            return drives.Values.All(IsSound) ? drives : throw Damaged("an entry is empty or has an impossible cache size");
        }
        catch (JsonException error)
        {
            throw Damaged($"line {error.LineNumber + 1} is not as cdda writes it");
        }
        catch (Exception error) when (FileErrors.IsFileError(error))
        {
            throw FileErrors.Reading(path, error);
        }
    }

    private static bool IsSound(DriveFacts? facts) =>
        facts is { CacheSectors: null or (>= 0 and <= MaxCacheSectors) }
            && facts.Sightings?.Any(sighting => sighting is null) != true;

    private CddaException Damaged(string fault) =>
        new(ErrorCodes.InvalidData, $"Cannot use {path}: {fault}. Correct it, or remove it and run 'cdda drive probe'.");
}
