namespace CddaSuite.Rtsp;

/// <summary>The way by which packets reach a listener. Sending never blocks and never throws.</summary>
internal abstract class RtpLink(TransportSpec transport)
{
    /// <summary>The transport as it was agreed.</summary>
    public TransportSpec Transport { get; } = transport;

    public TimeSpan ReportDueAt { get; set; }

    /// <summary>Whether the listener has yet to take what was last sent.</summary>
    public virtual bool IsBacklogged => false;

    public abstract void SendRtp(PacketBatch batch);

    public abstract void SendRtcp(ReadOnlySpan<byte> packet);
}

/// <summary>Packets between the messages of an RTSP connection.</summary>
internal sealed class InterleavedLink(Connection connection, RtpPair channels)
    : RtpLink(new TransportSpec(TransportKind.Interleaved) { Channels = channels })
{
    public Connection Connection => connection;

    public override bool IsBacklogged => connection.IsBacklogged;

    public override void SendRtp(PacketBatch batch) => connection.Send(batch.Write((byte)channels.Rtp));

    public override void SendRtcp(ReadOnlySpan<byte> packet)
    {
        Span<byte> frame = stackalloc byte[InterleavedFrame.HeaderSize + packet.Length];
        InterleavedFrame.WriteHeader(frame, (byte)channels.Rtcp, packet.Length);
        packet.CopyTo(frame[InterleavedFrame.HeaderSize..]);
        connection.Send(frame);
    }
}
