using CddaSuite.Disc;

namespace CddaSuite.Audio;

/// <summary>What users call each format, and what its files are called.</summary>
internal static class FileFormats
{
    public static IReadOnlyList<string> Names => [.. Enum.GetValues<FileFormat>().Select(Name)];

    /// <summary>The extensions of files that <see cref="TagWriter"/> can retag.</summary>
    public static IReadOnlyList<string> TaggableExtensions { get; } =
        [".flac", ".wav", ".aiff", ".aif", ".m4a", ".wv", ".ape", ".mp3", ".opus", ".ogg"];

    public static string Name(this FileFormat format) => format.ToString().ToLowerInvariant();

    /// <summary>With its dot. AAC and ALAC share one.</summary>
    public static string Extension(this FileFormat format) => format switch
    {
        FileFormat.Vorbis => ".ogg",
        FileFormat.Aac or FileFormat.Alac => ".m4a",
        FileFormat.WavPack => ".wv",
        _ => "." + format.Name(),
    };

    public static bool IsLossless(this FileFormat format) =>
        format is not (FileFormat.Mp3 or FileFormat.Opus or FileFormat.Vorbis or FileFormat.Aac);

    /// <summary>Takes a format's name or its extension, in any case; <c>m4a</c> means AAC.</summary>
    public static FileFormat Parse(string name)
    {
        string wanted = name.Trim().TrimStart('.').ToLowerInvariant();
        foreach (FileFormat format in Enum.GetValues<FileFormat>())
        {
            if (wanted == format.Name() || wanted == format.Extension()[1..] || (wanted, format) is ("aif", FileFormat.Aiff))
            {
                return format;
            }
        }

        throw new CddaException(
            ErrorCodes.Usage, $"'{PlainText.OneLine(name)}' is not an audio format. Choose from {string.Join(", ", Names)}.");
    }

    /// <summary>Fails now, before a disc is read, if a format needs an ffmpeg or an encoder that is not installed.</summary>
    public static void Check(IEnumerable<FileFormat> formats, Ffmpeg? ffmpeg = null) =>
        (ffmpeg ?? Ffmpeg.Installed).RequireEncoders([.. formats.Where(format => FfmpegCodec.For(format) is not null)]);
}
