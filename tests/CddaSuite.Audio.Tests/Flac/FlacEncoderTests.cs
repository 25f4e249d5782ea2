using System.Globalization;
using System.Security.Cryptography;
using System.Text.RegularExpressions;
using CddaSuite.Disc;

namespace CddaSuite.Audio.Tests;

public sealed class FlacEncoderTests : IDisposable
{
    private readonly TemporaryFolder _folder = new();

    public static TheoryData<string> Kinds => [.. Signals.Kinds];

    public void Dispose() => _folder.Dispose();

    [Theory]
    [MemberData(nameof(Kinds))]
    public async Task The_reference_decoder_gets_every_kind_of_signal_back(string kind)
    {
        byte[] audio = Signals.Make(kind, 70_000);

        string path = await AudioFiles.WriteAsync(_folder, FileFormat.Flac, audio);

        Assert.Equal(audio, await DecodeByFlacAsync(path));
    }

    [Theory]
    [InlineData(0)]
    [InlineData(1)]
    [InlineData(3)]
    [InlineData(33)]
    [InlineData(4096 + 1)]
    [InlineData(4096 + 192)]
    [InlineData(4096 + 2048)]
    [InlineData(16 * 4096)]
    public async Task The_reference_decoder_takes_any_length(int samples)
    {
        byte[] audio = Signals.Make("music", samples);

        string path = await AudioFiles.WriteAsync(_folder, FileFormat.Flac, audio);

        Assert.Equal(audio, await DecodeByFlacAsync(path));
        Assert.Equal(audio, AudioFiles.Read(path));
    }

    [Fact]
    public void Every_vector_width_gives_the_same_frame_and_it_decodes()
    {
        var random = new Random(9639);
        FrameEncoder[] encoders = [.. Kernels.Supported.Select(kernels => new FrameEncoder(kernels))];
        var decoder = new FrameDecoder();
        for (int round = 0; round < 600; round++)
        {
            int count = random.GetItems([4096, random.Next(1, 70), 64 * random.Next(1, 65), random.Next(1, 4097)], 1)[0];
            byte[] audio = Signals.Make(Signals.Kinds[round % Signals.Kinds.Length], count, round);
            long number = random.NextInt64(1L << random.Next(1, 32));

            byte[][] frames = [.. encoders.Select(encoder => Encode(encoder, audio, number))];

            Assert.All(frames, frame => Assert.Equal(frames[0], frame));
            Assert.Equal(FrameStatus.Decoded, decoder.Decode(frames[0]));
            Assert.Equal((number, frames[0].Length), (decoder.Header.Number, decoder.FrameBytes));
            Assert.Equal(audio, decoder.Audio.ToArray());
        }
    }

    [Fact]
    public async Task The_stream_is_in_the_subset_and_its_metadata_is_true()
    {
        byte[] audio = Signals.Make("music", 25 * CdAudio.SampleRate);
        var options = new EncodingOptions { ExpectedSamples = 25 * CdAudio.SampleRate };

        string path = await AudioFiles.WriteAsync(_folder, FileFormat.Flac, audio, options: options);

        string frames = (await Tool.RunAsync("flac", "--silent", "--analyze", "--stdout", path)).Succeeded().Output;
        string metadata = (await Tool.RunAsync("metaflac", "--list", path)).Succeeded().Output;
        Assert.InRange(Numbers(frames, @"\border=").Max(), 1, 12);
        Assert.InRange(Numbers(frames, "partition_order=").Max(), 1, 8);
        long[] sizes = [.. Numbers(frames, @"\tbits=").Select(bits => bits / 8)], offsets = Numbers(frames, "offset=");
        Assert.Equal([sizes.Min(), sizes.Max()], Numbers(metadata, "framesize: "));
        long[] framesOfPoints = [0, 441_000 / 4096, 882_000 / 4096];
        Assert.Equal(framesOfPoints.Select(frame => frame * 4096), Numbers(metadata, "sample_number="));
        Assert.Equal(framesOfPoints.Select(frame => offsets[frame] - offsets[0]), Numbers(metadata, "stream_offset="));
        Assert.Contains(Convert.ToHexStringLower(CryptographicOperations.HashData(HashAlgorithmName.MD5, audio)), metadata);
    }

    [Fact]
    public async Task A_stream_longer_than_expected_gets_a_thinner_seek_table()
    {
        byte[] audio = new byte[55 * CdAudio.SampleRate * CdAudio.BytesPerSample];

        string path = await AudioFiles.WriteAsync(_folder, FileFormat.Flac, audio, options: new() { ExpectedSamples = 500_000 });

        string metadata = (await Tool.RunAsync("metaflac", "--list", path)).Succeeded().Output;
        Assert.Equal([0, 30 * 44_100 / 4096 * 4096], Numbers(metadata, "sample_number="));
    }

    [Fact]
    public async Task Real_music_is_no_larger_than_by_flac_8()
    {
        foreach (string source in Directory.GetFiles(OutsideData.Find("flac"), "*.flac"))
        {
            byte[] audio = AudioFiles.Read(source);
            var options = new EncodingOptions { ExpectedSamples = audio.Length / CdAudio.BytesPerSample };

            string ours = await AudioFiles.WriteAsync(_folder, FileFormat.Flac, audio, options: options);

            Assert.InRange(new FileInfo(ours).Length, 1, new FileInfo(await AudioFiles.ByFlacAsync(_folder, audio, "-8")).Length);
            Assert.Equal(audio, await DecodeByFlacAsync(ours));
        }
    }

    private static byte[] Encode(FrameEncoder encoder, byte[] audio, long number)
    {
        byte[] frame = new byte[FrameEncoder.MaxFrameBytes];
        return frame[..encoder.Encode(audio, number, frame)];
    }

    private static long[] Numbers(string text, string label) =>
        [.. Regex.Matches(text, label + @"(\d+)")
            .Select(match => long.Parse(match.Groups[1].Value, CultureInfo.InvariantCulture))];

    private static async Task<byte[]> DecodeByFlacAsync(string path) =>
        (await Tool.RunAsync("flac", [.. AudioFiles.FlacRaw, "--decode", "--stdout", path])).Succeeded().Bytes;
}
