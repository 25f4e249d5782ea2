using System.Security.Cryptography;
using CddaSuite.Disc;

namespace CddaSuite.Rtsp;

/// <summary>
/// A sender's numbering, and the instant on the server's clock that belongs to each sample. The numbers start at
/// random (RFC 3550 section 5.1).
/// </summary>
internal sealed class RtpTimeline
{
    private readonly string _name = RandomNumberGenerator.GetHexString(16, lowercase: true);
    private TimeSpan? _origin;
    private long _sinceOrigin;
    private uint _packetCount;
    private uint _octetCount;

    /// <summary>The header of the next packet.</summary>
    public RtpHeader Next { get; private set; } =
        new(SessionDescription.CdPayloadType, Marker: false, (ushort)Random32(), Random32(), Random32());

    /// <summary>When the next sample is due; null until <see cref="Start"/>.</summary>
    public TimeSpan? DueAt => _origin + CdAudio.ToTime(_sinceOrigin);

    public void Start(TimeSpan now) => (_origin, _sinceOrigin) = (now, 0);

    /// <summary>Readies a new start. RTP time has run on while nothing was sent (RFC 7826 appendix C.4).</summary>
    public void Restart(TimeSpan now)
    {
        if (now - DueAt is { Ticks: > 0 } silence)
        {
            Next = Next with { Timestamp = Next.Timestamp + (uint)CdAudio.ToSamples(silence) };
        }

        _origin = null;
    }

    public void Advance(int packetCount, int sampleCount)
    {
        Next = Next with { Sequence = (ushort)(Next.Sequence + packetCount), Timestamp = Next.Timestamp + (uint)sampleCount };
        _sinceOrigin += sampleCount;
        _packetCount += (uint)packetCount;
        _octetCount += (uint)(sampleCount * CdAudio.BytesPerSample);
    }

    /// <summary>A source that has said BYE is gone for good (RFC 7826 appendix C.10).</summary>
    public void ChangeSsrc() => (Next, _packetCount, _octetCount) = (Next with { Ssrc = Random32() }, 0, 0);

    /// <summary>Reports the sample that is due now, with its exact instant, however early or late packets are.</summary>
    public ReadOnlySpan<byte> WriteReport(Span<byte> destination, TimeSpan now, bool bye)
    {
        long elapsed = CdAudio.ToSamples(now - (_origin ?? now));
        uint rtpTime = Next.Timestamp + (uint)(_origin is null ? 0 : elapsed - _sinceOrigin);
        var report = new SenderReport(Next.Ssrc, (_origin ?? now) + CdAudio.ToTime(elapsed), rtpTime, _packetCount, _octetCount);
        return destination[..Rtcp.WriteSenderReport(destination, report, _name, bye)];
    }

    private static uint Random32() => BitConverter.ToUInt32(RandomNumberGenerator.GetBytes(sizeof(uint)));
}
