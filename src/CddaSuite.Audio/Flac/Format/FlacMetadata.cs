using System.Buffers.Binary;
using CddaSuite.Disc;
using Microsoft.Win32.SafeHandles;

namespace CddaSuite.Audio;

/// <summary>Where a frame starts: its first sample, and its bytes from the first frame.</summary>
internal readonly record struct SeekPoint(long Sample, long Offset, int BlockSize);

/// <summary>A metadata block, by the place and length of its content.</summary>
internal readonly record struct FlacBlock(int Type, long Start, int Length)
{
    public bool HoldsComments => Type == 4;

    public bool HoldsPicture => Type == 6;
}

/// <summary>What precedes a FLAC file's frames (RFC 9639, section 8), apart from tags and pictures.</summary>
internal sealed record FlacMetadata(StreamInfo Info, FlacCueSheet? CueSheet, long AudioOffset, IReadOnlyList<FlacBlock> Blocks)
{
    public const int MaxBlocks = 1024;
    public const int MaxBlockBytes = (1 << 24) - 1;

    private const int BlockHeaderBytes = 4, SeekPointBytes = 18;
    private const int StreamInfoType = 0, PaddingType = 1, SeekTableType = 3, CueSheetType = 5, LastFlag = 0x80;

    public static ReadOnlySpan<byte> Signature => "fLaC"u8;

    /// <summary>Reads the blocks that follow the signature at <paramref name="start"/>.</summary>
    public static FlacMetadata Read(SafeFileHandle file, long start, string path)
    {
        StreamInfo? info = null;
        FlacCueSheet? cueSheet = null;
        List<FlacBlock> blocks = [];
        long position = start + Signature.Length;
        while (blocks.Count < MaxBlocks)
        {
            byte[] header = ReadExactly(position, BlockHeaderBytes);
            int type = header[0] & ~LastFlag, length = BinaryPrimitives.ReadInt32BigEndian(header) & MaxBlockBytes;
            position += BlockHeaderBytes;
            info ??= type == StreamInfoType && length >= StreamInfo.Length
                ? StreamInfo.Parse(ReadExactly(position, StreamInfo.Length))
                : throw Damaged("it does not begin with a STREAMINFO block");
            if (type == CueSheetType)
            {
                cueSheet ??= FlacCueSheet.TryParse(ReadExactly(position, length))
                    ?? throw Damaged("its CUESHEET block is malformed");
            }

            blocks.Add(new FlacBlock(type, position, length));
            position += length;
            if ((header[0] & LastFlag) != 0)
            {
                return new FlacMetadata(info, cueSheet, position, blocks);
            }
        }

        throw Damaged($"it has more than {MaxBlocks} metadata blocks");

        byte[] ReadExactly(long offset, int length)
        {
            byte[] bytes = new byte[length];
            return RandomAccess.Read(file, bytes, offset) == length ? bytes : throw Damaged("it ends within its metadata");
        }

        CddaException Damaged(string cause) => AudioErrors.Damaged(path, cause);
    }

    /// <summary>The bytes that <see cref="Render"/> needs.</summary>
    public static int SizeOf(int seekPoints, int paddingBytes) =>
        Signature.Length + (3 * BlockHeaderBytes) + StreamInfo.Length + (seekPoints * SeekPointBytes) + paddingBytes;

    /// <summary>The start of a file, padded to exactly <paramref name="size"/> bytes.</summary>
    public static ReadOnlySpan<byte> Render(StreamInfo info, IReadOnlyList<SeekPoint> points, int size)
    {
        byte[] bytes = new byte[size + BitWriter.Slack];
        var bits = new BitWriter(bytes);
        bits.Write(BinaryPrimitives.ReadUInt32BigEndian(Signature), 32);
        bits.Write((StreamInfoType << 24) | StreamInfo.Length, 32);
        info.Write(ref bits);
        if (points.Count > 0)
        {
            bits.Write((SeekTableType << 24) | (uint)(points.Count * SeekPointBytes), 32);
        }

        foreach (SeekPoint point in points)
        {
            bits.Write((uint)(point.Sample >> 32), 32);
            bits.Write((uint)point.Sample, 32);
            bits.Write((uint)(point.Offset >> 32), 32);
            bits.Write((uint)point.Offset, 32);
            bits.Write((uint)point.BlockSize, 16);
        }

        bits.Write(((uint)(LastFlag | PaddingType) << 24) | (uint)(size - bits.Written.Length - BlockHeaderBytes), 32);
        return bytes.AsSpan(0, size);
    }
}
