using System.Buffers.Binary;
using System.IO.Hashing;

namespace CddaSuite.Drives;

/// <summary>
/// One sector in the journal, little-endian: state, marks, reads, scrutiny, tick (4), the audio's CRC (4), and a CRC (4)
/// of these, the address and the journal's epoch. Each record vouches for itself and for its audio, so nothing has to be
/// synced, and a crash at any moment costs only the sectors being written.
/// </summary>
internal static class JournalRecord
{
    public const int Size = 16;

    private const int SealAt = 12;

    public static void Write(Span<byte> record, Sector sector, int lba, int epoch)
    {
        (record[0], record[1], record[2], record[3]) = ((byte)sector.State, (byte)sector.Marks, sector.Reads, sector.Scrutiny);
        BinaryPrimitives.WriteInt32LittleEndian(record[4..], sector.Tick);
        BinaryPrimitives.WriteUInt32LittleEndian(record[8..], sector.Crc);
        BinaryPrimitives.WriteUInt32LittleEndian(record[SealAt..], Seal(record, lba, epoch));
    }

    /// <summary>A record that is damaged, misplaced or from another epoch reads as an unread sector.</summary>
    public static Sector Read(ReadOnlySpan<byte> record, int lba, int epoch)
    {
        int tick = BinaryPrimitives.ReadInt32LittleEndian(record[4..]);
        bool valid = BinaryPrimitives.ReadUInt32LittleEndian(record[SealAt..]) == Seal(record, lba, epoch)
            && Enum.IsDefined((SectorState)record[0]) && tick >= 0;
        return !valid ? default : new Sector
        {
            State = (SectorState)record[0],
            Marks = (SectorMarks)record[1],
            Reads = record[2],
            Scrutiny = record[3],
            Tick = tick,
            Crc = BinaryPrimitives.ReadUInt32LittleEndian(record[8..]),
        };
    }

    private static uint Seal(ReadOnlySpan<byte> record, int lba, int epoch)
    {
        Span<byte> sealedBytes = stackalloc byte[SealAt + 8];
        record[..SealAt].CopyTo(sealedBytes);
        BinaryPrimitives.WriteInt32LittleEndian(sealedBytes[SealAt..], lba);
        BinaryPrimitives.WriteInt32LittleEndian(sealedBytes[(SealAt + 4)..], epoch);
        return Crc32.HashToUInt32(sealedBytes);
    }
}
