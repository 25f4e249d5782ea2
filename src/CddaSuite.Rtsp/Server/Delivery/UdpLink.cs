using System.Net.Sockets;

namespace CddaSuite.Rtsp;

/// <summary>
/// A connected pair of UDP sockets. Each listener has its own, so that one whose packets cannot leave fills no
/// buffer but theirs.
/// </summary>
internal sealed class UdpLink(UdpPair sockets, TransportSpec transport) : RtpLink(transport), IDisposable
{
    private const int MaxReportsPerPoll = 16;

    private volatile bool _wasRefused;

    /// <summary>Whether the kernel cuts a batch into packets. If not, each packet is a system call.</summary>
    public bool IsSegmenting { get; private set; } = sockets.Rtp.TrySegment(PacketBatch.PacketSize);

    /// <summary>Whether the listener's machine has answered that nothing listens on the port.</summary>
    public bool WasRefused => _wasRefused;

    public override void SendRtp(PacketBatch batch)
    {
        ReadOnlySpan<byte> packets = batch.Write(channel: null);
        if (IsSegmenting)
        {
            SocketError error = Send(sockets.Rtp, packets);
            if (error is not (SocketError.InvalidArgument or SocketError.MessageSize or SocketError.SocketError))
            {
                return;
            }

            // The route's MTU is too small, or its device cannot compute checksums (EIO).
            StopSegmenting();
        }

        for (int start = 0; start < packets.Length; start += PacketBatch.PacketSize)
        {
            Send(sockets.Rtp, packets.Slice(start, Math.Min(PacketBatch.PacketSize, packets.Length - start)));
        }
    }

    public override void SendRtcp(ReadOnlySpan<byte> packet) => Send(sockets.Rtcp, packet);

    public void StopSegmenting()
    {
        sockets.Rtp.TrySegment(0);
        IsSegmenting = false;
    }

    /// <summary>Whether RTCP has come since the last call. Polling spares a wake-up for each report.</summary>
    public bool TakeReports()
    {
        Span<byte> packet = stackalloc byte[2048];
        bool heard = false;
        SocketError error = SocketError.Success;
        for (int count = 0; count < MaxReportsPerPoll && error != SocketError.WouldBlock; count++)
        {
            heard |= Rtcp.Read(packet[..sockets.Rtcp.Receive(packet, SocketFlags.None, out error)]) is not null;
        }

        return heard;
    }

    public void Dispose() => sockets.Dispose();

    private SocketError Send(Socket socket, ReadOnlySpan<byte> data)
    {
        socket.Send(data, SocketFlags.None, out SocketError error);
        if (error == SocketError.ConnectionRefused)
        {
            // The error is about an earlier packet, and has cost this one its turn.
            _wasRefused |= socket == sockets.Rtp;
            socket.Send(data, SocketFlags.None, out error);
        }

        return error;
    }
}
