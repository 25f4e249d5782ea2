using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace CddaSuite.Ripping;

/// <summary>
/// AccurateRip's checksums of a range. Each sample is multiplied by its position in the track; version 1 adds up the
/// products' low halves, version 2 both halves.
/// </summary>
internal sealed class AccurateRipSum(SampleRange range, uint firstPosition) : ISampleConsumer
{
    private uint _position = firstPosition;
    private uint _highHalves;

    public SampleRange Range => range;

    /// <summary>The sum of the whole products, modulo 2^64.</summary>
    public ulong Products { get; private set; }

    /// <summary>The sum of the samples.</summary>
    public ulong Total { get; private set; }

    public uint V1 => (uint)Products;

    public uint V2 => V1 + _highHalves;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Add(ReadOnlySpan<uint> samples)
    {
        (ulong products, ulong total, ulong highHalves, uint position) = (0, 0, 0, _position);
        if (Avx2.IsSupported)
        {
            ReadOnlySpan<Vector256<ulong>> blocks = MemoryMarshal.Cast<uint, Vector256<ulong>>(samples);
            Vector256<uint> positions = Vector256.Create(position) + Vector256.Create(0u, 0, 2, 0, 4, 0, 6, 0);
            Vector256<ulong> productLanes = default, totalLanes = default, highLanes = default;
            foreach (Vector256<ulong> pairs in blocks)
            {
                // The instruction multiplies the low half of each 64-bit lane and ignores the high one.
                Vector256<ulong> even = Avx2.Multiply(pairs.AsUInt32(), positions);
                Vector256<ulong> odd = Avx2.Multiply((pairs >> 32).AsUInt32(), positions + Vector256<uint>.One);
                productLanes += even + odd;
                highLanes += (even >> 32) + (odd >> 32);
                totalLanes += (pairs & Vector256.Create((ulong)uint.MaxValue)) + (pairs >> 32);
                positions += Vector256.Create((uint)Vector256<uint>.Count);
            }

            (products, total, highHalves) = (Vector256.Sum(productLanes), Vector256.Sum(totalLanes), Vector256.Sum(highLanes));
            position += (uint)(blocks.Length * Vector256<uint>.Count);
            samples = samples[(blocks.Length * Vector256<uint>.Count)..];
        }

        foreach (uint sample in samples)
        {
            ulong product = (ulong)sample * position++;
            products += product;
            highHalves += product >> 32;
            total += sample;
        }

        Products += products;
        Total += total;
        _highHalves += (uint)highHalves;
        _position = position;
    }
}
