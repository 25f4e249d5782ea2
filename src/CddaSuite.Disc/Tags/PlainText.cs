namespace CddaSuite.Disc;

/// <summary>Keeps text from a disc, file or network from acting as anything but text.</summary>
internal static class PlainText
{
    /// <summary>
    /// Turns into spaces whatever could end a line, drive a terminal or reorder its surroundings: control characters,
    /// Unicode line separators and bidirectional overrides.
    /// </summary>
    public static string OneLine(string text) =>
        text.Any(IsActive) ? string.Concat(text.Select(character => IsActive(character) ? ' ' : character)) : text;

    private static bool IsActive(char character) =>
        char.IsControl(character) || character is (>= '\u2028' and <= '\u202E') or (>= '\u2066' and <= '\u2069');
}
