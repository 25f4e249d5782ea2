using CddaSuite.Disc;

namespace CddaSuite.Rtsp;

/// <summary>Consecutive RTP packets that leave in one system call. The pacer fills the same one for every stream.</summary>
internal sealed class PacketBatch
{
    /// <summary>7.6 ms. With its headers a packet takes 1,404 bytes over IPv6, so it passes whole through a VPN.</summary>
    public const int SamplesPerPacket = 336;

    public const int MaxSamples = 24 * SamplesPerPacket;
    public const int PacketSize = RtpHeader.Size + PayloadSize;

    private const int PayloadSize = SamplesPerPacket * CdAudio.BytesPerSample;

    private readonly byte[] _audio = new byte[MaxSamples * CdAudio.BytesPerSample];
    private readonly byte[] _wire = new byte[MaxSamples / SamplesPerPacket * (InterleavedFrame.HeaderSize + PacketSize)];
    private RtpHeader _first;
    private int _sampleCount;

    public int PacketCount => (_sampleCount + SamplesPerPacket - 1) / SamplesPerPacket;

    /// <summary>Begins a new batch, and returns the room for its CD audio.</summary>
    public Span<byte> Begin(RtpHeader first, int sampleCount)
    {
        (_first, _sampleCount) = (first, sampleCount);
        return _audio.AsSpan(0, sampleCount * CdAudio.BytesPerSample);
    }

    /// <summary>The packets end to end, framed if a channel is given. Only the last may be short.</summary>
    public ReadOnlySpan<byte> Write(byte? channel)
    {
        ReadOnlySpan<byte> audio = _audio.AsSpan(0, _sampleCount * CdAudio.BytesPerSample);
        int length = 0;
        for (RtpHeader header = _first; !audio.IsEmpty;)
        {
            int payloadSize = Math.Min(PayloadSize, audio.Length);
            if (channel is { } number)
            {
                InterleavedFrame.WriteHeader(_wire.AsSpan(length), number, RtpHeader.Size + payloadSize);
                length += InterleavedFrame.HeaderSize;
            }

            header.Write(_wire.AsSpan(length));
            L16.Swap(audio[..payloadSize], _wire.AsSpan(length + RtpHeader.Size));
            length += RtpHeader.Size + payloadSize;
            audio = audio[payloadSize..];
            header = header with { Sequence = (ushort)(header.Sequence + 1), Timestamp = header.Timestamp + SamplesPerPacket };
        }

        return _wire.AsSpan(0, length);
    }
}
