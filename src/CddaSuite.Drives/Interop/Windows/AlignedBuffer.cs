using System.Runtime.InteropServices;

namespace CddaSuite.Drives;

/// <summary>Memory that starts on a page, which meets every adapter's alignment mask and spans the fewest pages.</summary>
internal sealed class AlignedBuffer
{
    public const int PageBytes = 4096;

    private readonly byte[] _pinned = GC.AllocateArray<byte>(AudioReader.MaxTransferBytes + PageBytes, pinned: true);

    /// <summary>A copy of the caller's buffer, which may hold marks that show how much arrives. It never moves.</summary>
    public Span<byte> Take(ReadOnlySpan<byte> data)
    {
        Span<byte> aligned = _pinned.AsSpan(
            (int)(-Marshal.UnsafeAddrOfPinnedArrayElement(_pinned, 0) & (PageBytes - 1)), data.Length);
        data.CopyTo(aligned);
        return aligned;
    }
}
