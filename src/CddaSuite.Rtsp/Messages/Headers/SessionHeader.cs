namespace CddaSuite.Rtsp;

/// <summary>The Session header (RFC 7826 section 18.49).</summary>
internal sealed record SessionHeader(string Id, TimeSpan? Timeout = null)
{
    public static SessionHeader Parse(string text)
    {
        (string id, string? parameter) = WireText.Cut(text, ';');
        (string name, string? value) = WireText.Cut(parameter ?? "", '=');
        return new(id, name.Is("timeout") && WireText.ToInt(value) is > 0 and int seconds ? TimeSpan.FromSeconds(seconds) : null);
    }

    public override string ToString() => Timeout is { } timeout ? $"{Id};timeout={(int)Math.Ceiling(timeout.TotalSeconds)}" : Id;
}
