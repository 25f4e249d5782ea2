using CddaSuite.Disc;

namespace CddaSuite.Audio.Tests;

public sealed class AudioFileReaderTests : IDisposable
{
    private static readonly byte[] Audio = Signals.Make("music", 50_001);

    private readonly TemporaryFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData("-f wav")]
    [InlineData("-f wav -rf64 always")]
    [InlineData("-f wav -af channelmap=channel_layout=downmix")]
    [InlineData("-f wav -seekable 0")]
    [InlineData("-f aiff")]
    [InlineData("-f aiff -c:a pcm_s16le")]
    [InlineData("-f ipod -c:a alac")]
    [InlineData("-f wv")]
    [InlineData("-f tta")]
    public async Task Lossless_files_are_known_by_content_and_read_from_any_sample(string arguments)
    {
        using var reader = Open(await AudioFiles.ByFfmpegAsync(_folder, Audio, arguments.Split(' ')));
        byte[] buffer = new byte[Audio.Length];

        Assert.Equal(50_001, reader.SampleCount);
        Assert.Equal(Audio[(4 * 33_333)..], buffer[..reader.Read(33_333, buffer)]);
        Assert.Equal(Audio, buffer[..reader.Read(0, buffer)]);
        Assert.Equal(0, reader.Read(60_000, buffer));
        Assert.DoesNotContain(_folder.Files(), name => name.EndsWith(".part", StringComparison.Ordinal));
    }

    [Theory]
    [InlineData("-f flac -ar 48000", "48000 Hz")]
    [InlineData("-f flac -sample_fmt s32", "24 bits")]
    [InlineData("-f wav -ac 1", "1 channel,")]
    [InlineData("-f wav -c:a pcm_f32le", "32 bits")]
    [InlineData("-f aiff -ar 22050", "22050 Hz")]
    [InlineData("-f ipod -c:a alac -sample_fmt s32p", "24 bits")]
    [InlineData("-f ipod -c:a aac", "aac")]
    [InlineData("-f mp3", "MP3")]
    public async Task What_is_not_lossless_CD_audio_is_refused_by_name(string arguments, string found)
    {
        string path = await AudioFiles.ByFfmpegAsync(_folder, Audio, arguments.Split(' '));

        var error = Assert.Throws<CddaException>(() => Open(path));

        Assert.Equal(ErrorCodes.Unsupported, error.Code);
        Assert.Contains(found, error.Message.Split("it is ")[1]);
    }

    [Theory]
    [InlineData(FileFormat.Wav)]
    [InlineData(FileFormat.Aiff)]
    [InlineData(FileFormat.Alac)]
    [InlineData(FileFormat.WavPack)]
    public async Task A_file_that_is_cut_short_is_refused(FileFormat format)
    {
        byte[] file = File.ReadAllBytes(await AudioFiles.WriteAsync(_folder, format, Audio));

        var error = Assert.Throws<CddaException>(() =>
        {
            using AudioFileReader reader = Open(AudioFiles.Raw(_folder, file[..(file.Length / 2)]));
            reader.Read(0, new byte[Audio.Length]);
        });

        Assert.Equal(ErrorCodes.InvalidData, error.Code);
    }

    [Fact]
    public void What_is_no_audio_file_is_refused()
    {
        Assert.Equal(ErrorCodes.NotFound, Assert.Throws<CddaException>(() => Open(_folder["missing"])).Code);
        Assert.Contains("folder", Assert.Throws<CddaException>(() => Open(_folder.Path)).Message);
        Assert.Equal(ErrorCodes.InvalidData, Assert.Throws<CddaException>(() => Open(AudioFiles.Raw(_folder, []))).Code);
        Assert.Equal(ErrorCodes.InvalidData, Assert.Throws<CddaException>(() => Open(AudioFiles.Raw(_folder, Audio))).Code);
    }

    [Fact]
    public async Task A_named_pipe_is_refused_without_waiting_for_a_writer()
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "Needs mkfifo.");
        (await Tool.RunAsync("mkfifo", _folder["pipe.flac"])).Succeeded();

        Assert.Throws<CddaException>(() => Open(_folder["pipe.flac"]));
        Assert.Throws<CddaException>(() => TagWriter.Retag(_folder["pipe.flac"], TagList.Empty, null));
    }

    [Theory]
    [InlineData(FileFormat.Wav)]
    [InlineData(FileFormat.Aiff)]
    public async Task A_mutated_file_is_read_or_refused(FileFormat format)
    {
        byte[] original = File.ReadAllBytes(
            await AudioFiles.WriteAsync(_folder, format, Audio[..200], TagList.Empty.With("title", "x")));
        var random = new Random(3);
        for (int round = 0; round < 1500; round++)
        {
            File.WriteAllBytes(_folder["mutant"], AudioFiles.Mutate(original, random));
            long allocated = GC.GetAllocatedBytesForCurrentThread();

            Exception? error = Record.Exception(() => AudioFiles.Read(_folder["mutant"]));

            Assert.True(error is null or CddaException, $"Round {round}: {error}");
            Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - allocated, 0, 10_000_000);
        }
    }

    private AudioFileReader Open(string path)
    {
        var reader = AudioFileReader.Open(path);
        (reader as FfmpegReader)?.SpoolFolder = _folder.Path;
        return reader;
    }
}
