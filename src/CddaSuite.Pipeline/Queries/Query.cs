using CddaSuite.Disc;

namespace CddaSuite.Pipeline;

/// <summary>A question to an element. To add a kind, derive from <see cref="Query{TAnswer}"/>.</summary>
public abstract record Query
{
    private protected Query()
    {
    }
}

/// <summary>A question whose answer is a <typeparamref name="TAnswer"/>.</summary>
/// <typeparam name="TAnswer">The type that <see cref="Element.Answer"/> must return for it.</typeparam>
public abstract record Query<TAnswer> : Query;

/// <summary>How far play has come. In track format, the current track's number.</summary>
/// <param name="Format">The unit of the answer.</param>
public sealed record PositionQuery(Format Format) : Query<long>;

/// <summary>The length of the stream. In track format, the number of audio tracks on the disc.</summary>
/// <param name="Format">The unit of the answer.</param>
public sealed record DurationQuery(Format Format) : Query<long>;

/// <summary>A place in another unit, rounded down to whole sectors or tracks.</summary>
/// <param name="Position">The place.</param>
/// <param name="Format">The unit of the answer.</param>
public sealed record ConvertQuery(Position Position, Format Format) : Query<long>;

/// <summary>The units that the stream can be measured in.</summary>
public sealed record FormatsQuery : Query<IReadOnlyList<Format>>;

/// <summary>The least and greatest place that a seek may start at. Unanswered if the stream cannot be sought.</summary>
/// <param name="Format">The unit of the answer.</param>
public sealed record SeekingQuery(Format Format) : Query<StreamRange>;

/// <summary>The part of the stream that is being played.</summary>
/// <param name="Format">The unit of the answer.</param>
public sealed record SegmentQuery(Format Format) : Query<StreamRange>;

/// <summary>Every part of the stream that can be read without waiting, in order.</summary>
/// <param name="Format">The unit of the answer.</param>
public sealed record BufferingQuery(Format Format) : Query<IReadOnlyList<StreamRange>>;

/// <summary>The URI of what is being played.</summary>
public sealed record UriQuery : Query<string>;

/// <summary>The layout of the samples.</summary>
public sealed record AudioFormatQuery : Query<AudioFormat>;

/// <summary>Bits of audio in a second.</summary>
public sealed record BitrateQuery : Query<int>;

/// <summary>How long after a sink takes a sample it is heard.</summary>
public sealed record LatencyQuery : Query<TimeSpan>;

/// <summary>A part of a stream, in the unit that was asked for.</summary>
/// <param name="Start">Where it starts.</param>
/// <param name="Stop">Where it stops. In track format, the last track that it touches.</param>
public readonly record struct StreamRange(long Start, long Stop);

/// <summary>The layout of interleaved, signed, little-endian samples.</summary>
/// <param name="SampleRate">Samples in a second.</param>
/// <param name="Channels">Values in a sample.</param>
/// <param name="BitsPerValue">Bits in a value.</param>
public sealed record AudioFormat(int SampleRate, int Channels, int BitsPerValue)
{
    /// <summary>The format of every stream in the pipeline.</summary>
    public static AudioFormat Cd { get; } = new(CdAudio.SampleRate, CdAudio.Channels, 16);
}
