namespace CddaSuite.Cli;

internal static class Spelling
{
    private const int MaxEdits = 2;

    /// <summary>A sentence, after a space, that names the known word nearest to a mistyped one; empty if none is near.</summary>
    public static string Suggest(string typed, IEnumerable<string> known) =>
        known.Where(word => Math.Abs(word.Length - typed.Length) <= MaxEdits).MinBy(word => Edits(typed, word)) is { } nearest
        && Edits(typed, nearest) <= Math.Min(MaxEdits, typed.Length - 1)
            ? $" Did you mean '{nearest}'?"
            : "";

    // Levenshtein distance, a row at a time.
    private static int Edits(string from, string to)
    {
        int[] row = [.. Enumerable.Range(0, to.Length + 1)];
        foreach (char letter in from)
        {
            int diagonal = row[0]++;
            for (int column = 1; column < row.Length; column++)
            {
                int replaced = diagonal + (char.ToLowerInvariant(letter) == to[column - 1] ? 0 : 1);
                diagonal = row[column];
                row[column] = Math.Min(replaced, Math.Min(row[column], row[column - 1]) + 1);
            }
        }

        return row[^1];
    }
}
