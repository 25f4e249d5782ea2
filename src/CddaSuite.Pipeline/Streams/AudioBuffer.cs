using CddaSuite.Disc;

namespace CddaSuite.Pipeline;

/// <summary>Whole samples of CD audio from one track. The memory is reused once every sink has rendered it.</summary>
/// <param name="Data">Interleaved 16-bit little-endian stereo.</param>
/// <param name="Position">The first sample's place in the stream.</param>
public sealed record AudioBuffer(ReadOnlyMemory<byte> Data, long Position) : StreamItem
{
    /// <summary>The track that the audio belongs to, if the source knows tracks.</summary>
    public int? Track { get; init; }

    /// <summary>The number of samples.</summary>
    public int SampleCount => Data.Length / CdAudio.BytesPerSample;

    /// <summary>The first sample's time in the stream.</summary>
    public TimeSpan Timestamp => CdAudio.ToTime(Position);

    /// <summary>The playing time; timestamps and durations add up with no drift.</summary>
    public TimeSpan Duration => CdAudio.ToTime(Position + SampleCount) - Timestamp;

    /// <summary>When the first sample is to be heard, on the pipeline's clock; null to follow on from the last buffer.</summary>
    internal TimeSpan? PlayAt { get; init; }

    internal PooledBytes? Owner { get; init; }
}
