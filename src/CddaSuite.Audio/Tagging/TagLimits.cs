using System.Buffers.Binary;

namespace CddaSuite.Audio;

/// <summary>TagLibSharp believes every size and count that a file states, so they are checked before it sees them.</summary>
internal static class TagLimits
{
    public const int MaxBytes = 64 << 20;
    public const int MaxComments = 10_000;

    /// <summary>Room for an Ogg file's first packet and the vendor text of its second.</summary>
    private const int OggHeadBytes = 4096;

    public static void CheckSize(long bytes, string path)
    {
        if (bytes > MaxBytes)
        {
            throw AudioErrors.Damaged(path, $"its tags take more than {MaxBytes >> 20} MiB");
        }
    }

    public static void CheckFlac(FileStream file, long start, string path)
    {
        IReadOnlyList<FlacBlock> blocks = FlacMetadata.Read(file.SafeFileHandle, start, path).Blocks;
        CheckSize(blocks.Where(block => block.HoldsComments || block.HoldsPicture).Sum(block => (long)block.Length), path);
        CheckCount(blocks.Where(block => block.HoldsComments).Sum(block => CountComments(file, block.Start)), path);
    }

    public static void CheckOgg(FileStream file, string path)
    {
        Span<byte> head = stackalloc byte[OggHeadBytes];
        head = head[..RandomAccess.Read(file.SafeFileHandle, head, 0)];
        ReadOnlySpan<byte> mark = head.IndexOf("OpusHead"u8) >= 0 ? "OpusTags"u8 : "\u0003vorbis"u8;
        CheckCount(head.IndexOf(mark) is >= 0 and int at ? CountComments(file, at + mark.Length) : 0, path);
    }

    private static void CheckCount(long comments, string path)
    {
        if (comments > MaxComments)
        {
            throw AudioErrors.Damaged(path, $"it claims to have more than {MaxComments} tags");
        }
    }

    // RFC 9639, section 8.6: the vendor text's length, the text, then the number of fields.
    private static long CountComments(FileStream file, long start) => ReadLength(file, start + 4 + ReadLength(file, start));

    private static uint ReadLength(FileStream file, long position)
    {
        Span<byte> bytes = [0, 0, 0, 0];
        RandomAccess.Read(file.SafeFileHandle, bytes, position);
        return BinaryPrimitives.ReadUInt32LittleEndian(bytes);
    }
}
