using System.Buffers.Binary;
using System.Text;

namespace CddaSuite.Rtsp;

/// <summary>RFC 3550 section 6.4.1: <c>Time</c>, the NTP field, and <c>RtpTime</c> are one instant.</summary>
internal readonly record struct SenderReport(uint Ssrc, TimeSpan Time, uint RtpTime, uint PacketCount, uint OctetCount);

/// <summary>What a compound RTCP packet says, as far as we use it.</summary>
internal readonly record struct RtcpContents(SenderReport? Report, bool HasBye);

/// <summary>Compound RTCP packets (RFC 3550 section 6): a report, the sender's name, and maybe a BYE.</summary>
internal static class Rtcp
{
    /// <summary>Room for any packet written here.</summary>
    public const int MaxSize = 320;

    private const byte SenderReportType = 200, ReceiverReportType = 201, SourceDescriptionType = 202, ByeType = 203;
    private const int SenderReportSize = 28, HeaderAndSsrcSize = 8;

    /// <summary>Writes SR, SDES and, if asked, BYE. Returns the length.</summary>
    public static int WriteSenderReport(Span<byte> destination, SenderReport report, string name, bool bye)
    {
        WriteHeader(destination, SenderReportType, 0, SenderReportSize, report.Ssrc);
        BinaryPrimitives.WriteUInt64BigEndian(
            destination[8..], (ulong)(((Int128)report.Time.Ticks << 32) / TimeSpan.TicksPerSecond));
        BinaryPrimitives.WriteUInt32BigEndian(destination[16..], report.RtpTime);
        BinaryPrimitives.WriteUInt32BigEndian(destination[20..], report.PacketCount);
        BinaryPrimitives.WriteUInt32BigEndian(destination[24..], report.OctetCount);
        return SenderReportSize + WriteNameAndBye(destination[SenderReportSize..], report.Ssrc, name, bye);
    }

    /// <summary>Writes an RR with no blocks, SDES and, if asked, BYE. Returns the length.</summary>
    public static int WriteReceiverReport(Span<byte> destination, uint ssrc, string name, bool bye)
    {
        WriteHeader(destination, ReceiverReportType, 0, HeaderAndSsrcSize, ssrc);
        return HeaderAndSsrcSize + WriteNameAndBye(destination[HeaderAndSsrcSize..], ssrc, name, bye);
    }

    /// <summary>Null unless the lengths of the parts add up to the packet's (RFC 3550 appendix A.2).</summary>
    public static RtcpContents? Read(ReadOnlySpan<byte> packet)
    {
        RtcpContents contents = default;
        do
        {
            int size = packet.Length < 4 ? int.MaxValue : 4 * (1 + BinaryPrimitives.ReadUInt16BigEndian(packet[2..]));
            if (size > packet.Length || packet[0] >> 6 != 2)
            {
                return null;
            }

            contents = packet[1] switch
            {
                SenderReportType when size >= SenderReportSize => contents with { Report = ReadSenderReport(packet) },
                ByeType => contents with { HasBye = true },
                _ => contents,
            };
            packet = packet[size..];
        }
        while (!packet.IsEmpty);
        return contents;
    }

    private static SenderReport ReadSenderReport(ReadOnlySpan<byte> packet) => new(
        BinaryPrimitives.ReadUInt32BigEndian(packet[4..]),
        new TimeSpan(
            (long)((((Int128)BinaryPrimitives.ReadUInt64BigEndian(packet[8..]) * TimeSpan.TicksPerSecond) + (1u << 31)) >> 32)),
        BinaryPrimitives.ReadUInt32BigEndian(packet[16..]),
        BinaryPrimitives.ReadUInt32BigEndian(packet[20..]),
        BinaryPrimitives.ReadUInt32BigEndian(packet[24..]));

    private static int WriteNameAndBye(Span<byte> destination, uint ssrc, string name, bool bye)
    {
        const byte CanonicalName = 1;
        int length = Encoding.UTF8.GetBytes(name, destination.Slice(10, byte.MaxValue));

        // The item list ends with one to four zeros, at a 32-bit boundary.
        int size = (10 + length + 4) & ~3;
        WriteHeader(destination, SourceDescriptionType, 1, size, ssrc);
        (destination[8], destination[9]) = (CanonicalName, (byte)length);
        destination[(10 + length)..size].Clear();
        if (bye)
        {
            WriteHeader(destination[size..], ByeType, 1, HeaderAndSsrcSize, ssrc);
        }

        return size + (bye ? HeaderAndSsrcSize : 0);
    }

    private static void WriteHeader(Span<byte> destination, byte type, int count, int size, uint ssrc)
    {
        (destination[0], destination[1]) = ((byte)(0x80 | count), type);
        BinaryPrimitives.WriteUInt16BigEndian(destination[2..], (ushort)((size / 4) - 1));
        BinaryPrimitives.WriteUInt32BigEndian(destination[4..], ssrc);
    }
}
