using System.Text;
using CddaSuite.Disc;

namespace CddaSuite.Audio;

/// <summary>An installed ffmpeg and ffprobe, found in the given folders and never in the current one.</summary>
internal sealed class Ffmpeg(IEnumerable<string> folders)
{
    private const int MaxListingBytes = 1 << 20;

    private string? _encoders;

    /// <summary>Beside the program, or on PATH.</summary>
    public static Ffmpeg Installed { get; } =
        new([AppContext.BaseDirectory, .. (Environment.GetEnvironmentVariable("PATH") ?? "").Split(Path.PathSeparator)]);

    /// <summary>How long the program may go without taking or giving any data.</summary>
    public TimeSpan Patience { get; init; } = TimeSpan.FromMinutes(2);

    /// <summary>Naming the demuxer and the protocol keeps a file's name or content from sending ffmpeg anywhere else.</summary>
    public static string[] Input(string path, Container container)
    {
        string demuxer = container switch
        {
            Container.Mpeg => "mp3",
            Container.Ogg => "ogg",
            Container.Mp4 => "mov",
            Container.WavPack => "wv",
            Container.MonkeysAudio => "ape",
            Container.TrueAudio => "tta",
            _ => throw new ArgumentOutOfRangeException(nameof(container)),
        };
        return ["-protocol_whitelist", "file", "-f", demuxer, "-i", "file:" + Path.GetFullPath(path)];
    }

    /// <summary>Starts <c>ffmpeg</c> or <c>ffprobe</c>; <paramref name="purpose"/> completes "Cannot ..." in errors.</summary>
    public FfmpegProcess Start(string program, string purpose, IEnumerable<string> arguments)
    {
        string path = folders.Select(folder => folder.Trim('"')).Where(Path.IsPathFullyQualified)
            .Select(folder => Path.Combine(folder, OperatingSystem.IsWindows() ? program + ".exe" : program))
            .FirstOrDefault(File.Exists) ?? throw new CddaException(
                ErrorCodes.NotFound,
                PlainText.OneLine($"Cannot {purpose}: {program} is not on PATH. Install ffmpeg, or use flac, wav or aiff."));
        return new FfmpegProcess(path, ["-hide_banner", "-loglevel", "error", .. arguments], purpose, Patience);
    }

    public string ReadText(string program, string purpose, IEnumerable<string> arguments)
    {
        using FfmpegProcess process = Start(program, purpose, arguments);
        using var text = new MemoryStream();
        process.ReadToEnd(text.Write, MaxListingBytes, ErrorCodes.InvalidData);
        return Encoding.UTF8.GetString(text.ToArray());
    }

    /// <summary>Decodes a file to CD audio. A file that fails its own checksums is an error.</summary>
    public void Decode(string path, Container container, long maxSamples, Action<ReadOnlySpan<byte>> take)
    {
        using FfmpegProcess process = Start("ffmpeg", $"decode {path}",
        [
            "-nostdin", "-xerror", "-err_detect", "crccheck+explode", .. Input(path, container),
            "-map", "0:a:0", "-ar", "44100", "-f", "s16le", "pipe:1",
        ]);
        process.ReadToEnd(take, maxSamples * CdAudio.BytesPerSample, ErrorCodes.InvalidData);
    }

    public void RequireEncoders(IReadOnlyList<FileFormat> formats)
    {
        foreach (FileFormat format in formats)
        {
            string purpose = $"write {format.Name()} files", encoder = FfmpegCodec.For(format)!.Encoder;
            _encoders ??= ReadText("ffmpeg", purpose, ["-encoders"]);
            if (!_encoders.Split('\n').Any(line => line.Trim().Split(' ').ElementAtOrDefault(1) == encoder))
            {
                throw new CddaException(
                    ErrorCodes.Unsupported,
                    $"Cannot {purpose}: the installed ffmpeg has no {encoder} encoder. Install a full build of it.");
            }
        }
    }
}
