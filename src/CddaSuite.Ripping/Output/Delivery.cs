using CddaSuite.Storage;

namespace CddaSuite.Ripping;

/// <summary>
/// Puts a rip's files in place. All are first written in full and entered in the journal, so a full disk leaves the
/// library as it was, and whatever a kill leaves under a final name is whole and known to the next attempt.
/// </summary>
/// <param name="destination">Disposing of its workspace removes the files that were never delivered.</param>
internal sealed class Delivery(Destination destination)
{
    private readonly List<Waiting> _waiting = [];
    private readonly Workspace _workspace = destination.Workspace;
    private readonly OutputJournal _journal = destination.Journal;

    /// <summary>
    /// Has a file written under a temporary name, from any thread. Files are delivered in the order in which they end.
    /// </summary>
    public void Add(string path, Action<string> writeTo)
    {
        string temporary = Path.Combine(_workspace.Folder, PendingFile.SearchPattern.Replace("*", Guid.NewGuid().ToString("N")));
        writeTo(temporary);
        var file = new Waiting(path, temporary, OutputJournal.Hash(temporary));
        lock (_waiting)
        {
            _waiting.Add(file);
        }
    }

    public void Add(string path, ReadOnlyMemory<byte> content) =>
        Add(path, temporary => PendingFile.WriteAllBytes(temporary, content.Span, overwrite: false));

    /// <summary>Gives every file its name, and removes what earlier attempts left that these supersede.</summary>
    /// <param name="kept">The earlier files that stay part of the rip.</param>
    public void Complete(IEnumerable<string> kept)
    {
        if (_waiting.Find(file => !destination.MayWrite(file.Path)) is { } blocked)
        {
            throw Destination.InTheWay(blocked.Path);
        }

        Dictionary<string, string> hashes = _waiting.ToDictionary(file => file.Path, file => file.Hash);
        _journal.Save(_journal.Intact.Concat(hashes));
        _waiting.ForEach(Deliver);
        foreach ((string earlier, string hash) in _journal.Intact.Where(file => !hashes.ContainsKey(file.Key)))
        {
            if (kept.Contains(earlier))
            {
                hashes.Add(earlier, hash);
            }
            else if (!hashes.Keys.Contains(earlier, StringComparer.OrdinalIgnoreCase))
            {
                Remove(earlier);
            }
        }

        _journal.Save(hashes);
    }

    private void Deliver(Waiting file)
    {
        try
        {
            // The album's folder may be a link to another disk, where the first move is a copy and only the second is atomic.
            using var beside =
                new PendingFile(Directory.CreateDirectory(Path.GetDirectoryName(file.Path)!).FullName, _workspace.SpareName);
            File.Move(file.Temporary, beside.TemporaryPath, overwrite: true);
            beside.Commit(file.Path, overwrite: Path.Exists(file.Path) && destination.MayWrite(file.Path));
        }
        catch (Exception error) when (FileErrors.IsFileError(error))
        {
            throw FileErrors.Writing(file.Path, error);
        }
    }

    private void Remove(string path)
    {
        try
        {
            File.Delete(path);
            Folders.Prune(Path.GetDirectoryName(path)!, _workspace.Root);
        }
        catch (Exception error) when (FileErrors.IsFileError(error))
        {
            throw FileErrors.Writing(path, error);
        }
    }

    private sealed record Waiting(string Path, string Temporary, string Hash);
}
