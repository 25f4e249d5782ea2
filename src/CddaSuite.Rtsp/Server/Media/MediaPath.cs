namespace CddaSuite.Rtsp;

/// <summary>One of the three things that a URL can name. Nothing else in a URL is ever looked at.</summary>
internal sealed record MediaPath(bool IsLive, int? Track)
{
    /// <summary>Some hardware players need this very spelling.</summary>
    public const string StreamControl = "trackID=0";

    public static MediaPath Disc { get; } = new(IsLive: false, Track: null);

    public static MediaPath Live { get; } = new(IsLive: true, Track: null);

    /// <summary>Null if the path names none of them. The root stands for <c>/disc</c>.</summary>
    public static MediaPath? Parse(string path)
    {
        string[] segments = path.Split('/', StringSplitOptions.RemoveEmptyEntries);
        return (segments is [.. var media, StreamControl] ? media : segments) switch
        {
            [] or ["disc"] => Disc,
            ["live"] => Live,
            ["track", var number] when WireText.ToInt(number) is { } track => new MediaPath(IsLive: false, track),
            _ => null,
        };
    }

    public override string ToString() => IsLive ? "/live" : Track is null ? "/disc" : $"/track/{Track}";
}
