using CddaSuite.Disc;

namespace CddaSuite.Pipeline;

/// <summary>News for the application, carried by a <see cref="Bus"/>. Derive from it to post your own.</summary>
public abstract record Message
{
    /// <summary>The element that posted it; null if the application did.</summary>
    public Element? Source { get; internal init; }

    /// <summary>When it reached the bus.</summary>
    public DateTimeOffset Time { get; internal init; }

    /// <summary>Its place among the bus's messages, from 1.</summary>
    public long Sequence { get; internal init; }
}

/// <summary>An element has taken one step between states.</summary>
/// <param name="From">The state it left.</param>
/// <param name="To">The state it is in.</param>
public sealed record StateChangedMessage(State From, State To) : Message;

/// <summary>A source has begun a stream.</summary>
/// <param name="StreamId">See <see cref="StreamStartEvent"/>.</param>
public sealed record StreamStartMessage(string StreamId) : Message;

/// <summary>A source has read a table of contents, or has learnt more about the disc.</summary>
/// <param name="Toc">All that is known.</param>
public sealed record TocMessage(TableOfContents Toc) : Message;

/// <summary>A source has sent tags downstream.</summary>
/// <param name="Tags">The tags.</param>
/// <param name="Scope">What they describe.</param>
public sealed record TagMessage(TagList Tags, TagScope Scope) : Message;

/// <summary>A source is waiting for its device, or has stopped waiting.</summary>
/// <param name="Percent">How much of what it waits for has come; 100 when play can go on.</param>
public sealed record BufferingMessage(int Percent) : Message;

/// <summary>Long work has advanced.</summary>
/// <param name="Stage">What is being done, such as "reading".</param>
/// <param name="Done">Sectors dealt with.</param>
/// <param name="Total">Sectors in this stage, which may grow.</param>
public sealed record ProgressMessage(string Stage, long Done, long Total) : Message;

/// <summary>Earlier answers to a <see cref="DurationQuery"/> no longer hold.</summary>
public sealed record DurationChangedMessage : Message;

/// <summary>A segment seek has begun.</summary>
/// <param name="Segment">What it will play.</param>
public sealed record SegmentStartMessage(Segment Segment) : Message;

/// <summary>Every sink has played a segment seek to its stop.</summary>
/// <param name="Stop">The sample after the last.</param>
public sealed record SegmentDoneMessage(long Stop) : Message;

/// <summary>Every sink has played the stream to its end.</summary>
public sealed record EndOfStreamMessage : Message;

/// <summary>Audio came too late, and was dropped or concealed.</summary>
/// <param name="Position">The first sample affected.</param>
/// <param name="SampleCount">How many were.</param>
public sealed record QosMessage(long Position, long SampleCount) : Message;

/// <summary>An element has a clock to offer.</summary>
/// <param name="Clock">The clock.</param>
public sealed record ClockProvidedMessage(PipelineClock Clock) : Message;

/// <summary>A clock has stopped being usable.</summary>
/// <param name="Clock">The clock.</param>
public sealed record ClockLostMessage(PipelineClock Clock) : Message;

/// <summary>The pipeline has chosen a clock.</summary>
/// <param name="Clock">The clock.</param>
public sealed record NewClockMessage(PipelineClock Clock) : Message;

/// <summary>A device has appeared.</summary>
/// <param name="Device">The device.</param>
public sealed record DeviceAddedMessage(DeviceInfo Device) : Message;

/// <summary>A device's tray or disc has changed.</summary>
/// <param name="Device">The device as it is now.</param>
public sealed record DeviceChangedMessage(DeviceInfo Device) : Message;

/// <summary>A device has gone.</summary>
/// <param name="Device">The device as it last was.</param>
public sealed record DeviceRemovedMessage(DeviceInfo Device) : Message;

/// <summary>An element has failed and handles no more audio.</summary>
/// <param name="Error">The failure; a <see cref="CddaException"/> if a user can act on it.</param>
public sealed record ErrorMessage(Exception Error) : Message;

/// <summary>Something is amiss, but work goes on.</summary>
/// <param name="Text">What a user should know.</param>
/// <param name="Details">What a bug report should hold.</param>
public sealed record WarningMessage(string Text, string? Details = null) : Message;

/// <summary>Something worth knowing.</summary>
/// <param name="Text">What a user should know.</param>
/// <param name="Details">What a bug report should hold.</param>
public sealed record InfoMessage(string Text, string? Details = null) : Message;
