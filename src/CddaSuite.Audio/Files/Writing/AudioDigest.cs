using System.IO.Hashing;
using CddaSuite.Disc;

namespace CddaSuite.Audio;

/// <summary>The length and CRC-32 of the audio that has passed.</summary>
internal sealed class AudioDigest
{
    private readonly Crc32 _crc = new();
    private long _bytes;

    public long SampleCount => _bytes / CdAudio.BytesPerSample;

    public uint Crc32 => _crc.GetCurrentHashAsUInt32();

    public void Add(ReadOnlySpan<byte> audio)
    {
        _crc.Append(audio);
        _bytes += audio.Length;
    }

    public bool Matches(AudioDigest other) => _bytes == other._bytes && Crc32 == other.Crc32;
}
