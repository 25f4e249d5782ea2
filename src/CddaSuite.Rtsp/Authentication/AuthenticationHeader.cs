namespace CddaSuite.Rtsp;

/// <summary>A challenge or an answer to one: a scheme, then parameters or a token (RFC 7235 section 2.1).</summary>
internal sealed record AuthenticationHeader(string Scheme, string Text)
{
    public const string Basic = "Basic";
    public const string Digest = "Digest";

    /// <summary>A parameter's value without its quotes, or null.</summary>
    public string? this[string name] => WireText.Split(Text, ',').Select(part => WireText.Cut(part, '='))
        .FirstOrDefault(part => part.Name.Is(name)).Value is { } value ? WireText.Unquote(value) : null;

    /// <summary>One header may hold several challenges; each begins with a word that no equals sign follows.</summary>
    public static List<AuthenticationHeader> ParseAll(string header)
    {
        List<AuthenticationHeader> all = [];
        foreach (string part in WireText.Split(header, ','))
        {
            (string word, string? rest) = WireText.Cut(part, ' ');
            if (WireText.IsToken(word) && rest is not ['=', ..])
            {
                all.Add(new AuthenticationHeader(word, rest ?? ""));
            }
            else if (all.Count > 0)
            {
                all[^1] = all[^1] with { Text = $"{all[^1].Text}, {part}" };
            }
        }

        return all;
    }

    public override string ToString() => $"{Scheme} {Text}";
}
