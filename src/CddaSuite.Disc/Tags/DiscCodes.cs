namespace CddaSuite.Disc;

/// <summary>Checks the ISRCs and catalogue numbers that come as text. All zeros stands for "none".</summary>
internal static class DiscCodes
{
    /// <summary>The 12 characters of an ISRC (ISO 3901) without hyphens, or null if the text is not one.</summary>
    public static string? ToIsrc(string? text) =>
        Compact(text) is { Length: 12 } code && code[..5].All(char.IsAsciiLetterOrDigit) && code[5..].All(char.IsAsciiDigit)
            ? code
            : null;

    /// <summary>The 13 digits of an EAN, or of a UPC with its leading zero, or null if the text is neither.</summary>
    public static string? ToMcn(string? text) =>
        Compact(text) is { Length: 12 or 13 } code && code.All(char.IsAsciiDigit) ? code.PadLeft(13, '0') : null;

    private static string? Compact(string? text) =>
        text?.Replace("-", "").Replace(" ", "").ToUpperInvariant() is { } code && code.Any(digit => digit != '0') ? code : null;
}
