using System.Text;

namespace CddaSuite.Disc;

/// <summary>The words, strings and braces of a cdrdao .toc file, read one at a time.</summary>
internal sealed class TocTokens
{
    private readonly string _text;
    private readonly SheetDiagnostics _diagnostics;
    private int _position;
    private int _nextLine = 1;
    private string? _nextString;

    public TocTokens(string text, SheetDiagnostics diagnostics)
    {
        (_text, _diagnostics) = (text, diagnostics);
        Advance();
    }

    /// <summary>The next word or brace in upper case, a quote for a string, or null at the end.</summary>
    public string? Next { get; private set; }

    /// <summary>The line of the token taken last.</summary>
    public int Line { get; private set; } = 1;

    public bool IsNextNumber => Next is [>= '0' and <= '9', ..];

    public string Take()
    {
        string word = Next ?? throw Error("the file ends in the middle of a statement. Check that it is whole.");
        Line = _nextLine;
        Advance();
        return word;
    }

    public bool TakeIf(string word) => Next == word && Take() == word;

    public void Expect(string word)
    {
        if (Take() is var found && found != word)
        {
            throw Error($"{SheetDiagnostics.Quote(found)} stands where {word} belongs. Correct the line.");
        }
    }

    public long TakeNumber(long max) =>
        Take() is var word && long.TryParse(word, null, out long number) && number >= 0 && number <= max
            ? number
            : throw Error($"{SheetDiagnostics.Quote(word)} is not a number from 0 to {max}. Correct the line.");

    /// <summary>A string, in quotes or as one bare word.</summary>
    /// <param name="escapes">The encoding of its octal escapes; null for a file name, whose backslashes may part folders.</param>
    public string TakeString(Encoding? escapes)
    {
        string raw = _nextString ?? "";
        return Take() is "{" or "}" ? throw Error("a brace stands where a string belongs. Correct the line.")
            : escapes is null ? raw
            : Unescape(raw, escapes);
    }

    public CddaException Error(string fault) => _diagnostics.Error(Line, fault);

    private static string Unescape(string raw, Encoding encoding)
    {
        // In Shift-JIS an escaped byte and the plain one after it may be one character, so bytes are gathered first.
        var text = new StringBuilder();
        List<byte> bytes = [];
        for (int index = 0; index <= raw.Length; index++)
        {
            if (raw.AsSpan(index) is ['\\', >= '0' and <= '3', >= '0' and <= '7', >= '0' and <= '7', ..])
            {
                bytes.Add(Convert.ToByte(raw.Substring(index + 1, 3), 8));
                index += 3;
            }
            else if (index < raw.Length && char.IsAscii(raw[index]))
            {
                index += raw.AsSpan(index) is ['\\', '"' or '\\', ..] ? 1 : 0;
                bytes.Add((byte)raw[index]);
            }
            else
            {
                text.Append(encoding.GetString([.. bytes])).Append(raw.AsSpan(index, Math.Min(1, raw.Length - index)));
                bytes.Clear();
            }
        }

        return text.ToString();
    }

    private void Advance()
    {
        while (_text.AsSpan(_position) is [var first, ..] rest && (IsBlank(first) || rest is ['/', '/', ..]))
        {
            _nextLine += first == '\n' ? 1 : 0;
            _position += IsBlank(first) ? 1 : rest.IndexOf('\n') is >= 0 and int end ? end : rest.Length;
        }

        int start = _position;
        if (start == _text.Length)
        {
            (Next, _nextString) = (null, null);
        }
        else if (_text[start] is '"' or '“')
        {
            ReadString(closing: _text[start] == '"' ? '"' : '”');
        }
        else
        {
            do
            {
                _position++;
            }
            while (_text[start] is not ('{' or '}' or '#') && _text.AsSpan(_position) is [not ('{' or '}' or '"'), ..] rest
                && !IsBlank(rest[0]) && rest is not ['/', '/', ..]);
            _nextString = _text[start.._position];
            Next = _nextString.ToUpperInvariant();
        }
    }

    private void ReadString(char closing)
    {
        int start = ++_position;
        while (_text.AsSpan(_position) is [not '\n' and var character, ..] rest && character != closing)
        {
            _position += rest is ['\\', '"' or '\\', ..] ? 2 : 1;
        }

        (Next, _nextString) = _text.AsSpan(_position) is [not '\n', ..]
            ? ("\"", _text[start.._position++])
            : throw _diagnostics.Error(_nextLine, "a string has no closing quote. Add one.");
    }

    private static bool IsBlank(char character) => char.IsWhiteSpace(character) || character is ',' or '\u200B';
}
