using System.Runtime.InteropServices;
using CddaSuite.Disc;
using CddaSuite.Pipeline;

namespace CddaSuite.Audio.Tests;

public sealed class ScheduledPlayerTests : PipelineClock, IDisposable
{
    private const int Packet = 441;
    private const short Level = 20_000;

    private readonly Card _card = new();
    private readonly ScheduledPlayer _player;

    public ScheduledPlayerTests() => _player = new ScheduledPlayer(_card);

    public override TimeSpan Now => CdAudio.ToTime(_card.Played);

    public void Dispose() => _card.Dispose();

    [Fact]
    public async Task Early_audio_waits_for_its_instant_and_fades_in()
    {
        await PlayAsync(from: 30_000, packets: 10);

        Assert.Equal(30_001, _card.Heard.FindIndex(value => value != 0));
        Assert.Equal(Level, _card.Heard[^1]);
        AssertNoClick();
    }

    [Fact]
    public async Task Late_audio_is_dropped_up_to_the_sample_that_can_still_be_heard()
    {
        int played = await PlayAsync(from: 100, packets: 30);

        Assert.Equal(30 - ((Card.Capacity - 100) / Packet), played);
        Assert.Equal(Card.Capacity + 1, _card.Heard.FindIndex(value => value != 0));
    }

    [Theory]
    [InlineData(2000)]
    [InlineData(-2000)]
    [InlineData(40_000)]
    public async Task A_jump_in_the_schedule_is_followed_under_a_fade(int jump)
    {
        await PlayAsync(from: 30_000, packets: 10);
        await PlayAsync(from: 30_000 + (10 * Packet) + jump, packets: 100);

        AssertEndsAt(30_000 + (110 * Packet) + jump);
        AssertNoClick();
    }

    [Fact]
    public async Task After_running_dry_it_finds_its_place_again()
    {
        await PlayAsync(from: 30_000, packets: 10);
        _card.Pass(100_000);
        await PlayAsync(from: 150_000, packets: 10);

        AssertEndsAt(150_000 + (10 * Packet));
    }

    // The resampler holds back half its window.
    private void AssertEndsAt(int sample) => Assert.InRange(_card.Heard.Count, sample - 25, sample - 23);

    private void AssertNoClick() =>
        Assert.InRange(_card.Heard.Zip(_card.Heard.Skip(1), (one, next) => Math.Abs(next - one)).Max(), 1, Level / 100);

    private async Task<int> PlayAsync(int from, int packets)
    {
        byte[] audio = MemoryMarshal.AsBytes<short>([.. Enumerable.Repeat(Level, 2 * Packet)]).ToArray();
        int played = 0;
        for (int index = 0; index < packets; index++)
        {
            played += await _player.PlayAsync(audio, CdAudio.ToTime(from + (index * Packet)), this, default) ? 1 : 0;
        }

        return played;
    }

    /// <summary>A perfect card, whose count of samples played is the time.</summary>
    private sealed class Card : SoundDevice
    {
        public const int Capacity = 8820;

        /// <summary>The left channel, indexed by the time at which it is heard.</summary>
        public List<short> Heard { get; } = [];

        public int Played { get; private set; }

        public override long Delay => Heard.Count - Played;

        public void Pass(int samples)
        {
            Played += samples;
            Heard.AddRange(new short[Math.Max(Played - Heard.Count, 0)]);
        }

        public override int TryWrite(ReadOnlySpan<byte> audio)
        {
            int length = Math.Min(audio.Length, (int)(Capacity - Delay) * 4);
            Heard.AddRange(MemoryMarshal.Cast<byte, int>(audio[..length]).ToArray().Select(sample => (short)sample));
            return length;
        }

        public override void SetPaused(bool paused) => throw new NotSupportedException();

        public override void Clear() => throw new NotSupportedException();

        public override ValueTask DrainAsync(CancellationToken cancellationToken) => throw new NotSupportedException();

        public override void Dispose()
        {
        }

        protected override Task WaitForRoomAsync(CancellationToken cancellationToken)
        {
            Pass(100);
            return Task.CompletedTask;
        }
    }
}
