using System.Buffers.Binary;
using System.Runtime.InteropServices;

namespace CddaSuite.Rtsp;

/// <summary>RTP's 16-bit audio, which is big-endian (RFC 3551 section 4.5.11).</summary>
internal static class L16
{
    /// <summary>Converts between CD audio and L16, in either direction.</summary>
    public static void Swap(ReadOnlySpan<byte> source, Span<byte> destination) =>
        BinaryPrimitives.ReverseEndianness(
            MemoryMarshal.Cast<byte, ushort>(source), MemoryMarshal.Cast<byte, ushort>(destination));
}
