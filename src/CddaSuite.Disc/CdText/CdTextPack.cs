using System.Buffers.Binary;

namespace CddaSuite.Disc;

/// <summary>Twelve bytes of CD-Text and where they belong (MMC-3, annex J).</summary>
/// <param name="Type">0x80 to 0x8F.</param>
/// <param name="Owner">The track that the first byte describes; 0 is the album.</param>
/// <param name="Sequence">The pack's place in its block.</param>
/// <param name="Flags">Bit 7 double-byte, bits 6-4 the block, bits 3-0 the characters of this text in earlier packs.</param>
/// <param name="Payload">The twelve bytes.</param>
internal sealed record CdTextPack(byte Type, byte Owner, byte Sequence, byte Flags, byte[] Payload)
{
    public const int Size = 18;
    public const int PayloadSize = 12;
    public const int MaxBlocks = 8;
    public const int MaxPacksPerBlock = 256;
    public const byte SizeRecord = 0x8F;

    /// <summary>What a drive's 16-bit length can announce; the rest of a longer dump is ignored.</summary>
    public const int MaxBytes = 65_536;

    private const int HeaderSize = 4;

    public int Block => (Flags >> 4) & 7;

    public bool IsDoubleByte => Flags >= 0x80;

    public bool ContinuesText => (Flags & 0x0F) != 0;

    /// <summary>The sound packs, once each: the lead-in repeats them, and some drives pass the repeats on.</summary>
    public static List<CdTextPack> ReadAll(ReadOnlySpan<byte> bytes)
    {
        // A header's reserved bytes are zero, and so its first pack's type comes fifth.
        bool hasHeader = bytes is [_, _, 0, 0, >= 0x80 and <= SizeRecord, ..] && bytes.Length >= Size && !HasCrc(bytes[..Size]);
        bytes = bytes[(hasHeader ? HeaderSize : 0)..Math.Min(bytes.Length, MaxBytes)];
        List<CdTextPack> packs = [];
        HashSet<UInt128> seen = [];
        for (; bytes.Length >= Size; bytes = bytes[Size..])
        {
            // Some drives check the CRC themselves and leave zeros in its place.
            bool isSound = HasCrc(bytes[..Size]) || bytes[16..Size] is [0, 0];
            if (isSound && bytes[0] is >= 0x80 and <= SizeRecord && seen.Add(BinaryPrimitives.ReadUInt128BigEndian(bytes)))
            {
                packs.Add(new CdTextPack(bytes[0], (byte)(bytes[1] & 0x7F), bytes[2], bytes[3], bytes[4..16].ToArray()));
            }
        }

        return packs;
    }

    public byte[] ToBytes()
    {
        byte[] bytes = [Type, Owner, Sequence, Flags, .. Payload, 0, 0];
        BinaryPrimitives.WriteUInt16BigEndian(bytes.AsSpan(16), SubcodeCrc.Compute(bytes.AsSpan(0, 16)));
        return bytes;
    }

    private static bool HasCrc(ReadOnlySpan<byte> pack) =>
        SubcodeCrc.Compute(pack[..16]) == BinaryPrimitives.ReadUInt16BigEndian(pack[16..]);
}
