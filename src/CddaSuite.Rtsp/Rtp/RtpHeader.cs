using System.Buffers.Binary;

namespace CddaSuite.Rtsp;

/// <summary>The fixed header of an RTP packet (RFC 3550 section 5.1).</summary>
internal readonly record struct RtpHeader(int PayloadType, bool Marker, ushort Sequence, uint Timestamp, uint Ssrc)
{
    public const int Size = 12;

    private const int Version = 2;

    /// <summary>Finds the payload past any contributing sources and extension, less padding. False if malformed.</summary>
    public static bool TryRead(ReadOnlySpan<byte> packet, out RtpHeader header, out ReadOnlySpan<byte> payload)
    {
        header = default;
        payload = default;
        if (packet.Length < Size || packet[0] >> 6 != Version)
        {
            return false;
        }

        bool padded = (packet[0] & 0x20) != 0, extended = (packet[0] & 0x10) != 0;
        int start = Size + (4 * (packet[0] & 0x0F)) + (extended ? 4 : 0), end = packet.Length - (padded ? packet[^1] : 0);
        if (extended && start <= end)
        {
            start += 4 * BinaryPrimitives.ReadUInt16BigEndian(packet[(start - 2)..]);
        }

        if (start > end)
        {
            return false;
        }

        header = new RtpHeader(
            packet[1] & 0x7F,
            packet[1] >= 0x80,
            BinaryPrimitives.ReadUInt16BigEndian(packet[2..]),
            BinaryPrimitives.ReadUInt32BigEndian(packet[4..]),
            BinaryPrimitives.ReadUInt32BigEndian(packet[8..]));
        payload = packet[start..end];
        return true;
    }

    public void Write(Span<byte> destination)
    {
        destination[0] = Version << 6;
        destination[1] = (byte)(PayloadType | (Marker ? 0x80 : 0));
        BinaryPrimitives.WriteUInt16BigEndian(destination[2..], Sequence);
        BinaryPrimitives.WriteUInt32BigEndian(destination[4..], Timestamp);
        BinaryPrimitives.WriteUInt32BigEndian(destination[8..], Ssrc);
    }
}
