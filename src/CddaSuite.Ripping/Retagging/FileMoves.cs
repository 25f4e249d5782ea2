using CddaSuite.Disc;
using CddaSuite.Storage;

namespace CddaSuite.Ripping;

/// <summary>Renames files all together or not at all, and never onto a file that stays.</summary>
internal sealed class FileMoves(IEnumerable<(string From, string To)> moves)
{
    private readonly List<(string From, string To)> _moves = [.. moves.Where(move => move.From != move.To)];

    /// <exception cref="CddaException">A name is taken.</exception>
    public void Check()
    {
        if (_moves.Select(move => move.To).FirstOrDefault(path => Path.Exists(path) && !IsLeaving(path)) is { } taken)
        {
            throw new CddaException(
                ErrorCodes.FileExists,
                $"{taken} already exists, so nothing was changed. Move it, or pass --no-rename or another --output.");
        }
    }

    public void Run()
    {
        // A file whose new name another still has waits under a third until that one has gone.
        ILookup<bool, (string From, string To)> byWaits = _moves.ToLookup(move => IsLeaving(move.To));
        Stack<(string From, string To)> done = [];
        foreach ((string from, string to) in byWaits[true].Select(move => (move.From, Detour(move.From)))
            .Concat(byWaits[false]).Concat(byWaits[true].Select(move => (Detour(move.From), move.To))))
        {
            try
            {
                Directory.CreateDirectory(Path.GetDirectoryName(to)!);
                File.Move(from, to);
                done.Push((from, to));
            }
            catch (Exception error) when (FileErrors.IsFileError(error))
            {
                foreach ((string back, string moved) in done)
                {
                    File.Move(moved, back);
                }

                throw FileErrors.Writing(to, error);
            }
        }
    }

    private static string Detour(string path) => Path.Combine(
        Path.GetDirectoryName(path)!,
        FileNames.Component(Path.GetFileNameWithoutExtension(path), $" (renaming){Path.GetExtension(path)}"));

    private bool IsLeaving(string path) => _moves.Exists(move => move.From.Equals(path, StringComparison.OrdinalIgnoreCase));
}
