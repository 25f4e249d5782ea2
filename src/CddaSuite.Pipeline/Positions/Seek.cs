namespace CddaSuite.Pipeline;

/// <summary>A request to play from another place. It is exact to the sample.</summary>
/// <param name="Start">Where to go. In normal mode a track makes that track the stream.</param>
public sealed record Seek(Position Start)
{
    /// <summary>The first place not to play; past the end, or null, means the end.</summary>
    public Position? Stop { get; init; }

    /// <summary>End with segment-done in place of end-of-stream, so that another seek can follow.</summary>
    public bool IsSegment { get; init; }

    /// <summary>Whether sinks drop the audio they still hold. Turn it off to join segments without a gap.</summary>
    public bool Flush { get; init; } = true;
}

/// <summary>The part of a stream that is being played.</summary>
/// <param name="Start">The first sample.</param>
/// <param name="Stop">The sample after the last.</param>
public readonly record struct Segment(long Start, long Stop);
