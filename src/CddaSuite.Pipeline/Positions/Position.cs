using CddaSuite.Disc;

namespace CddaSuite.Pipeline;

/// <summary>The units in which a stream can be measured and sought.</summary>
public enum Format
{
    /// <summary>The disc's own track numbers. As a duration, the number of audio tracks.</summary>
    Track,

    /// <summary>Sectors of 588 samples since the start of the stream.</summary>
    Sector,

    /// <summary>Samples since the start of the stream.</summary>
    Sample,

    /// <summary>Bytes since the start of the stream.</summary>
    Byte,

    /// <summary><see cref="TimeSpan"/> ticks since the start of the stream.</summary>
    Time,
}

/// <summary>A place in a stream.</summary>
/// <param name="Format">The unit of <paramref name="Value"/>.</param>
/// <param name="Value">The place, in that unit.</param>
public readonly record struct Position(Format Format, long Value)
{
    /// <summary>The start of a track.</summary>
    public static Position Track(int number) => new(Format.Track, number);

    /// <summary>The start of a sector, counted from the start of the stream.</summary>
    public static Position Sector(long sector) => new(Format.Sector, sector);

    /// <summary>A sample, counted from the start of the stream.</summary>
    public static Position Sample(long sample) => new(Format.Sample, sample);

    /// <summary>The sample nearest to a time.</summary>
    public static Position Time(TimeSpan time) => new(Format.Time, time.Ticks);

    /// <summary>Null for a track, whose place depends on the disc.</summary>
    internal long? ToSamples() => Format switch
    {
        Format.Sector => long.CreateSaturating((Int128)Value * CdAudio.SamplesPerSector),
        Format.Sample => Value,
        Format.Byte => Value >> 2,
        Format.Time => CdAudio.ToSamples(new TimeSpan(Value)),
        _ => null,
    };

    internal static long? FromSamples(long samples, Format format) => format switch
    {
        Format.Sector => samples / CdAudio.SamplesPerSector,
        Format.Sample => samples,
        Format.Byte => long.CreateSaturating((Int128)samples * CdAudio.BytesPerSample),
        Format.Time => CdAudio.ToTime(samples).Ticks,
        _ => null,
    };
}
