using System.Security.Cryptography;
using CddaSuite.Disc;

namespace CddaSuite.Audio.Tests;

public sealed class FlacReaderTests : IDisposable
{
    private readonly TemporaryFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void The_first_example_of_the_specification_decodes()
    {
        // RFC 9639, appendix D.1.
        string path = AudioFiles.Raw(_folder, Convert.FromHexString(
            "664C6143800000221000100000000F00000F0AC442F0000000013E84B41807DC690307586A3DAD1A2E0F"
            + "FFF869180000BF0358FD03128BAA9A"));

        Assert.Equal([25588, 10416], Signals.Values(AudioFiles.Read(path)));
    }

    [Fact]
    public void The_published_test_files_decode_to_their_MD5_in_any_order()
    {
        Assert.All(Directory.GetFiles(OutsideData.Find("flac"), "*.flac"), path =>
        {
            byte[] audio = AudioFiles.Read(path);

            Assert.Equal(File.ReadAllBytes(path)[26..42], CryptographicOperations.HashData(HashAlgorithmName.MD5, audio));
            AssertRandomReads(path, audio);
        });
    }

    [Theory]
    [InlineData("music", "-0")]
    [InlineData("music", "-8 --no-seektable")]
    [InlineData("music", "--lax -l 32 -q 15 -b 65535")]
    [InlineData("music", "--lax -r 15,15 -b 32768")]
    [InlineData("music", "-b 17 -l 4")]
    [InlineData("opposed", "-8 -q 15")]
    [InlineData("noise", "-b 65535 --lax")]
    [InlineData("extremes", "-5")]
    [InlineData("wasted", "-5")]
    [InlineData("clicks", "-5")]
    [InlineData("silence", "-5")]
    [InlineData("tone", "-8 -p")]
    public async Task Files_from_the_reference_encoder_decode(string kind, string arguments)
    {
        byte[] audio = Signals.Make(kind, 150_001);

        string path = await AudioFiles.ByFlacAsync(_folder, audio, arguments.Split(' '));

        Assert.Equal(audio, AudioFiles.Read(path));
        AssertRandomReads(path, audio);
    }

    [Fact]
    public async Task A_file_from_a_pipe_with_ID3_tags_around_it_decodes_and_can_be_retagged()
    {
        byte[] audio = Signals.Make("music", 100_000);
        byte[] piped = await AudioFiles.FfmpegAsync(
            [.. AudioFiles.FfmpegRaw, "-i", AudioFiles.Raw(_folder, audio), "-f", "flac", "-"]);

        string path = AudioFiles.Raw(
            _folder, [.. "ID3"u8, 3, 0, 0, 0, 0, 1, 2, .. new byte[130], .. piped, .. "TAG"u8, .. new byte[125]]);

        Assert.Equal(audio, AudioFiles.Read(path));
        TagWriter.Retag(path, TagList.Empty.With("title", "x"), null);
        Assert.Equal(audio, AudioFiles.Read(path));
    }

    [Fact]
    public async Task The_cue_sheet_block_is_read()
    {
        File.WriteAllText(_folder["sheet.cue"], """
            CATALOG 4006381333931
            FILE "x.wav" WAVE
            TRACK 01 AUDIO
            INDEX 01 00:00:00
            TRACK 02 AUDIO
            FLAGS PRE
            ISRC GBAAA9900001
            INDEX 00 00:00:50
            INDEX 01 00:01:00

            """);
        string path = await AudioFiles.ByFlacAsync(
            _folder, new byte[150 * CdAudio.BytesPerSector], "--cuesheet=" + _folder["sheet.cue"]);

        using var reader = AudioFileReader.Open(path);

        FlacCueSheet sheet = reader.CueSheet!;
        Assert.Equal(("4006381333931", 88_200, 150 * 588), (sheet.Catalog, sheet.LeadInSamples, sheet.LeadOutSample));
        Assert.Equal(
            [(1, null, false), (2, "GBAAA9900001", true)],
            sheet.Tracks.Select(track => (track.Number, track.Isrc, track.PreEmphasis)));
        Assert.Equal([new(0, 50 * 588), new(1, 75 * 588)], sheet.Tracks[1].Indexes);
    }

