namespace CddaSuite.Audio;

/// <summary>A kind of audio file. FLAC, WAV and AIFF are built in; the others need an installed ffmpeg.</summary>
public enum FileFormat
{
    /// <summary>FLAC (RFC 9639).</summary>
    Flac,

    /// <summary>Uncompressed RIFF WAVE.</summary>
    Wav,

    /// <summary>Uncompressed AIFF.</summary>
    Aiff,

    /// <summary>MP3, by LAME.</summary>
    Mp3,

    /// <summary>Opus in Ogg.</summary>
    Opus,

    /// <summary>Vorbis in Ogg.</summary>
    Vorbis,

    /// <summary>AAC-LC in MP4.</summary>
    Aac,

    /// <summary>Apple Lossless in MP4.</summary>
    Alac,

    /// <summary>Lossless WavPack.</summary>
    WavPack,
}
