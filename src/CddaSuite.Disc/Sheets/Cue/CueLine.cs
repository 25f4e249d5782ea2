namespace CddaSuite.Disc;

/// <summary>A line of a cue sheet: a keyword in upper case, and the rest as it was typed.</summary>
internal readonly record struct CueLine(int Number, string Keyword, string Rest)
{
    private static readonly string[] FileTypes = ["WAVE", "BINARY", "MOTOROLA", "AIFF", "MP3", "FLAC", "WAV", "APE", "WV"];

    /// <summary>The rest as one text, with or without quotes.</summary>
    public string Text => Unquote(Rest);

    /// <summary>The rest as words, up to a comment.</summary>
    public string[] Words =>
    [
        .. Rest.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries)
            .TakeWhile(word => !IsComment(word))
            .Select(word => word.Trim('"', ',')),
    ];

    /// <summary>The lines that say something.</summary>
    public static IEnumerable<CueLine> Split(string text) => text.Split('\n')
        .Select((line, index) => Of(index + 1, line))
        .Where(line => line.Keyword.Length > 0 && !IsComment(line.Keyword));

    /// <summary>The rest of a REM, as a line of its own.</summary>
    public CueLine Remark() => Of(Number, Rest);

    public SheetFile ToFile()
    {
        int typeStart = Rest.AsSpan().LastIndexOfAny(" \t\u00A0\"”") + 1;
        string type = Rest[typeStart..].ToUpperInvariant();
        bool hasType = typeStart > 0 && FileTypes.Contains(type);
        SheetFileKind kind = type switch
        {
            "BINARY" => SheetFileKind.LittleEndian,
            "MOTOROLA" => SheetFileKind.BigEndian,
            _ => SheetFileKind.Audio,
        };
        return new SheetFile(Unquote(hasType ? Rest[..typeStart].TrimEnd() : Rest), kind, Number);
    }

    private static CueLine Of(int number, string line)
    {
        line = line.Trim().Trim('\u200B').Trim();
        int end = line.TakeWhile(character => !char.IsWhiteSpace(character) && character != '"').Count();
        return new CueLine(number, line[..end].ToUpperInvariant(), line[end..].Trim());
    }

    private static bool IsComment(string word) => word is [';' or '#', ..] or ['/', '/', ..];

    /// <summary>The format has no escapes, so a text runs to its last quote, and quotes within it are its own.</summary>
    private static string Unquote(string text) => text switch
    {
        ['"', .. var rest] => (rest.LastIndexOf('"') is >= 0 and int end ? rest[..end] : rest).Replace("\\\"", "\""),
        ['“' or '„', .. var inner, '”' or '“'] => inner,
        ['\'', .. var inner, '\''] => inner,
        [.. var rest, '"'] when !rest.Contains('"') => rest,
        _ => text,
    };
}
