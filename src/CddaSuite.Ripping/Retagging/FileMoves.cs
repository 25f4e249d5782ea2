using CddaSuite.Disc;
using CddaSuite.Storage;

namespace CddaSuite.Ripping;

/// <summary>Renames and rewrites files all together or not at all, and never onto a file that stays.</summary>
/// <param name="moves">Every file of the album, whether its name changes or not.</param>
/// <param name="contents">By their new paths, the files that are rewritten or added.</param>
internal sealed class FileMoves(
    IReadOnlyList<(string From, string To)> moves, IReadOnlyDictionary<string, ReadOnlyMemory<byte>> contents)
{
    private readonly List<(string From, string To)> _leaving =
        [.. moves.Where(move => move.From != move.To || contents.ContainsKey(move.To))];

    /// <exception cref="CddaException">A name is taken.</exception>
    public void Check()
    {
        string? fault = _leaving.Select(move => move.To).Select(path => path switch
        {
            _ when moves.Count(move => move.To == path) > 1 => $"Two files would be named {path}",
            _ when Path.Exists(path) && !IsLeaving(path) => $"{path} already exists",
            _ when Folders.NearestExisting(Path.GetDirectoryName(path)!) is var folder && File.Exists(folder) =>
                $"{folder} is a file where a folder is needed",
            _ => null,
        }).FirstOrDefault(fault => fault is not null);
        if (fault is not null)
        {
            throw new CddaException(
                ErrorCodes.FileExists, $"{fault}, so nothing was changed. Pass --no-rename, or another --output or --template.");
        }
    }

    /// <param name="journals">The folder for the record from which a killed run is undone.</param>
    public void Run(string journals)
    {
        if (_leaving.Count + contents.Count == 0)
        {
            return;
        }

        Dictionary<string, string> staged = contents.Keys.ToDictionary(path => path, path => Hidden(path, ".new"));
        List<(string From, string To)> replaced =
            [.. _leaving.Where(move => contents.ContainsKey(move.To)).Select(move => (move.From, Hidden(move.From, ".old")))];

        // A file whose new name another still has waits under a third until that one has gone.
        ILookup<bool, (string From, string To)> byWaits =
            _leaving.Where(move => !contents.ContainsKey(move.To)).ToLookup(move => IsLeaving(move.To));
        (string From, string To)[] steps =
        [
            .. byWaits[true].Select(move => (move.From, Detour(move.From))),
            .. byWaits[false],
            .. replaced,
            .. byWaits[true].Select(move => (Detour(move.From), move.To)),
            .. staged.Select(file => (file.Value, file.Key)),
        ];

        using RenameJournal journal =
            Attempt(journals, () => RenameJournal.Begin(journals, _leaving.Select(move => move.From)));
        try
        {
            foreach ((string path, string temporary) in staged)
            {
                Attempt(path, () => journal.Create(temporary, contents[path].Span));
            }

            Array.ForEach(steps, step => Attempt(step.To, () => journal.Move(step.From, step.To)));
        }
        catch (CddaException)
        {
            journal.Undo();
            throw;
        }

        journal.End();
        replaced.ForEach(old => File.Delete(old.To));
    }

    private static void Attempt(string path, Action write) => Attempt(path, () =>
    {
        write();
        return path;
    });

    private static T Attempt<T>(string path, Func<T> write)
    {
        try
        {
            return write();
        }
        catch (Exception error) when (FileErrors.IsFileError(error))
        {
            throw FileErrors.Writing(path, error);
        }
    }

    private static string Hidden(string beside, string suffix) =>
        new PendingFile(Path.GetDirectoryName(beside)!).TemporaryPath + suffix;

    private static string Detour(string path) => Path.Combine(
        Path.GetDirectoryName(path)!,
        FileNames.Component(Path.GetFileNameWithoutExtension(path), $" (renaming){Path.GetExtension(path)}"));

    private bool IsLeaving(string path) => _leaving.Exists(move => move.From.Equals(path, StringComparison.OrdinalIgnoreCase));
}
