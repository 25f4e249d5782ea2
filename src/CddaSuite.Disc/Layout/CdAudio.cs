namespace CddaSuite.Disc;

/// <summary>The fixed format of CD audio (IEC 60908). A sample is a left and a right 16-bit little-endian value.</summary>
public static class CdAudio
{
    /// <summary>Samples in a second.</summary>
    public const int SampleRate = 44_100;

    /// <summary>Channels in a sample.</summary>
    public const int Channels = 2;

    /// <summary>Bytes in a sample of both channels.</summary>
    public const int BytesPerSample = 4;

    /// <summary>Samples in a sector.</summary>
    public const int SamplesPerSector = 588;

    /// <summary>Bytes of audio in a sector.</summary>
    public const int BytesPerSector = SamplesPerSector * BytesPerSample;

    /// <summary>Sectors in a second.</summary>
    public const int SectorsPerSecond = 75;

    /// <summary>The playing time of <paramref name="samples"/>, to the nearest tick.</summary>
    public static TimeSpan ToTime(long samples) => new(ScaleToNearest(samples, TimeSpan.TicksPerSecond, SampleRate));

    /// <summary>The sample nearest to <paramref name="time"/>; exactly undoes <see cref="ToTime"/>.</summary>
    public static long ToSamples(TimeSpan time) => ScaleToNearest(time.Ticks, SampleRate, TimeSpan.TicksPerSecond);

    private static long ScaleToNearest(long value, long multiplier, long divisor) =>
        long.CreateSaturating((((Int128)value * multiplier) + (Math.Sign(value) * divisor / 2)) / divisor);
}