    [Fact]
    public async Task A_damaged_frame_is_named_and_the_others_can_still_be_read()
    {
        byte[] audio = Signals.Make("noise", 300_000), buffer = new byte[4000];
        byte[] file = File.ReadAllBytes(await AudioFiles.WriteAsync(_folder, FileFormat.Flac, audio));
        file[file.Length / 2] ^= 1;
        string path = AudioFiles.Raw(_folder, file);
        using var reader = AudioFileReader.Open(path);

        Assert.Contains("corrupt or missing near 0:00:03", Assert.Throws<CddaException>(() => AudioFiles.Read(path)).Message);
        for (int sample = 37 * 4096; sample < 299_000; sample += 4096)
        {
            Assert.Throws<CddaException>(() => reader.Read(149_000, buffer));
            reader.Read(sample, buffer);
            Assert.Equal(audio.AsSpan(sample * 4, buffer.Length), buffer.AsSpan());
        }
    }

    [Theory]
    [InlineData(500_000)]
    [InlineData(0)]
    public async Task A_file_that_is_cut_short_is_refused_whether_or_not_it_states_its_length(int statedSamples)
    {
        byte[] file = File.ReadAllBytes(await AudioFiles.WriteAsync(_folder, FileFormat.Flac, Signals.Make("music", 500_000)));
        System.Buffers.Binary.BinaryPrimitives.WriteInt32BigEndian(file.AsSpan(22), statedSamples);

        var error = Assert.Throws<CddaException>(() => AudioFiles.Read(AudioFiles.Raw(_folder, file[..^100])));

        Assert.Contains("cut short", error.Message);
    }

    [Fact]
    public async Task A_mutated_file_gives_true_audio_or_is_refused()
    {
        byte[] audio = Signals.Make("music", 6000);
        byte[] original = File.ReadAllBytes(await AudioFiles.ByFlacAsync(_folder, audio, "--no-padding", "-b", "576"));
        var random = new Random(1);
        for (int round = 0; round < 1500; round++)
        {
            File.WriteAllBytes(_folder["mutant"], AudioFiles.Mutate(original, random));

            Exception? error = Record.Exception(() => Assert.True(audio.AsSpan().StartsWith(AudioFiles.Read(_folder["mutant"]))));

            Assert.True(error is null or CddaException, $"Round {round}: {error}");
        }
    }

    [Fact]
    public void Random_subframes_behind_a_good_header_are_refused()
    {
        var random = new Random(2);
        var decoder = new FrameDecoder();
        byte[] frame = new byte[600];
        for (int round = 0; round < 20_000; round++)
        {
            random.NextBytes(frame);
            var bits = new BitWriter(frame);
            new FrameHeader(round, random.Next(1, 200), StereoMode.MidSide).Write(ref bits);
            bits.Write((uint)random.Next(128), 8);
            random.NextBytes(frame.AsSpan(bits.Written.Length, BitWriter.Slack));

            Assert.NotEqual(FrameStatus.Decoded, decoder.Decode(frame.AsSpan(0, random.Next(frame.Length))));
        }
    }

    private static void AssertRandomReads(string path, byte[] audio)
    {
        using var reader = AudioFileReader.Open(path);
        Parallel.For(0, 40, seed =>
        {
            var random = new Random(seed);
            int start = random.Next(audio.Length / 4);
            byte[] buffer = new byte[4 * random.Next(1, 9000)];

            int length = reader.Read(start, buffer);

            Assert.Equal(audio.AsSpan(4 * start, Math.Min(buffer.Length, audio.Length - (4 * start))), buffer.AsSpan(0, length));
        });
    }
}
