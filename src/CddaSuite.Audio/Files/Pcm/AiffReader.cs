using System.Buffers.Binary;
using System.Runtime.InteropServices;
using CddaSuite.Disc;

namespace CddaSuite.Audio;

/// <summary>Reads AIFF, and the uncompressed AIFF-C that macOS shows for a CD's tracks and NAudio refuses.</summary>
internal sealed class AiffReader : AudioFileReader
{
    private const int CommonBytes = 18, SoundHeaderBytes = 8;

    private readonly FileStream _file;
    private readonly long _start;
    private readonly bool _isBigEndian;

    public AiffReader(string path, FileStream file)
        : base(path, file)
    {
        var chunks = new ChunkList(file, path);
        ReadOnlySpan<byte> common = chunks.Read(chunks.Chunks.Find(chunk => chunk.Id == "COMM"), CommonBytes + 4);
        if (common.Length < CommonBytes || chunks.Audio.Size < SoundHeaderBytes)
        {
            throw AudioErrors.Damaged(path, "its header is malformed");
        }

        // The rate is an 80-bit float: a biased exponent, then a mantissa with its leading one.
        double rate = Math.ScaleB(
            BinaryPrimitives.ReadUInt64BigEndian(common[10..]), BinaryPrimitives.ReadUInt16BigEndian(common[8..]) - 16383 - 63);
        RequireCdAudio((int)rate, BinaryPrimitives.ReadInt16BigEndian(common), BinaryPrimitives.ReadInt16BigEndian(common[6..]));
        ReadOnlySpan<byte> coding = common[CommonBytes..];
        _isBigEndian = coding.IsEmpty || coding.SequenceEqual("NONE"u8) || coding.SequenceEqual("twos"u8);
        if (!_isBigEndian && !coding.SequenceEqual("sowt"u8))
        {
            throw AudioErrors.NotCdAudio(path, "compressed AIFF-C");
        }

        long skipped = SoundHeaderBytes + (long)BinaryPrimitives.ReadUInt32BigEndian(chunks.Read(chunks.Audio, 4));
        (_file, _start) = (file, chunks.Audio.Start + skipped);
        SampleCount = Math.Clamp(
            (chunks.Audio.Size - skipped) / CdAudio.BytesPerSample, 0, BinaryPrimitives.ReadUInt32BigEndian(common[2..]));
    }

    public override long SampleCount { get; }

    protected override void ReadExactly(long firstSample, Span<byte> destination)
    {
        _file.Position = _start + (firstSample * CdAudio.BytesPerSample);
        _file.ReadExactly(destination);
        if (_isBigEndian)
        {
            Span<short> values = MemoryMarshal.Cast<byte, short>(destination);
            BinaryPrimitives.ReverseEndianness(values, values);
        }
    }
}
