using System.Runtime.InteropServices;

namespace CddaSuite.Rtsp.Tests;

public class JitterBufferTests
{
    private const int Samples = 336;
    private const ushort FirstSequence = 65_530;
    private const uint FirstTime = uint.MaxValue - 1000;

    private static readonly TimeSpan Patience = TimeSpan.FromMilliseconds(250);

    private readonly JitterBuffer _buffer = new(Patience, new RtpInfo("", FirstSequence, FirstTime));

    [Fact]
    public void Packets_shuffled_and_repeated_across_the_wrap_come_out_exact_and_stale_ones_not_at_all()
    {
        var random = new Random(1);
        List<ReceivedAudio> taken = [];

        foreach (int index in Enumerable.Range(-5, 205).Concat(Enumerable.Range(0, 200))
            .OrderBy(index => index + random.Next(20)))
        {
            Add(index, NoiseSource.Audio(index * Samples, Samples));
            taken.AddRange(TakeAll(TimeSpan.Zero));
        }

        Assert.Equal(NoiseSource.Audio(0, 200 * Samples), taken.SelectMany(audio => audio.Data));
        Assert.Equal(0, _buffer.BufferedSamples);
    }

    [Theory]
    [InlineData(0, 1)]
    [InlineData(4, 1)]
    [InlineData(4, 400)]
    public void Lost_packets_are_waited_for_and_then_replaced_by_as_many_samples(int firstLost, int lost)
    {
        foreach (int index in Enumerable.Range(0, firstLost).Append(firstLost + lost))
        {
            Add(index, Chord(index));
        }

        Assert.Equal(firstLost, TakeAll(Patience - TimeSpan.FromTicks(1)).Count);
        List<ReceivedAudio> rest = TakeAll(Patience);
        Assert.Equal(lost * Samples, rest.Where(audio => audio.IsConcealed).Sum(audio => audio.SampleCount));
        Assert.Equal(FirstTime + (uint)(firstLost * Samples), rest[0].RtpTime);
        Assert.Equal(Chord(firstLost + lost), rest[^1].Data);
        Assert.False(Add(firstLost, Chord(firstLost)));
    }

    [Fact]
    public void A_chord_runs_through_a_lost_packet_with_an_error_30_dB_down()
    {
        Array.ForEach([0, 1, 2, 3, 5], index => Add(index, Chord(index)));

        short[] made = Values(TakeAll(Patience).Single(audio => audio.IsConcealed).Data), truth = Values(Chord(4));

        double error = made.Zip(truth, (one, other) => Math.Pow(one - other, 2)).Sum();
        Assert.InRange(error / truth.Sum(value => Math.Pow(value, 2)), 0, 0.001);
    }

    [Fact]
    public void Timestamps_that_jump_between_consecutive_packets_add_nothing()
    {
        Add(0, Chord(0));
        Add(1, Chord(1), extraTime: 1_000_000);

        Assert.Equal([.. Chord(0), .. Chord(1)], TakeAll(Patience).SelectMany(audio => audio.Data));
    }

    [Fact]
    public void A_stray_number_is_ignored_but_a_new_numbering_is_followed()
    {
        int[] indexes = [0, 20_000, 1, 9000, 9001, 9002];

        Assert.Equal([true, false, true, false, true, true], indexes.Select(index => Add(index, Chord(index))));
        Assert.Equal([false, false, true, false, false], TakeAll(Patience).Select(audio => audio.IsConcealed));
    }

    [Theory]
    [InlineData(0, 40_000)]
    [InlineData(16_000, 400)]
    public void A_buffer_that_nobody_reads_stops_growing_and_owns_up_to_the_loss(int samples, int packets)
    {
        for (int index = 0; index < packets; index++)
        {
            Add(index, new byte[samples * 4]);
        }

        Assert.InRange(_buffer.BufferedSamples, 0, JitterBuffer.MaxSamples);
        Assert.Null(_buffer.Take(TimeSpan.Zero));
        Assert.True(_buffer.Take(Patience)!.Value.IsConcealed);
    }

    [Fact]
    public void Random_headers_and_lengths_never_break_it()
    {
        var random = new Random(2);
        for (int round = 0; round < 1500; round++)
        {
            byte[] payload = new byte[random.Next(200)];
            random.NextBytes(payload);
            _buffer.Add(
                new RtpHeader(10, false, (ushort)(round + random.Next(-9, 9)), (uint)random.Next(), 1), payload, TimeSpan.Zero);

            Assert.All(TakeAll(Patience * random.Next(2)), audio => Assert.Equal(0, audio.Data.Length % 4));
        }
    }

    private static short[] Values(byte[] audio) => MemoryMarshal.Cast<byte, short>(audio).ToArray();

    private static byte[] Chord(int packet) => MemoryMarshal.AsBytes<short>(
    [
        .. Enumerable.Range(packet * Samples * 2, Samples * 2).Select(value =>
            (short)new[] { 440, 554, 1319 }.Sum(
                hertz => 8000 * Math.Sin((Math.Tau * hertz * (value / 2) / 44_100) + (value % 2)))),
    ]).ToArray();

    private bool Add(int index, byte[] audio, uint extraTime = 0)
    {
        L16.Swap(audio, audio);
        var header =
            new RtpHeader(10, false, (ushort)(FirstSequence + index), (uint)(FirstTime + (index * Samples) + extraTime), 1);
        return _buffer.Add(header, audio, TimeSpan.Zero);
    }

    private List<ReceivedAudio> TakeAll(TimeSpan now)
    {
        List<ReceivedAudio> all = [];
        while (_buffer.Take(now) is { } audio)
        {
            all.Add(audio);
        }

        return all;
    }
}
