using System.Buffers.Binary;
using CddaSuite.Disc;

namespace CddaSuite.Audio;

/// <summary>Reads WAV and RF64. NAudio would believe any chunk size, and take a file cut short for a shorter one.</summary>
internal sealed class WaveReader : AudioFileReader
{
    // WAVEFORMAT, and WAVEFORMATEXTENSIBLE, whose sub-format GUID begins with the true format tag.
    private const int FormatBytes = 16, SubFormatOffset = 24, PcmTag = 1, ExtensibleTag = 0xFFFE;

    private readonly FileStream _file;
    private readonly long _start;

    public WaveReader(string path, FileStream file)
        : base(path, file)
    {
        var chunks = new ChunkList(file, path);
        byte[] format = chunks.Read(chunks.Chunks.Find(chunk => chunk.Id == "fmt "), SubFormatOffset + 2);
        if (format.Length < FormatBytes)
        {
            throw AudioErrors.Damaged(path, "its header is malformed");
        }

        RequireCdAudio(BinaryPrimitives.ReadInt32LittleEndian(format.AsSpan(4)), channels: Word(2), bitsPerSample: Word(14));
        int tag = Word(Word(0) == ExtensibleTag && format.Length == SubFormatOffset + 2 ? SubFormatOffset : 0);
        if (tag != PcmTag || Word(12) != CdAudio.BytesPerSample)
        {
            throw AudioErrors.NotCdAudio(path, "not plain PCM");
        }

        (_file, _start, SampleCount) = (file, chunks.Audio.Start, chunks.Audio.Size / CdAudio.BytesPerSample);

        int Word(int offset) => BinaryPrimitives.ReadUInt16LittleEndian(format.AsSpan(offset));
    }

    public override long SampleCount { get; }

    protected override void ReadExactly(long firstSample, Span<byte> destination)
    {
        _file.Position = _start + (firstSample * CdAudio.BytesPerSample);
        if (_file.ReadAtLeast(destination, destination.Length, throwOnEndOfStream: false) < destination.Length)
        {
            throw AudioErrors.Damaged(Path, "it is cut short");
        }
    }
}
