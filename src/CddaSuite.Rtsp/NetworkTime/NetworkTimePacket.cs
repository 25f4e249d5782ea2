using System.Buffers.Binary;

namespace CddaSuite.Rtsp;

/// <summary>GStreamer's network time datagram (GstNetTimePacket): two big-endian 64-bit counts of nanoseconds.</summary>
/// <param name="Echo">The client's own value, which the provider sends back untouched.</param>
/// <param name="ProviderNanoseconds">The provider's clock; <see cref="NoTime"/> in a request.</param>
internal readonly record struct NetworkTimePacket(ulong Echo, ulong ProviderNanoseconds)
{
    public const int Length = 16;

    /// <summary>GST_CLOCK_TIME_NONE.</summary>
    public const ulong NoTime = ulong.MaxValue;

    public TimeSpan ProviderTime => new((long)(ProviderNanoseconds / TimeSpan.NanosecondsPerTick));

    public static NetworkTimePacket? Read(ReadOnlySpan<byte> datagram) => datagram.Length == Length
        ? new(BinaryPrimitives.ReadUInt64BigEndian(datagram), BinaryPrimitives.ReadUInt64BigEndian(datagram[8..]))
        : null;

    public NetworkTimePacket AnsweredAt(TimeSpan now) => new(Echo, (ulong)now.Ticks * TimeSpan.NanosecondsPerTick);

    public ReadOnlySpan<byte> Write(Span<byte> buffer)
    {
        BinaryPrimitives.WriteUInt64BigEndian(buffer, Echo);
        BinaryPrimitives.WriteUInt64BigEndian(buffer[8..], ProviderNanoseconds);
        return buffer[..Length];
    }
}
