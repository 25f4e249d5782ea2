using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace CddaSuite.Audio;

/// <summary>One channel of a block, in the forms that the kernels take.</summary>
internal sealed class ChannelBlock
{
    // The samples come after room for a predictor's history, so that the kernels need no special start.
    private const int Lead = Predictor.MaxOrder;

    private readonly int[] _padded = new int[Lead + FrameEncoder.BlockSize];
    private readonly int[] _pairs = new int[Lead + FrameEncoder.BlockSize + 1];

    /// <summary>Where the caller puts a block's samples, followed by zeros if it is short.</summary>
    public Span<int> Samples => _padded.AsSpan(Lead);

    public int Count { get; private set; }

    /// <summary>Bits in a sample, without those that are wasted.</summary>
    public int Depth { get; private set; }

    /// <summary>Low bits that were zero in every sample, and have been shifted out (RFC 9639, section 9.2.2).</summary>
    public int WastedBits { get; private set; }

    public bool IsConstant { get; private set; }

    /// <summary><see cref="Predictor.MaxOrder"/> zeros, then the samples.</summary>
    public ReadOnlySpan<int> Padded => _padded;

    /// <summary>
    /// As <see cref="Padded"/> and one longer, with each sample in a lower half and the one before it in the upper.
    /// </summary>
    public ReadOnlySpan<int> Pairs => _pairs;

    public bool FitsPairs { get; private set; }

    /// <summary>Takes in the samples, and also gives them as <paramref name="reals"/> unless they are constant.</summary>
    public void Load(int count, int depth, Span<double> reals)
    {
        Span<int> samples = Samples[..count];
        IsConstant = !samples.ContainsAnyExcept(samples[0]);
        WastedBits = IsConstant ? 0 : DropWastedBits(samples);
        (Count, Depth) = (count, depth - WastedBits);
        if (!IsConstant)
        {
            Convert(reals);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static int DropWastedBits(Span<int> samples)
    {
        int used = 0;
        for (int index = 0; index < samples.Length && (used & 1) == 0; index++)
        {
            used |= samples[index];
        }

        int wasted = BitOperations.TrailingZeroCount(used);
        for (int index = 0; wasted > 0 && index < samples.Length; index++)
        {
            samples[index] >>= wasted;
        }

        return wasted;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Convert(Span<double> reals)
    {
        ref int samples = ref _padded[Lead], pairs = ref _pairs[Lead];
        ref double target = ref MemoryMarshal.GetReference(reals[..FrameEncoder.BlockSize]);
        Vector<int> bias = new(0x8000), lowerHalf = new(0xFFFF), seen = default;
        for (nuint index = 0; index < FrameEncoder.BlockSize; index += (nuint)Vector<int>.Count)
        {
            Vector<int> x = Vector.LoadUnsafe(ref samples, index);
            ((x & lowerHalf) | (Vector.LoadUnsafe(ref samples, index - 1) << 16)).StoreUnsafe(ref pairs, index);
            seen |= x + bias;

            // By way of floats, which hold 17 bits exactly: before AVX-512 no instruction converts 64-bit integers.
            Vector<float> floats = Vector.ConvertToSingle(x);
            Vector.WidenLower(floats).StoreUnsafe(ref target, index);
            Vector.WidenUpper(floats).StoreUnsafe(ref target, index + (nuint)Vector<double>.Count);
        }

        _pairs[^1] = _padded[^1] << 16;
        FitsPairs = seen >>> 16 == Vector<int>.Zero;
    }
}
