using System.Runtime.InteropServices;
using CddaSuite.Audio;
using CddaSuite.Disc;
using CddaSuite.Pipeline;

namespace CddaSuite.Rtsp.Tests;

/// <summary>
/// One listener of a live stream, in simulated time. The network, the crystals and the sound card are models; the clock filter,
/// jitter buffer, schedule and drift correction are the product's. The audio is a circle traced once a second, so what leaves
/// the loudspeaker says which sample it is, and nothing is measured from the product's own beliefs.
/// </summary>
internal sealed class SimulatedRoom(int seed, double clockPpm, double cardPpm, double converterSeconds) : PipelineClock
{
    public const double Latency = 0.5;
    private const double Jitter = 0.020, Loss = 0.01, Transit = 0.001, ServerEpoch = 70_000;
    private const int PacketSamples = 336, Rate = CdAudio.SampleRate;

    // Both counters wrap within the first minutes.
    private const uint FirstRtpTime = uint.MaxValue - (100 * Rate);

    private static readonly byte[] Circle = MakeCircle();

    private readonly Random _random = new(seed);
    private readonly PriorityQueue<Action, double> _events = new();
    private readonly ClockFilter _filter = new();
    private readonly JitterBuffer _buffer = new(TimeSpan.FromSeconds(Latency / 2), null);
    private readonly LiveSchedule _schedule = new();

    // The server's clock, less its epoch, is true time.
    private double _time;

    public override TimeSpan Now => _filter.ToRemote(Local);

    /// <summary>For each tenth of a second, how late the sample then heard was; absent before the sound starts.</summary>
    public Dictionary<long, double> Lateness { get; } = [];

    /// <summary>The greatest change from one sample to the next once the sound has faded in.</summary>
    public int GreatestStep { get; private set; }

    public long ConcealedSamples { get; private set; }

    private TimeSpan Local => TimeSpan.FromSeconds((seed * 1234.5) + (_time * (1 + (clockPpm * 1e-6))));

    public async Task ListenAsync(double seconds)
    {
        using var card = new Card(this, Rate * (1 + (cardPpm * 1e-6)), converterSeconds);
        var player = new ScheduledPlayer(card);
        AskTime();
        SendPacket(0);
        while (_time < seconds)
        {
            if (_filter.IsSynchronized && _schedule.Report is not null && _buffer.Take(Local) is { } audio)
            {
                ConcealedSamples += audio.IsConcealed ? audio.SampleCount : 0;
                await player.PlayAsync(
                    audio.Data, _schedule.ByReport(audio.RtpTime)!.Value + TimeSpan.FromSeconds(Latency), this, default);
            }
            else
            {
                Pass(0.005);
            }
        }
    }

    private static byte[] MakeCircle()
    {
        short[] values = [.. Enumerable.Range(0, Rate + PacketSamples).Select(sample => double.SinCosPi(2.0 * sample / Rate))
            .SelectMany(point => new[] { point.SinPi, point.CosPi }).Select(value => (short)Math.Round(value * 30_000))];
        byte[] bytes = new byte[values.Length * sizeof(short)];
        L16.Swap(MemoryMarshal.AsBytes(values.AsSpan()), bytes);
        return bytes;
    }

    private void Pass(double seconds)
    {
        double end = _time + seconds;
        while (_events.TryPeek(out _, out double time) && time <= end)
        {
            _time = time;
            _events.Dequeue()();
        }

        _time = end;
    }

    private void Carry(Action arrive)
    {
        if (_random.NextDouble() >= Loss)
        {
            _events.Enqueue(arrive, _time + Transit + (Jitter * _random.NextDouble()));
        }
    }

    private void AskTime()
    {
        TimeSpan sent = Local;
        Carry(() =>
        {
            var remote = TimeSpan.FromSeconds(ServerEpoch + _time);
            Carry(() => _filter.Add(sent, remote, Local));
        });
        _events.Enqueue(AskTime, _time + _filter.PollInterval.TotalSeconds);
    }

    private void SendPacket(long index)
    {
        long sample = index * PacketSamples;
        var header = new RtpHeader(10, false, (ushort)index, (uint)(FirstRtpTime + sample), 1);
        Carry(() => _buffer.Add(header, Circle.AsSpan((int)(sample % Rate) * 4, PacketSamples * 4), Local));
        if (index % 650 == 0)
        {
            var report = new SenderReport(1, TimeSpan.FromSeconds(ServerEpoch + _time), header.Timestamp, 0, 0);
            Carry(() => _schedule.Report = report);
        }

        _events.Enqueue(() => SendPacket(index + 1), (double)(sample + PacketSamples) / Rate);
    }

    /// <summary>A card that reports its delay, converter included, to the nearest 32 samples.</summary>
    private sealed class Card(SimulatedRoom room, double rate, double converterSeconds) : SoundDevice
    {
        private const int Capacity = Rate / 5;
        private double? _startedAt;
        private long _written;
        private long _audible;
        private (int Left, int Right) _last;

        public override long Delay => _startedAt is null ? 0 : (long)Math.Round((Queued + (converterSeconds * rate)) / 32) * 32;

        private double Queued => _written - ((room._time - _startedAt ?? 0) * rate);

        public override int TryWrite(ReadOnlySpan<byte> audio)
        {
            Assert.False(Queued < 0, "The card ran dry.");
            int count = Math.Min(audio.Length / 4, (int)(Capacity - Queued));
            Hear(MemoryMarshal.Cast<byte, short>(audio[..(count * 4)]));
            _written += count;
            _startedAt ??= _written == Capacity ? room._time : null;
            return count * 4;
        }

        public override void SetPaused(bool paused) => throw new NotSupportedException();

        public override void Clear() => throw new NotSupportedException();

        public override ValueTask DrainAsync(CancellationToken cancellationToken) => throw new NotSupportedException();

        public override void Dispose()
        {
        }

        protected override Task WaitForRoomAsync(CancellationToken cancellationToken)
        {
            room.Pass(0.02);
            return Task.CompletedTask;
        }

        private void Hear(ReadOnlySpan<short> values)
        {
            (int step, (int left, int right)) = (0, _last);
            for (int index = 0; index < values.Length; index += 2)
            {
                step = Math.Max(step, Math.Max(Math.Abs(values[index] - left), Math.Abs(values[index + 1] - right)));
                (left, right) = (values[index], values[index + 1]);
            }

            if (_audible > Rate / 100 && !values.IsEmpty)
            {
                double heardAt = _startedAt!.Value + (_written / rate) + converterSeconds;
                double sentAt = Math.Atan2(values[0], values[1]) / Math.Tau;
                room.Lateness.TryAdd((long)(heardAt * 10), Math.IEEERemainder(heardAt - sentAt - Latency, 1));
                room.GreatestStep = Math.Max(room.GreatestStep, step);
            }

            (_last, _audible) = ((left, right), _audible + (step > 0 ? values.Length / 2 : 0));
        }
    }
}
