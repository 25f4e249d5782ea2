using System.IO.Hashing;
using System.Runtime.InteropServices;

namespace CddaSuite.Ripping;

/// <summary>The CRC-32 of a range, as zip and EAC compute it.</summary>
internal sealed class CrcSum(SampleRange range) : ISampleConsumer
{
    private readonly Crc32 _crc = new();

    public SampleRange Range => range;

    public uint Value => _crc.GetCurrentHashAsUInt32();

    public bool IsSilent { get; private set; } = true;

    public void Add(ReadOnlySpan<uint> samples)
    {
        _crc.Append(MemoryMarshal.AsBytes(samples));
        IsSilent = IsSilent && !samples.ContainsAnyExcept(0u);
    }
}
