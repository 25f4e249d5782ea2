using System.Buffers.Binary;
using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace CddaSuite.Audio;

/// <summary>
/// Reads bits, the most significant first. Past the end it yields zeros, so callers check <see cref="IsPastEnd"/> once.
/// </summary>
internal ref struct BitReader(ReadOnlySpan<byte> data)
{
    // A 64-bit load from a whole byte holds this many bits from any position within that byte.
    private const int WindowBits = 57;

    private readonly ReadOnlySpan<byte> _data = data;
    private long _position;

    public readonly bool IsPastEnd => _position > _data.Length * 8L;

    /// <summary>The whole bytes read so far.</summary>
    public readonly ReadOnlySpan<byte> Consumed => _data[..(int)(_position >> 3)];

    /// <summary>Reads from 0 to 32 bits.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public uint Read(int count)
    {
        uint value = (uint)(Peek() >> 32 >> (32 - count));
        _position += count;
        return value;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int ReadSigned(int count) => (int)Read(count) << (32 - count) >> (32 - count);

    /// <summary>Counts zeros up to a one.</summary>
    public long ReadUnary()
    {
        long start = _position;
        while (Peek() == 0 && !IsPastEnd)
        {
            _position += WindowBits;
        }

        _position += BitOperations.LeadingZeroCount(Peek()) + 1;
        return _position - start - 1;
    }

    public void SkipToByte() => _position = (_position + 7) & ~7;

    /// <summary>Reads Rice codes (RFC 9639, section 9.2.7.2); false if the data ends or a value exceeds 32 bits.</summary>
    public bool TryReadRice(Span<int> residuals, int parameter)
    {
        while (!(residuals = residuals[ReadShortCodes(residuals, parameter)..]).IsEmpty)
        {
            long folded = (ReadUnary() << parameter) | Read(parameter);
            if (folded > uint.MaxValue || IsPastEnd)
            {
                return false;
            }

            residuals[0] = Unfold((uint)folded);
            residuals = residuals[1..];
        }

        return true;
    }

    private static int Unfold(uint folded) => (int)(folded >> 1) ^ -(int)(folded & 1);

    /// <summary>Takes codes three to a load for as long as three fit in one, and says how many it took.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private int ReadShortCodes(Span<int> residuals, int parameter)
    {
        // With a larger parameter a code that fits the window could still overflow 32 bits.
        const int MaxParameter = 24;
        ref byte data = ref MemoryMarshal.GetReference(_data);
        long position = _position, lastLoad = parameter <= MaxParameter ? (_data.Length - 8L) * 8 : -1;
        int done = 0, width = parameter + 1, scale = 1 << parameter;
        for (; done < residuals.Length - 2 && position <= lastLoad; done += 3)
        {
            ulong loaded = Unsafe.ReadUnaligned<ulong>(ref Unsafe.Add(ref data, (nint)(position >> 3)));
            ulong window = BinaryPrimitives.ReverseEndianness(loaded) << (int)(position & 7);
            ref int residual = ref Unsafe.Add(ref MemoryMarshal.GetReference(residuals), (uint)done);
            int used = Take(ref window, width, scale, out residual);
            used += Take(ref window, width, scale, out Unsafe.Add(ref residual, 1));
            used += Take(ref window, width, scale, out Unsafe.Add(ref residual, 2));
            if (used > WindowBits)
            {
                break;
            }

            position += used;
        }

        _position = position;
        return done;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int Take(ref ulong window, int width, int scale, out int residual)
    {
        int zeros = BitOperations.LeadingZeroCount(window), length = zeros + width;

        // The code's low bits come with its stop bit above them, which is worth one zero.
        residual = Unfold((uint)((int)(window >> -length) + ((zeros - 1) * scale)));
        window <<= length;
        return length;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private readonly ulong Peek()
    {
        long index = _position >> 3;
        return (index + 8 <= _data.Length ? BinaryPrimitives.ReadUInt64BigEndian(_data[(int)index..]) : LoadAtEnd(index))
            << (int)(_position & 7);
    }

    private readonly ulong LoadAtEnd(long index)
    {
        Span<byte> padded = stackalloc byte[8];
        _data[(int)Math.Min(index, _data.Length)..].CopyTo(padded);
        return BinaryPrimitives.ReadUInt64BigEndian(padded);
    }
}
