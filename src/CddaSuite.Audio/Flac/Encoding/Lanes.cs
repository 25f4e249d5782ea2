using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.Arm;
using System.Runtime.Intrinsics.X86;

namespace CddaSuite.Audio;

/// <summary>The vector operations that <see cref="Kernels"/> need, so that each kernel is written once for every width.</summary>
/// <typeparam name="TInts">A vector of 32-bit integers.</typeparam>
/// <typeparam name="TReals">A vector of doubles of the same size.</typeparam>
internal interface ILanes<TInts, TReals>
{
    static abstract TInts Repeat(int value);

    static abstract TInts Add(TInts left, TInts right);

    static abstract TInts Subtract(TInts left, TInts right);

    /// <summary>Takes each lane as two signed 16-bit halves, and gives the sum of the halves' products.</summary>
    static abstract TInts MultiplyPairs(TInts left, TInts right);

    static abstract TInts ShiftRight(TInts value, int count);

    /// <summary>Maps 0, -1, 1, -2 to 0, 1, 2, 3 (RFC 9639, section 9.2.7.2).</summary>
    static abstract TInts Fold(TInts value);

    static abstract int Sum(TInts value);

    static abstract TReals MultiplyAdd(TReals left, TReals right, TReals addend);

    static abstract double Sum(TReals value);
}

/// <summary>SSE2 on x86-64, Advanced SIMD on arm64.</summary>
internal readonly struct Lanes128 : ILanes<Vector128<int>, Vector128<double>>
{
    public static Vector128<int> Repeat(int value) => Vector128.Create(value);

    public static Vector128<int> Add(Vector128<int> left, Vector128<int> right) => left + right;

    public static Vector128<int> Subtract(Vector128<int> left, Vector128<int> right) => left - right;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector128<int> MultiplyPairs(Vector128<int> left, Vector128<int> right) =>
        Sse2.IsSupported ? Sse2.MultiplyAddAdjacent(left.AsInt16(), right.AsInt16())
        : AdvSimd.Arm64.IsSupported ? AdvSimd.Arm64.AddPairwise(
            AdvSimd.MultiplyWideningLower(left.AsInt16().GetLower(), right.AsInt16().GetLower()),
            AdvSimd.MultiplyWideningUpper(left.AsInt16(), right.AsInt16()))
        : ((left << 16 >> 16) * (right << 16 >> 16)) + ((left >> 16) * (right >> 16));

    public static Vector128<int> ShiftRight(Vector128<int> value, int count) => value >> count;

    public static Vector128<int> Fold(Vector128<int> value) => (value << 1) ^ (value >> 31);

    public static int Sum(Vector128<int> value) => Vector128.Sum(value);

    public static Vector128<double> MultiplyAdd(Vector128<double> left, Vector128<double> right, Vector128<double> addend) =>
        Vector128.MultiplyAddEstimate(left, right, addend);

    public static double Sum(Vector128<double> value) => Vector128.Sum(value);
}

/// <summary>AVX2.</summary>
internal readonly struct Lanes256 : ILanes<Vector256<int>, Vector256<double>>
{
    public static Vector256<int> Repeat(int value) => Vector256.Create(value);

    public static Vector256<int> Add(Vector256<int> left, Vector256<int> right) => left + right;

    public static Vector256<int> Subtract(Vector256<int> left, Vector256<int> right) => left - right;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector256<int> MultiplyPairs(Vector256<int> left, Vector256<int> right) =>
        Avx2.MultiplyAddAdjacent(left.AsInt16(), right.AsInt16());

    public static Vector256<int> ShiftRight(Vector256<int> value, int count) => value >> count;

    public static Vector256<int> Fold(Vector256<int> value) => (value << 1) ^ (value >> 31);

    public static int Sum(Vector256<int> value) => Vector256.Sum(value);

    public static Vector256<double> MultiplyAdd(Vector256<double> left, Vector256<double> right, Vector256<double> addend) =>
        Vector256.MultiplyAddEstimate(left, right, addend);

    public static double Sum(Vector256<double> value) => Vector256.Sum(value);
}

/// <summary>AVX-512.</summary>
internal readonly struct Lanes512 : ILanes<Vector512<int>, Vector512<double>>
{
    public static Vector512<int> Repeat(int value) => Vector512.Create(value);

    public static Vector512<int> Add(Vector512<int> left, Vector512<int> right) => left + right;

    public static Vector512<int> Subtract(Vector512<int> left, Vector512<int> right) => left - right;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector512<int> MultiplyPairs(Vector512<int> left, Vector512<int> right) =>
        Avx512BW.MultiplyAddAdjacent(left.AsInt16(), right.AsInt16());

    public static Vector512<int> ShiftRight(Vector512<int> value, int count) => value >> count;

    public static Vector512<int> Fold(Vector512<int> value) => (value << 1) ^ (value >> 31);

    public static int Sum(Vector512<int> value) => Vector512.Sum(value);

    public static Vector512<double> MultiplyAdd(Vector512<double> left, Vector512<double> right, Vector512<double> addend) =>
        Vector512.MultiplyAddEstimate(left, right, addend);

    public static double Sum(Vector512<double> value) => Vector512.Sum(value);
}
