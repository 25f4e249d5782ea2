namespace CddaSuite.Disc;

/// <summary>One track, from its INDEX 01 to the next track's, or to its session's lead-out.</summary>
/// <param name="Number">The disc's own number, 1 to 99; 0 for audio hidden before the first track.</param>
/// <param name="Start">The address of INDEX 01.</param>
/// <param name="SectorCount">The length, which includes the next track's pregap.</param>
public sealed record Track(int Number, SectorAddress Start, int SectorCount)
{
    /// <summary>The flags, from the TOC and, once it has been read, the subchannel.</summary>
    public TrackControl Control { get; init; }

    /// <summary>The session that holds the track, from 1.</summary>
    public int Session { get; init; } = 1;

    /// <summary>Sectors of INDEX 00 ahead of <see cref="Start"/>, not counting those before LBA 0; null if unknown.</summary>
    public int? Pregap { get; init; }

    /// <summary>The addresses of INDEX 02 and later.</summary>
    public IReadOnlyList<SectorAddress> Indexes { get; init; } = [];

    /// <summary>The International Standard Recording Code, if known.</summary>
    public string? Isrc { get; init; }

    /// <summary>Title, artist and the like, from CD-Text, a cue sheet or the source.</summary>
    public TagList Tags { get; init; } = TagList.Empty;

    /// <summary>False for a data track, which counts in disc IDs and never plays.</summary>
    public bool IsAudio => !Control.HasFlag(TrackControl.Data);

    /// <summary>Whether the audio was mastered with pre-emphasis.</summary>
    public bool HasPreEmphasis => IsAudio && Control.HasFlag(TrackControl.PreEmphasis);

    /// <summary>The sector after the last.</summary>
    public SectorAddress End => Start + SectorCount;

    /// <summary>The track's sectors.</summary>
    public SectorRange Sectors => new(Start, SectorCount);

    /// <summary>The length in samples.</summary>
    public long SampleCount => (long)SectorCount * CdAudio.SamplesPerSector;

    /// <summary>The playing time.</summary>
    public TimeSpan Duration => CdAudio.ToTime(SampleCount);
}
