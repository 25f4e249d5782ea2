using System.Globalization;
using System.Text;
using CddaSuite.Disc;

namespace CddaSuite.Audio.Tests;

public sealed class LoudnessTests
{
    // EBU Tech 3341, table 1, cases 1 to 5: pairs of level in dBFS and seconds, at 1 kHz.
    [Theory]
    [InlineData(-23.0, new[] { -23.0, 20 })]
    [InlineData(-33.0, new[] { -33.0, 20 })]
    [InlineData(-23.0, new[] { -36.0, 10, -23, 60, -36, 10 })]
    [InlineData(-23.0, new[] { -72.0, 10, -36, 10, -23, 60, -36, 10, -72, 10 })]
    [InlineData(-23.0, new[] { -26.0, 20, -20, 20.1, -26, 20 })]
    public void The_EBU_test_signals_have_their_stated_loudness(double lufs, double[] parts) =>
        Assert.Equal(
            lufs, Measure([.. parts.Chunk(2).SelectMany(part => Signals.Sine(1000, part[0], part[1]))]).Lufs!.Value, 0.1);

    [Fact]
    public async Task Tracks_and_their_album_agree_with_ffmpeg()
    {
        await AssertAgreementAsync(
        [
            Signals.Make("music", 300_000), Signals.Make("one-sided", 200_000), Signals.Sine(30, -6, 6),
            Signals.Sine(12_000, -40, 4),
        ]);
    }

    [Fact]
    public async Task Real_music_agrees_with_ffmpeg() =>
        await AssertAgreementAsync([.. Directory.GetFiles(OutsideData.Find("flac"), "*.flac").Order().Select(AudioFiles.Read)]);

    [Theory]
    [InlineData(0)]
    [InlineData(9)]
    public void The_peak_is_found_wherever_it_is(int sample)
    {
        byte[] audio = new byte[10 * CdAudio.BytesPerSample];
        audio[(sample * CdAudio.BytesPerSample) + 3] = 0x80;

        Assert.Equal(1, Measure(audio).Peak);
    }

    [Fact]
    public void Gain_is_to_minus_18_LUFS_and_to_minus_23_in_Opus()
    {
        Loudness track = Measure(Signals.Sine(997, -20, 2)), album = Measure(Signals.Sine(997, -6, 2));

        TagList tags = ReplayGain.Tags(track, album);

        Assert.Equal(["+2.00 dB", "0.100006", "-12.00 dB", "0.501190"], tags.Select(tag => tag.Value));
        Assert.Equal([new("r128_track_gain", "-768"), new Tag("r128_album_gain", "-4352")], ReplayGain.ForOpus(tags));
    }

    [Fact]
    public void Silence_and_a_mere_blip_get_no_gain() =>
        Assert.Empty(ReplayGain.Tags(Measure(new byte[400_000]), Measure(Signals.Sine(1000, -6, 0.39))));

    private static Loudness Measure(byte[] audio)
    {
        var meter = new LoudnessMeter();
        for (int start = 0; start < audio.Length; start += 10_004)
        {
            meter.Add(audio.AsSpan(start, Math.Min(10_004, audio.Length - start)));
        }

        return meter.Result;
    }

    private static async Task AssertAgreementAsync(byte[][] tracks)
    {
        Loudness[] measured = [.. tracks.Select(Measure)];
        foreach ((byte[] audio, Loudness loudness) in tracks.Zip(measured))
        {
            Assert.Equal(await ByFfmpegAsync(audio), loudness.Lufs!.Value, 0.1);
        }

        Assert.Equal(await ByFfmpegAsync([.. tracks.SelectMany(track => track)]), Loudness.Combine(measured).Lufs!.Value, 0.1);
    }

    private static async Task<double> ByFfmpegAsync(byte[] audio)
    {
        using var folder = new TemporaryFolder();
        byte[] output = await AudioFiles.FfmpegAsync(
        [
            .. AudioFiles.FfmpegRaw, "-i", AudioFiles.Raw(folder, audio),
            "-af", "ebur128=metadata=1,ametadata=print:key=lavfi.r128.I:file=-", "-f", "null", "-",
        ]);
        return double.Parse(Encoding.ASCII.GetString(output).Split('=')[^1], CultureInfo.InvariantCulture);
    }
}
