using System.Buffers.Binary;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace CddaSuite.Audio;

/// <summary>Writes bits, the most significant first, into a buffer with <see cref="Slack"/> bytes to spare.</summary>
internal ref struct BitWriter(Span<byte> buffer)
{
    /// <summary>Each write stores eight bytes, wanted or not, which spares it a branch.</summary>
    public const int Slack = 8;

    private const int MaxBitsPerStore = 56;

    private readonly Span<byte> _buffer = buffer;
    private int _length;
    private ulong _latest;
    private int _pendingBits;

    /// <summary>The whole bytes written so far.</summary>
    public readonly ReadOnlySpan<byte> Written => _buffer[.._length];

    /// <summary>Writes the low 0 to 32 bits of a value.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Write(uint value, int count)
    {
        _latest = (_latest << count) | (value & ((1UL << count) - 1));
        _pendingBits += count;
        BinaryPrimitives.WriteUInt64BigEndian(_buffer[_length..], _latest << -_pendingBits);
        _length += _pendingBits >> 3;
        _pendingBits &= 7;
    }

    public void WriteUnary(uint zeros)
    {
        for (; zeros >= 32; zeros -= 32)
        {
            Write(0, 32);
        }

        Write(1, (int)zeros + 1);
    }

    public void PadToByte() => Write(0, -_pendingBits & 7);

    /// <summary>Writes folded residuals as Rice codes (RFC 9639, section 9.2.7.2).</summary>
    public void WriteRice(ReadOnlySpan<uint> folded, int parameter)
    {
        while (!(folded = folded[WriteShortCodes(folded, parameter)..]).IsEmpty)
        {
            WriteUnary(folded[0] >> parameter);
            Write(folded[0], parameter);
            folded = folded[1..];
        }
    }

    /// <summary>Writes codes two to a store for as long as two fit in one, and says how many it wrote.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private int WriteShortCodes(ReadOnlySpan<uint> folded, int parameter)
    {
        // Stopping where the longest codes would fill the buffer leaves the loop with no bounds to check.
        int count = Math.Min(folded.Length / 2, Math.Max(0, _buffer.Length - Slack - _length) / (MaxBitsPerStore / 8)) * 2;
        ref uint start = ref MemoryMarshal.GetReference(folded), next = ref start, end = ref Unsafe.Add(ref start, count);
        ref byte output = ref _buffer[_length];
        (ulong latest, int pending) = (_latest, _pendingBits);
        uint stopBit = 1u << parameter;
        for (; Unsafe.IsAddressLessThan(ref next, ref end); next = ref Unsafe.Add(ref next, 2))
        {
            uint first = next, second = Unsafe.Add(ref next, 1);
            long secondLength = (second >> parameter) + 1L + parameter;
            long length = (first >> parameter) + 1L + parameter + secondLength;
            if (length > MaxBitsPerStore)
            {
                break;
            }

            ulong codes = ((ulong)((first & (stopBit - 1)) | stopBit) << (int)secondLength) | (second & (stopBit - 1)) | stopBit;
            latest = (latest << (int)length) | codes;
            pending += (int)length;
            Unsafe.WriteUnaligned(ref output, BinaryPrimitives.ReverseEndianness(latest << -pending));
            output = ref Unsafe.Add(ref output, (uint)pending >> 3);
            pending &= 7;
        }

        (_latest, _pendingBits, _length) = (latest, pending, (int)Unsafe.ByteOffset(ref _buffer[0], ref output));
        return (int)Unsafe.ByteOffset(ref start, ref next) / sizeof(uint);
    }
}
