using CddaSuite.Disc;

namespace CddaSuite.Rtsp;

/// <summary>CD audio from one packet, or made up for some that never came.</summary>
internal readonly record struct ReceivedAudio(byte[] Data, uint RtpTime, bool IsConcealed)
{
    public int SampleCount => Data.Length / CdAudio.BytesPerSample;
}

/// <summary>
/// Puts packets in order, drops repeats, and stands in for lost ones. It reads no clock and is not thread-safe.
/// </summary>
/// <remarks>
/// Sequence numbers say whether anything is missing, and timestamps only how much: servers round them, and let them run on
/// through a pause.
/// </remarks>
/// <param name="patience">How long after a later packet has come a missing one is given up.</param>
/// <param name="first">The first packet's numbers, if known; earlier packets are left over from before a seek.</param>
internal sealed class JitterBuffer(TimeSpan patience, RtpInfo? first)
{
    /// <summary>Past either of these, the oldest packets are dropped as though they had been lost.</summary>
    public const int MaxSamples = 120 * CdAudio.SampleRate;
    public const int MaxPackets = 30_000;

    /// <summary>RFC 3550 appendix A.1: a greater jump is believed only when the next packet confirms it.</summary>
    private const int MaxDropout = 3000;

    private const int MaxPacketSamples = ushort.MaxValue / CdAudio.BytesPerSample;
    private const int MaxGapSamples = 600 * CdAudio.SampleRate;

    private readonly PriorityQueue<Packet, long> _packets = new();
    private readonly Concealer _concealer = new();
    private long? _next = first?.Sequence;
    private long? _highest = first?.Sequence;
    private uint? _nextTime = first?.Timestamp;
    private ushort _renumbering;
    private ushort? _confirmation;
    private int _gap;
    private int _concealed;

    public long BufferedSamples { get; private set; }

    /// <summary>When <see cref="Take"/> will next give audio if nothing more arrives; null if it will not.</summary>
    public TimeSpan? ReadyAt =>
        Peek() is not { } packet ? null : packet.Number == _next ? TimeSpan.MinValue : packet.Arrival + patience;

    /// <summary>Takes a packet of big-endian audio. False if it is of no use.</summary>
    public bool Add(RtpHeader header, ReadOnlySpan<byte> payload, TimeSpan arrival)
    {
        if (payload.Length % CdAudio.BytesPerSample != 0 || Number(header.Sequence) is not { } number || number < _next)
        {
            return false;
        }

        byte[] audio = new byte[payload.Length];
        L16.Swap(payload, audio);
        _packets.Enqueue(new Packet(number, new ReceivedAudio(audio, header.Timestamp, false), arrival), number);
        BufferedSamples += audio.Length / CdAudio.BytesPerSample;
        while (BufferedSamples > MaxSamples || _packets.Count > MaxPackets)
        {
            Dequeue();
        }

        return true;
    }

    public ReceivedAudio? Take(TimeSpan now)
    {
        if (!(ReadyAt <= now) || Peek() is not { Audio: var audio } packet)
        {
            return null;
        }

        if (packet.Number > _next && _nextTime is { } expected)
        {
            long lost = packet.Number - _next.Value, gap = (int)(audio.RtpTime - expected);
            _gap = (int)Math.Min(gap > 0 && gap <= lost * MaxPacketSamples ? gap : lost * audio.SampleCount, MaxGapSamples);
            _concealed = 0;
        }

        _next = packet.Number;
        if (_concealed < _gap)
        {
            int done = _concealed, count = Math.Min(_gap - done, CdAudio.SampleRate);
            _concealed += count;
            return new ReceivedAudio(_concealer.Fill(_gap, done, count, audio.Data), audio.RtpTime - (uint)(_gap - done), true);
        }

        Dequeue();
        _concealer.Remember(audio.Data);
        (_next, _nextTime) = (packet.Number + 1, audio.RtpTime + (uint)audio.SampleCount);
        return audio;
    }

    /// <summary>Extends a 16-bit sequence number; null if it is too far off to believe.</summary>
    private long? Number(ushort sequence)
    {
        long highest = _highest ??= sequence;
        int step = (short)(sequence + _renumbering - highest);
        if (Math.Abs(step) > MaxDropout)
        {
            if (sequence != _confirmation)
            {
                _confirmation = (ushort)(sequence + 1);
                return null;
            }

            // The packet that was doubted counts as lost.
            (_renumbering, step) = ((ushort)(highest + 2 - sequence), 2);
        }

        (_highest, _confirmation) = (highest + Math.Max(step, 0), null);
        return highest + step;
    }

    private Packet? Peek()
    {
        while (_packets.TryPeek(out _, out long number) && number < _next)
        {
            Dequeue();
        }

        return _packets.Count == 0 ? null : _packets.Peek();
    }

    private void Dequeue() => BufferedSamples -= _packets.Dequeue().Audio.SampleCount;

    private sealed record Packet(long Number, ReceivedAudio Audio, TimeSpan Arrival);
}
