using System.IO.Hashing;
using System.Text;
using System.Text.Json;
using System.Text.Json.Serialization;
using CddaSuite.Disc;
using CddaSuite.Storage;

namespace CddaSuite.Ripping;

/// <summary>
/// Takes steps that each give a file a free name, and records each before it is taken, so that they can be taken back after an
/// error or a kill. The record is not kept with the album, since one that came in a stranger's folder could move any file.
/// </summary>
internal sealed partial class RenameJournal : IDisposable
{
    internal const int MaxBytes = 64 << 20;
    private const int Version = 1;
    private const string Extension = ".journal";

    // Holding it open tells the journal of a running process from that of a killed one.
    private readonly FileStream _file;
    private readonly Stack<(Step Step, long Position)> _steps = [];

    private RenameJournal(string path, FileMode mode) =>
        _file = new FileStream(path, mode, FileAccess.ReadWrite, FileShare.None, bufferSize: 0);

    private string[] Files { get; init; } = [];

    /// <summary>Whether files that no step took have gone. Going back would then split what someone has put together.</summary>
    private bool WasFinishedByHand => !_steps.SelectMany(entry => entry.Step.Files)
        .Except(_steps.Select(entry => entry.Step.From)).All(File.Exists);

    /// <param name="folder">Where the journals are.</param>
    /// <param name="files">All that are to be moved.</param>
    public static RenameJournal Begin(string folder, IEnumerable<string> files) =>
        new(Path.Combine(Directory.CreateDirectory(folder).FullName, $"{Guid.NewGuid():N}{Extension}"), FileMode.CreateNew)
        {
            Files = [.. files],
        };

    /// <summary>Takes back the renaming that a killed process left unfinished in or below a folder.</summary>
    /// <param name="journals">Where the journals are.</param>
    /// <param name="folder">A full path.</param>
    /// <returns>Whether there was any.</returns>
    public static bool UndoAbandoned(string journals, string folder)
    {
        bool found = false;
        foreach (string path in Directory.Exists(journals) ? Directory.GetFiles(journals, "*" + Extension) : [])
        {
            using RenameJournal? journal = OpenIfAbandoned(path);
            if (journal?._steps.SelectMany(entry => new[] { entry.Step.From, entry.Step.To })
                .Any(file => file is not null && Folders.Holds(folder, file)) != true)
            {
                continue;
            }

            if (journal.WasFinishedByHand)
            {
                journal.End();
            }
            else
            {
                journal.Undo();
                found = true;
            }
        }

        return found;
    }

    public void Create(string path, ReadOnlySpan<byte> content)
    {
        Record(from: null, path);
        using var file = new FileStream(path, FileMode.CreateNew);
        file.Write(content);
        file.Flush(flushToDisk: true);
    }

    public void Move(string from, string to)
    {
        Record(from, to);
        MoveWhole(from, to);
    }

    /// <summary>Makes the steps final.</summary>
    public void End()
    {
        _file.SetLength(0);
        _file.Flush(flushToDisk: true);
        _file.Dispose();
        File.Delete(_file.Name);
    }

    /// <summary>Takes every step back. If that fails or is killed, the journal still has those that are left.</summary>
    public void Undo()
    {
        while (_steps.TryPop(out (Step Step, long Position) last))
        {
            (_, string? from, string to, string existing, _) = last.Step;
            if (File.Exists(SpareFor(to)))
            {
                File.Delete(SpareFor(to));
            }

            // Both names exist between a copy to another disk and the removal of its original.
            if (File.Exists(to) && (from is null || (File.Exists(from) && OutputJournal.Hash(from) == OutputJournal.Hash(to))))
            {
                File.Delete(to);
            }
            else if (File.Exists(to))
            {
                MoveWhole(to, !Path.Exists(from) ? from! : throw new CddaException(
                    ErrorCodes.FileExists, $"{to} must go back to {from}, where another file now is. Move that one away."));
            }

            Folders.Prune(Path.GetDirectoryName(to)!, existing);
            _file.SetLength(last.Position);
            _file.Flush(flushToDisk: true);
        }

        End();
    }

    public void Dispose() => _file.Dispose();

    private static RenameJournal? OpenIfAbandoned(string path)
    {
        RenameJournal journal;
        byte[] bytes;
        try
        {
            // An empty one may be about to be locked by the process that made it.
            if (InputFile.LengthOf(path) is 0 or > MaxBytes)
            {
                return null;
            }

            journal = new RenameJournal(path, FileMode.Open);
            journal._file.ReadExactly(bytes = new byte[journal._file.Length]);
        }
        catch (Exception error) when (FileErrors.IsFileError(error))
        {
            return null;
        }

        try
        {
            // A line that was not finished describes a step that was not begun.
            for (int start = 0, end; (end = Array.IndexOf(bytes, (byte)'\n', start)) >= 0; start = end + 1)
            {
                journal._steps.Push(JsonSerializer.Deserialize(bytes.AsSpan(start..end), StepJson.Default.Step)
                    is { Version: Version } step
                    ? (step, start)
                    : throw new JsonException());
            }

            return journal;
        }
        catch (JsonException error)
        {
            journal.Dispose();
            throw new CddaException(
                ErrorCodes.InvalidData, $"{path} is damaged or from a newer cdda. Upgrade cdda, or delete that file.", error);
        }
    }

    // File.Move would copy to another disk under the final name, and remove the original before the copy is on that disk.
    private static void MoveWhole(string from, string to)
    {
        string folder = Directory.CreateDirectory(Path.GetDirectoryName(to)!).FullName;
        try
        {
            // This one renames files too, and never copies.
            Directory.Move(from, to);
        }
        catch (IOException) when (folder != Path.GetDirectoryName(from) && !Path.Exists(to))
        {
            using var copy = new PendingFile(folder, Path.GetFileName(SpareFor(to)));
            File.Copy(from, copy.TemporaryPath, overwrite: true);
            copy.Commit(to, overwrite: false);
            File.Delete(from);
        }
    }

    private static string SpareFor(string path) => Path.Combine(
        Path.GetDirectoryName(path)!,
        PendingFile.SearchPattern.Replace("*", $"{XxHash64.HashToUInt64(Encoding.UTF8.GetBytes(path)):x16}"));

    private void Record(string? from, string to)
    {
        if (Path.Exists(to))
        {
            throw FileErrors.Exists(to);
        }

        var step = new Step(Version, from, to, Folders.NearestExisting(to), _steps.Count == 0 ? Files : []);
        long position = _file.Position;
        _file.Write([.. JsonSerializer.SerializeToUtf8Bytes(step, StepJson.Default.Step), (byte)'\n']);
        _file.Flush(flushToDisk: true);
        _steps.Push((step, position));
        Directory.CreateDirectory(Path.GetDirectoryName(to)!);
    }

    /// <param name="Version">Of this format.</param>
    /// <param name="From">Null for a new file.</param>
    /// <param name="To">A name that was free.</param>
    /// <param name="Existing">The deepest folder above it that the step did not make.</param>
    /// <param name="Files">In the first step, all that are to be moved.</param>
    private sealed record Step(int Version, string? From, string To, string Existing, string[] Files);

    [JsonSourceGenerationOptions(
        JsonSerializerDefaults.Web, RespectNullableAnnotations = true, RespectRequiredConstructorParameters = true)]
    [JsonSerializable(typeof(Step))]
    private sealed partial class StepJson : JsonSerializerContext;
}
