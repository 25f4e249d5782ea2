using System.IO.Hashing;
using System.Text.Json;
using System.Text.Json.Serialization;
using CddaSuite.Disc;
using CddaSuite.Storage;

namespace CddaSuite.Ripping;

/// <summary>
/// The files that an unfinished or doubtful rip put in the output folder, each with a hash of its content. It is the
/// only licence to replace a file unasked, and it lapses for a file that anyone has changed since.
/// </summary>
internal sealed class OutputJournal
{
    internal const int MaxBytes = 4 << 20;
    private const int Version = 1;

    private readonly string _path;
    private readonly string _root;

    /// <summary>Reads a journal, if there is one, and checks its files.</summary>
    /// <exception cref="CddaException">A newer version wrote it.</exception>
    public OutputJournal(string path, string root)
    {
        (_path, _root) = (path, root);
        Intact = Read(path)
            .Where(entry => entry?.Path.Contains('\0') == false)
            .GroupBy(entry => Path.GetFullPath(entry!.Path, root), entry => entry!.Hash)
            .Where(file => Folders.Holds(root, file.Key))
            .Select(file => (file.Key, Hashes: file, Hash: TryHash(file.Key)))
            .Where(file => file.Hashes.Contains(file.Hash))
            .ToDictionary(file => file.Key, file => file.Hash!);
    }

    /// <summary>The hashes of the files that are still as they were written, by full path.</summary>
    public IReadOnlyDictionary<string, string> Intact { get; }

    public static string Hash(string path)
    {
        try
        {
            using var file = new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.Read, bufferSize: 1 << 16);
            var hash = new XxHash128();
            hash.Append(file);
            return Convert.ToHexStringLower(hash.GetCurrentHash());
        }
        catch (Exception error) when (FileErrors.IsFileError(error))
        {
            throw FileErrors.Reading(path, error);
        }
    }

    /// <summary>Replaces the list. A path may be in it twice, while its new file has yet to replace the old.</summary>
    public void Save(IEnumerable<KeyValuePair<string, string>> hashes)
    {
        var stored = new StoredJournal(
            Version, [.. hashes.Select(file => new JournalEntry(Folders.Relative(_root, file.Key), file.Value))]);
        PendingFile.WriteAllBytes(
            _path, JsonSerializer.SerializeToUtf8Bytes(stored, JournalJson.Default.StoredJournal), overwrite: true);
    }

    public void Delete()
    {
        try
        {
            File.Delete(_path);
        }
        catch (Exception error) when (FileErrors.IsFileError(error))
        {
            throw FileErrors.Writing(_path, error);
        }
    }

    private static string? TryHash(string path)
    {
        try
        {
            // A pipe or device has no length, and reading it might never end.
            return new FileInfo(path) is { Exists: true, LinkTarget: null, Length: > 0 } ? Hash(path) : null;
        }
        catch (CddaException)
        {
            return null;
        }
    }

    private static JournalEntry?[] Read(string path)
    {
        try
        {
            StoredJournal? stored = File.Exists(path) && InputFile.ReadFound(path, MaxBytes) is { } bytes
                ? JsonSerializer.Deserialize(bytes, JournalJson.Default.StoredJournal)
                : null;
            return stored?.Version > Version
                ? throw new CddaException(
                    ErrorCodes.Unsupported, $"{path} is from a newer cdda. Upgrade cdda, or delete that file.")
                : stored?.Files ?? [];
        }
        catch (Exception error) when (error is JsonException || FileErrors.IsFileError(error))
        {
            // A damaged journal proves nothing, so nothing is replaced on its word.
            return [];
        }
    }
}

internal sealed record StoredJournal(int Version, JournalEntry?[]? Files = null);

internal sealed record JournalEntry(string Path, string Hash);

[JsonSerializable(typeof(StoredJournal))]
[JsonSourceGenerationOptions(
    PropertyNamingPolicy = JsonKnownNamingPolicy.CamelCase, RespectNullableAnnotations = true,
    RespectRequiredConstructorParameters = true)]
internal sealed partial class JournalJson : JsonSerializerContext;
