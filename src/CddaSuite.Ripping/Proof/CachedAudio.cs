using System.Runtime.InteropServices;
using CddaSuite.Drives;

namespace CddaSuite.Ripping;

/// <summary>A drive's disc cache, seen through the source's read offset.</summary>
internal sealed class CachedAudio(DriveSource source, DiscCache cache) : IDiscAudio
{
    public void Read(long firstSample, Span<byte> destination) =>
        cache.Read(firstSample + source.ReadOffset.Samples, MemoryMarshal.Cast<byte, uint>(destination));
}
