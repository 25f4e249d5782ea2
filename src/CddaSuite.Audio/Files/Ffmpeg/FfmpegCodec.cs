namespace CddaSuite.Audio;

/// <summary>How ffmpeg is asked for a format.</summary>
/// <param name="Encoder">ffmpeg's name for the encoder.</param>
/// <param name="Container">What the file is.</param>
/// <param name="Muxer">The arguments that choose and set up the container.</param>
/// <param name="Quality">The arguments that a bit rate replaces.</param>
internal sealed record FfmpegCodec(string Encoder, Container Container, string[] Muxer, string[] Quality)
{
    // At the default time scale of milliseconds the edit list could not trim to the sample.
    private static readonly string[] Mp4 = ["-f", "ipod", "-movie_timescale", "44100", "-movflags", "+faststart"];

    /// <summary>Null for the formats that are built in.</summary>
    public static FfmpegCodec? For(FileFormat format) => format switch
    {
        FileFormat.Mp3 => new("libmp3lame", Container.Mpeg, ["-f", "mp3"], ["-q:a", "0"]),
        FileFormat.Opus => new("libopus", Container.Ogg, ["-f", "opus"], ["-b:a", "160k"]),
        FileFormat.Vorbis => new("libvorbis", Container.Ogg, ["-f", "ogg"], ["-q:a", "6"]),
        FileFormat.Aac => new("aac", Container.Mp4, Mp4, ["-b:a", "256k"]),
        FileFormat.Alac => new("alac", Container.Mp4, Mp4, []),
        FileFormat.WavPack => new("wavpack", Container.WavPack, ["-f", "wv"], ["-compression_level", "2"]),
        _ => null,
    };
}
