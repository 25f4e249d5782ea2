using System.Buffers;
using System.Globalization;
using System.Text;
using CddaSuite.Disc;

namespace CddaSuite.Ripping;

/// <summary>Makes names that every file system takes, by Windows' rules on every system: libraries get copied.</summary>
internal static class FileNames
{
    /// <summary>
    /// The limit of ext4, APFS and most others in UTF-8 bytes, which also keeps within NTFS's 255 UTF-16 units.
    /// </summary>
    public const int MaxBytes = 255;

    private static readonly SearchValues<char> Forbidden = SearchValues.Create("<>:\"/\\|?*");

    private static readonly HashSet<string> Devices = new(
        ["CON", "PRN", "AUX", "NUL", "CONIN$", "CONOUT$",
            .. "0123456789¹²³".SelectMany(digit => new[] { $"COM{digit}", $"LPT{digit}" })],
        StringComparer.OrdinalIgnoreCase);

    public static bool IsForbidden(char character) => Forbidden.Contains(character) || char.IsControl(character);

    /// <summary>Turns a tag's value into text that can be part of one name, as readably as the rules allow.</summary>
    public static string CleanValue(string value)
    {
        var clean = new StringBuilder(value.Length);

        // Enumerating runes replaces lone surrogates, which no file system can spell.
        foreach (Rune rune in PlainText.OneLine(value).Replace(": ", " - ").EnumerateRunes())
        {
            clean.Append(rune.Value switch
            {
                '/' or '\\' or '|' or ':' => "-",
                '"' => "'",
                '<' => "(",
                '>' => ")",
                '*' => "_",
                '?' or 0xFEFF => "",
                _ => Rune.IsWhiteSpace(rune) ? " " : rune.ToString(),
            });
        }

        string words = string.Join(' ', clean.ToString().Split(' ', StringSplitOptions.RemoveEmptyEntries));
        return words.Length == 0 && value.Contains('?') ? "_" : words;
    }

    /// <summary>
    /// Makes one component of a path from cleaned text. The <paramref name="suffix"/>, such as an extension, is kept
    /// whole, and the text is cut between characters to leave room for it.
    /// </summary>
    public static string Component(string text, string suffix = "")
    {
        // A leading dot hides a file, and two climb to the parent. Windows drops trailing dots and spaces.
        string name = text.Trim(' ');
        name = name.StartsWith('.') ? $"_{name.TrimStart('.')}" : name;
        name = Cut(name, MaxBytes - Encoding.UTF8.GetByteCount(suffix));

        // Windows takes CON.txt and "CON .txt" for the device too.
        if (Devices.Contains(name.Split('.')[0].TrimEnd(' ')))
        {
            name = Cut($"_{name}", MaxBytes - Encoding.UTF8.GetByteCount(suffix));
        }

        return (name.Length == 0 ? "_" : name) + suffix;
    }

    private static string Cut(string text, int maxBytes)
    {
        int length = 0;
        for (int bytes = 0; length < text.Length;)
        {
            int next = StringInfo.GetNextTextElementLength(text.AsSpan(length));
            bytes += Encoding.UTF8.GetByteCount(text.AsSpan(length, next));
            if (bytes > maxBytes)
            {
                break;
            }

            length += next;
        }

        return text[..length].TrimEnd(' ', '.');
    }
}
