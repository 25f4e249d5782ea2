using CddaSuite.Disc;

namespace CddaSuite.Audio;

internal sealed record EncodingOptions
{
    public const int MinBitRate = 64, MaxBitRate = 320;

    /// <summary>The length, if known, so that FLAC's seek table gets room for a point every ten seconds.</summary>
    public long? ExpectedSamples { get; init; }

    /// <summary>Room to leave in a FLAC file for a cover. If it turns out too little, tagging has to move the audio.</summary>
    public int ExpectedTagBytes { get; init; }

    /// <summary>In kbit/s, for lossy formats, in place of each one's default quality.</summary>
    public int? BitRate
    {
        get;
        init => field = value is null or (>= MinBitRate and <= MaxBitRate) ? value : throw new CddaException(
            ErrorCodes.Usage, $"A bit rate of {value} kbit/s is out of range. Choose one from {MinBitRate} to {MaxBitRate}.");
    }

    public Ffmpeg Ffmpeg { get; init; } = Ffmpeg.Installed;
}
