using System.Buffers;

namespace CddaSuite.Pipeline;

/// <summary>A rented array that goes back to the pool when its last holder lets go.</summary>
internal sealed class PooledBytes(int length)
{
    private readonly byte[] _array = ArrayPool<byte>.Shared.Rent(length);
    private int _holders = 1;

    public Memory<byte> Memory => _array.AsMemory(0, length);

    public void Hold() => Interlocked.Increment(ref _holders);

    public void Release()
    {
        if (Interlocked.Decrement(ref _holders) == 0)
        {
            ArrayPool<byte>.Shared.Return(_array);
        }
    }
}
