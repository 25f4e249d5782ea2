using System.Buffers.Binary;
using System.Runtime.InteropServices;
using CddaSuite.Disc;

namespace CddaSuite.Audio;

/// <summary>Writes AIFF 1.3. NAudio's writer states two samples more than it wrote.</summary>
internal sealed class AiffEncoder(FileStream file) : PcmEncoder(file)
{
    private const int HeaderBytes = 54;

    private short[] _swapped = [];

    private static ReadOnlySpan<byte> RateAsExtendedFloat => [0x40, 0x0E, 0xAC, 0x44, 0, 0, 0, 0, 0, 0];

    protected override void Write(ReadOnlySpan<byte> audio)
    {
        ReadOnlySpan<short> values = MemoryMarshal.Cast<byte, short>(audio);
        _swapped = _swapped.Length < values.Length ? new short[values.Length] : _swapped;
        BinaryPrimitives.ReverseEndianness(values, _swapped);
        RandomAccess.Write(
            File.SafeFileHandle, MemoryMarshal.AsBytes(_swapped.AsSpan(0, values.Length)), HeaderBytes + AudioBytes);
    }

    protected override void CompleteHeader() => File.Write(
    [
        .. "FORM"u8, .. Number(HeaderBytes - Chunk.HeaderBytes + AudioBytes), .. "AIFF"u8,
        .. "COMM"u8, .. Number(18), 0, CdAudio.Channels, .. Number(AudioBytes / CdAudio.BytesPerSample),
        0, 16, .. RateAsExtendedFloat,
        .. "SSND"u8, .. Number(8 + AudioBytes), .. new byte[8],
    ]);

    private static byte[] Number(int value) => BitConverter.GetBytes(BinaryPrimitives.ReverseEndianness(value));
}
