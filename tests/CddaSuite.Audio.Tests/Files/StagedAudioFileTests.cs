using System.Text.Json.Nodes;
using CddaSuite.Disc;

namespace CddaSuite.Audio.Tests;

public sealed class StagedAudioFileTests : IDisposable
{
    private static readonly byte[] Audio = Signals.Make("music", 151 * CdAudio.SamplesPerSector);

    private readonly TemporaryFolder _folder = new();

    public static TheoryData<FileFormat> Formats => [.. Enum.GetValues<FileFormat>()];

    public static TheoryData<FileFormat> LosslessFormats => [.. Enum.GetValues<FileFormat>().Where(FileFormats.IsLossless)];

    private static CancellationToken Token => TestContext.Current.CancellationToken;

    public void Dispose() => _folder.Dispose();

    [Theory]
    [MemberData(nameof(LosslessFormats))]
    public async Task Ffmpeg_gets_the_audio_back_from_a_lossless_file(FileFormat format)
    {
        string path = await AudioFiles.WriteAsync(_folder, format, Audio, TagList.Empty.With("title", "Odd"));

        Assert.Equal(Audio, await AudioFiles.DecodeByFfmpegAsync(path));
        Assert.Equal([Path.GetFileName(path)], _folder.Files());
    }

    [Theory]
    [InlineData(FileFormat.Mp3)]
    [InlineData(FileFormat.Opus)]
    [InlineData(FileFormat.Vorbis)]
    [InlineData(FileFormat.Aac)]
    public async Task A_lossy_file_is_gapless(FileFormat format)
    {
        string path = await AudioFiles.WriteAsync(_folder, format, Audio, TagList.Empty.With("title", "Odd"));

        short[] source = Signals.Values(Audio), decoded = Signals.Values(await AudioFiles.DecodeByFfmpegAsync(path));

        // Not every ffmpeg trims the end of AAC and Vorbis as it decodes, so there the length is the one that the file states.
        long samples = format is FileFormat.Aac or FileFormat.Vorbis
            ? (long)(await AudioFiles.ProbeAsync(path))["streams"]![0]!["duration_ts"]!
            : decoded.Length / 2;
        Assert.InRange(samples - (source.Length / 2), 0, format == FileFormat.Opus ? 1 : 0);
        Assert.Equal(0, Enumerable.Range(-3, 7).MinBy(lag => Enumerable.Range(100, 20_000)
            .Sum(index => Math.Pow(source[2 * index] - decoded[2 * (index + lag)], 2))));
    }

    [Theory]
    [MemberData(nameof(Formats))]
    public async Task A_track_of_one_sector_can_be_written(FileFormat format)
    {
        string path = await AudioFiles.WriteAsync(
            _folder, format, Audio[..CdAudio.BytesPerSector], TagList.Empty.With("title", "Blip"));

        Assert.Equal("Blip", TagReader.Read(path).Tags["title"]);
    }

    [Fact]
    public async Task AAC_states_its_delay_and_padding_as_iTunes_does_even_after_a_retag()
    {
        string path = await AudioFiles.WriteAsync(_folder, FileFormat.Aac, Audio);

        TagWriter.Retag(path, TagList.Empty.With("title", "New"), null);

        JsonNode probe = await AudioFiles.ProbeAsync(path);
        long[] fields =
            [.. ((string)probe["format"]!["tags"]!["iTunSMPB"]!).Trim().Split(' ').Select(hex => Convert.ToInt64(hex, 16))];
        Assert.Equal((1024, Audio.Length / 4), (fields[1], fields[3]));
        Assert.Equal(probe["streams"]![0]!["nb_frames"]!.ToString(), $"{fields.Sum() / 1024.0}");
    }

    [Fact]
    public async Task A_bit_rate_replaces_the_default_quality()
    {
        string path = await AudioFiles.WriteAsync(_folder, FileFormat.Mp3, Audio, options: new() { BitRate = 96 });

        Assert.Equal("96000", (string?)(await AudioFiles.ProbeAsync(path))["streams"]![0]!["bit_rate"]);
        Assert.Equal(ErrorCodes.Usage, Assert.Throws<CddaException>(() => new EncodingOptions { BitRate = 96_000 }).Code);
    }

    [Theory]
    [MemberData(nameof(LosslessFormats))]
    public async Task A_file_that_changed_on_the_disk_never_gets_its_name(FileFormat format)
    {
        using (var file = new StagedAudioFile(_folder.Path, format))
        {
            await file.WriteAsync(Audio, Token);
            await file.FinishAsync(Token);
            string staged = _folder[_folder.Files().Single()];
            byte[] bytes = File.ReadAllBytes(staged);
            bytes[bytes.Length / 2] ^= 0x10;
            File.WriteAllBytes(staged, bytes);

            var error = Assert.Throws<CddaException>(() => file.Commit(_folder["final"], TagList.Empty, null, overwrite: false));

            Assert.Contains("did not decode to the audio that was written", error.Message);
        }

        Assert.Empty(_folder.Files());
    }

    [Theory]
    [MemberData(nameof(Formats))]
    public async Task An_abandoned_file_leaves_nothing(FileFormat format)
    {
        using (var file = new StagedAudioFile(_folder.Path, format))
        {
            await file.WriteAsync(Audio, Token);
        }

        Assert.Empty(_folder.Files());
    }

    [Fact]
    public async Task The_CRC_is_that_of_the_audio_given()
    {
        using var file = new StagedAudioFile(_folder.Path, FileFormat.Flac);

        await file.WriteAsync(new byte[4], Token);

        Assert.Equal((0x2144DF1Cu, 1), (file.Crc32, file.SampleCount));
    }

    [Theory]
    [InlineData(" FLAC ", FileFormat.Flac)]
    [InlineData("ogg", FileFormat.Vorbis)]
    [InlineData(".m4a", FileFormat.Aac)]
    [InlineData("alac", FileFormat.Alac)]
    [InlineData("wv", FileFormat.WavPack)]
    [InlineData("aif", FileFormat.Aiff)]
    public void A_format_goes_by_its_name_or_extension(string name, FileFormat format) =>
        Assert.Equal(format, FileFormats.Parse(name));

    [Fact]
    public void An_unknown_format_is_refused_with_the_choices() =>
        Assert.Contains("flac, wav, aiff, mp3, opus", Assert.Throws<CddaException>(() => FileFormats.Parse("wma")).Message);
}
