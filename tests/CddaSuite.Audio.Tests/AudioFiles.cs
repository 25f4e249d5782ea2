using System.Text.Json.Nodes;
using CddaSuite.Disc;

namespace CddaSuite.Audio.Tests;

/// <summary>Makes and reads files, with our code and with the programs that it is compared with.</summary>
internal static class AudioFiles
{
    public static string[] FlacRaw { get; } = ["--silent", "--force-raw-format", "--endian=little", "--sign=signed"];

    public static string[] FfmpegRaw { get; } = ["-f", "s16le", "-ar", "44100", "-ac", "2"];

    public static async Task<string> WriteAsync(
        TemporaryFolder folder, FileFormat format, byte[] audio,
        TagList? tags = null, CoverImage? cover = null, EncodingOptions? options = null)
    {
        string path = folder[Guid.NewGuid().ToString("N") + format.Extension()];
        using var file = new StagedAudioFile(folder.Path, format, options);
        foreach (byte[] piece in audio.Chunk(40_004))
        {
            await file.WriteAsync(piece, TestContext.Current.CancellationToken);
        }

        await file.FinishAsync(TestContext.Current.CancellationToken);
        file.Commit(path, tags ?? TagList.Empty, cover, overwrite: false);
        return path;
    }

    public static byte[] Read(string path)
    {
        using var reader = AudioFileReader.Open(path);
        using var audio = new MemoryStream();
        byte[] buffer = new byte[50_000];
        while (reader.Read(audio.Length / CdAudio.BytesPerSample, buffer) is > 0 and int length)
        {
            audio.Write(buffer, 0, length);
        }

        return audio.ToArray();
    }

    public static async Task<string> ByFlacAsync(TemporaryFolder folder, byte[] audio, params string[] arguments)
    {
        string raw = Raw(folder, audio), path = raw + ".flac";
        string[] format = [.. FlacRaw, "--channels=2", "--bps=16", "--sample-rate=44100"];
        (await Tool.RunAsync("flac", [.. format, .. arguments, "-o", path, raw])).Succeeded();
        return path;
    }

    public static async Task<string> ByFfmpegAsync(TemporaryFolder folder, byte[] audio, params string[] arguments)
    {
        string raw = Raw(folder, audio), path = raw + ".audio";
        await FfmpegAsync([.. FfmpegRaw, "-i", raw, .. arguments, path]);
        return path;
    }

    public static async Task<byte[]> FfmpegAsync(params string[] arguments) =>
        (await Tool.RunAsync("ffmpeg", ["-v", "error", "-nostdin", .. arguments])).Succeeded().Bytes;

    public static Task<byte[]> DecodeByFfmpegAsync(string path) => FfmpegAsync(["-i", path, "-map", "0:a", .. FfmpegRaw, "-"]);

    public static async Task<JsonNode> ProbeAsync(string path) =>
        JsonNode.Parse((await Tool.RunAsync("ffprobe", "-v", "error", "-show_format", "-show_streams", "-of", "json", path))
            .Succeeded().Output)!;

    /// <summary>Damages a copy of a file, mostly where the headers are.</summary>
    public static byte[] Mutate(byte[] original, Random random)
    {
        byte[] bytes = random.Next(5) == 0 ? original[..random.Next(1, original.Length)] : [.. original];
        for (int changes = random.Next(1, 4); changes > 0; changes--)
        {
            int reach = Math.Min(bytes.Length, random.GetItems([60, 400, bytes.Length], 1)[0]), at = random.Next(reach);
            Span<byte> rest = bytes.AsSpan(random.Next(4) == 0 ? bytes.Length - 1 - at : at);
            rest[..Math.Min(rest.Length, random.Next(1, 5))].Fill(
                random.GetItems<byte>([0, 0x7F, 0xFF, (byte)random.Next()], 1)[0]);
        }

        return bytes;
    }

    public static string Raw(TemporaryFolder folder, byte[] audio)
    {
        string path = folder[Guid.NewGuid().ToString("N")];
        File.WriteAllBytes(path, audio);
        return path;
    }
}
