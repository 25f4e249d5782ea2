using System.Buffers;
using System.Text;
using System.Text.Unicode;
using UtfUnknown;

namespace CddaSuite.Disc;

/// <summary>Decodes a sheet. Most were saved in the code page of whoever made them, and do not say which.</summary>
internal static class SheetText
{
    /// <summary>Some ten times a sheet of 99 tracks with every field filled.</summary>
    public const int MaxBytes = 1 << 20;

    private const int MaxSampleBytes = 8192;
    private const int Western = 1252;

    private static readonly int[] CommonCodePages =
        [Western, 1251, 932, 936, 950, 949, 1250, 1253, 1254, 1255, 1256, 1257, 874, 866, 850];

    /// <summary>The text, and the code page if it had to be guessed.</summary>
    /// <param name="bytes">The file.</param>
    /// <param name="legacy">The encoding to use, if known, for a file that is not Unicode.</param>
    /// <param name="namesFiles">Whether a reading of the sheet names, in other than ASCII, files that exist.</param>
    public static (string Text, Encoding? Guess) Decode(
        byte[] bytes, Encoding? legacy = null, Func<string, bool>? namesFiles = null)
    {
        Encoding? known = bytes switch
        {
            [0xEF, 0xBB, 0xBF, ..] => Encoding.UTF8,
            [0xFF, 0xFE, 0, 0, ..] or [not 0, 0, 0, 0, ..] => Encoding.UTF32,
            [0, 0, 0xFE, 0xFF, ..] or [0, 0, 0, not 0, ..] => new UTF32Encoding(bigEndian: true, byteOrderMark: false),
            [0xFF, 0xFE, ..] or [not 0, 0, ..] => Encoding.Unicode,
            [0xFE, 0xFF, ..] or [0, not 0, ..] => Encoding.BigEndianUnicode,
            _ => Utf8.IsValid(bytes) ? Encoding.UTF8 : legacy,
        };
        if (known is not null)
        {
            return (Tidy(known.GetString(bytes)), null);
        }

        if (ReadAsEditedUtf8(bytes) is { } edited)
        {
            return (Tidy(edited), Encoding.UTF8);
        }

        Encoding guess = Guess(bytes);
        Encoding? proven = CommonCodePages.Select(CodePage).Prepend(guess)
            .FirstOrDefault(encoding => namesFiles?.Invoke(Tidy(encoding.GetString(bytes))) == true);
        return (Tidy((proven ?? guess).GetString(bytes)), proven is null ? guess : null);
    }

    /// <summary>The encoding with a name such as "shift_jis" or a number such as "1251", or null.</summary>
    public static Encoding? FindEncoding(string name) => SheetTime.Number(name.TrimStart('c', 'p', 'C', 'P')) switch
    {
        <= ushort.MaxValue and int number => CodePagesEncodingProvider.Instance.GetEncoding(number),
        _ => CodePagesEncodingProvider.Instance.GetEncoding(name)
            ?? (name.ToUpperInvariant() is "LATIN1" or "ISO-8859-1" ? Encoding.Latin1 : null),
    };

    /// <summary>Bytes that the code page lacks become U+FFFD, where by default they would pass for real characters.</summary>
    private static Encoding CodePage(int number) => CodePagesEncodingProvider.Instance.GetEncoding(
        number, EncoderFallback.ReplacementFallback, new DecoderReplacementFallback("\uFFFD"))!;

    /// <summary>
    /// UTF-8 with a few Western bytes typed into it, or null: in a code page, few sequences are valid by chance.
    /// </summary>
    private static string? ReadAsEditedUtf8(ReadOnlySpan<byte> bytes)
    {
        var text = new StringBuilder();
        Encoding western = CodePage(Western);
        (int valid, int stray) = (0, 0);
        while (!bytes.IsEmpty)
        {
            bool isValid = Rune.DecodeFromUtf8(bytes, out Rune rune, out int length) == OperationStatus.Done;
            text.Append(isValid ? rune.ToString() : western.GetString(bytes[..length]));
            (valid, stray) = isValid ? (valid + (rune.IsAscii ? 0 : 1), stray) : (valid, stray + length);
            bytes = bytes[length..];
        }

        return valid >= 3 * stray ? text.ToString() : null;
    }

    private static Encoding Guess(byte[] bytes)
    {
        // Keywords and numbers would drown the few words that tell anything.
        string[] values =
            [.. Encoding.Latin1.GetString(bytes).Split('\r', '\n', '"').Where(part => !Ascii.IsValid(part)).Distinct()];
        byte[] sample = [.. Encoding.Latin1.GetBytes(string.Join(' ', values)).Take(MaxSampleBytes)];
        IEnumerable<int> detected = CharsetDetector.DetectFromBytes(sample).Details?
            .Select(detail => CodePagesEncodingProvider.Instance.GetEncoding(detail.EncodingName)?.CodePage ?? Western) ?? [];

        // The detector needs more text than most sheets have, so its choice only breaks ties between sensible readings.
        return CommonCodePages[..1].Concat(detected).Concat(CommonCodePages).Distinct()
            .Select(CodePage)
            .MinBy(encoding => Mojibake.Measure(encoding.GetString(sample)))!;
    }

    /// <summary>
    /// Drops marks that editors leave (byte-order marks of joined files, DOS's end of file) and unifies line ends.
    /// </summary>
    private static string Tidy(string text) =>
        text.Replace("\uFEFF", "").TrimEnd('\0', '\x1A').Replace("\r\r\n", "\n").Replace("\r\n", "\n").Replace('\r', '\n');
}
