using CddaSuite.Disc;

namespace CddaSuite.Pipeline;

/// <summary>What travels from a source to its sinks, in order: audio and the events between it.</summary>
public abstract record StreamItem;

/// <summary>Something that happens at a place in the stream.</summary>
public abstract record StreamEvent : StreamItem;

/// <summary>A new stream begins: at first, and in normal mode after each change of track.</summary>
/// <param name="StreamId">Differs between streams.</param>
public sealed record StreamStartEvent(string StreamId) : StreamEvent;

/// <summary>The disc that the stream comes from.</summary>
/// <param name="Toc">Its table of contents.</param>
public sealed record TocEvent(TableOfContents Toc) : StreamEvent;

/// <summary>The audio that follows covers this part of the stream.</summary>
/// <param name="Segment">The part, in samples.</param>
public sealed record SegmentEvent(Segment Segment) : StreamEvent;

/// <summary>Tags for the audio that follows. The disc's come before the track's.</summary>
/// <param name="Tags">The tags; they replace earlier ones of the same scope.</param>
/// <param name="Scope">What they describe.</param>
public sealed record TagEvent(TagList Tags, TagScope Scope) : StreamEvent;

/// <summary>A seek has made stale whatever audio the sink still holds.</summary>
public sealed record FlushEvent : StreamEvent;

/// <summary>A segment seek has reached its stop.</summary>
/// <param name="Stop">The sample after the last.</param>
public sealed record SegmentDoneEvent(long Stop) : StreamEvent;

/// <summary>No audio follows, unless there is a seek.</summary>
public sealed record EndOfStreamEvent : StreamEvent;

/// <summary>What a set of tags describes.</summary>
public enum TagScope
{
    /// <summary>The whole disc.</summary>
    Disc,

    /// <summary>One track.</summary>
    Track,
}
