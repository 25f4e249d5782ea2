using System.Buffers;
using System.Globalization;
using System.Text;
using CddaSuite.Disc;

namespace CddaSuite.Rtsp;

/// <summary>The grammar that headers share: tokens, numbers, quoted strings and lists (RFC 7826 section 20.1).</summary>
internal static class WireText
{
    private const int ExcerptLength = 60;

    private static readonly SearchValues<char> TokenCharacters =
        SearchValues.Create("!#$%&'*+-.^_`|~0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz");

    public static bool Is(this string? text, string other) => other.Equals(text, StringComparison.OrdinalIgnoreCase);

    public static bool IsToken(ReadOnlySpan<char> text) => !text.IsEmpty && !text.ContainsAnyExcept(TokenCharacters);

    /// <summary>Null unless the text is digits alone.</summary>
    public static int? ToInt(string? text) =>
        int.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out int value) ? value : null;

    public static uint? ToSsrc(string? text) =>
        uint.TryParse(text, NumberStyles.AllowHexSpecifier, CultureInfo.InvariantCulture, out uint value) ? value : null;

    /// <summary>Splits at separators outside quotes, trims the parts and leaves out empty ones.</summary>
    public static List<string> Split(string text, char separator)
    {
        List<string> parts = [];
        bool quoted = false;
        int start = 0;
        for (int index = 0; index < text.Length; index++)
        {
            if (quoted && text[index] == '\\')
            {
                index++;
            }
            else if (text[index] == '"')
            {
                quoted = !quoted;
            }
            else if (text[index] == separator && !quoted)
            {
                parts.Add(text[start..index].Trim());
                start = index + 1;
            }
        }

        parts.Add(text[start..].Trim());
        parts.RemoveAll(part => part.Length == 0);
        return parts;
    }

    /// <summary>The trimmed text on each side of the first separator; the value is null if there is none.</summary>
    public static (string Name, string? Value) Cut(string text, char separator) =>
        text.IndexOf(separator) is >= 0 and int at ? (text[..at].Trim(), text[(at + 1)..].Trim()) : (text.Trim(), null);

    public static string Quote(string text) => $"\"{text.Replace("\\", "\\\\").Replace("\"", "\\\"")}\"";

    public static string Unquote(string text)
    {
        if (text is not ['"', .., '"'])
        {
            return text;
        }

        var plain = new StringBuilder();
        for (int index = 1; index < text.Length - 1; index++)
        {
            plain.Append(text[index] == '\\' && index < text.Length - 2 ? text[++index] : text[index]);
        }

        return plain.ToString();
    }

    /// <summary>A peer's text, made fit to quote in a message.</summary>
    public static string Excerpt(string text) =>
        PlainText.OneLine(text.Length > ExcerptLength ? text[..ExcerptLength] + "..." : text);
}
