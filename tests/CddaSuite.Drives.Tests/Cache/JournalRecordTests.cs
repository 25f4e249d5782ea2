namespace CddaSuite.Drives.Tests;

public class JournalRecordTests
{
    private static readonly Sector Saved = new()
    {
        State = SectorState.Disputed,
        Marks = SectorMarks.Troubled,
        Reads = 3,
        Scrutiny = 24,
        Tick = 0x01020304,
        Crc = 0xAABBCCDD,
    };

    // Format 1 is promised to later releases. The seal is zlib's crc32 of the 12 bytes, LBA -2 and epoch 7.
    private static readonly byte[] Record = Convert.FromHexString("0201031804030201DDCCBBAA" + "B6B71655");

    [Fact]
    public void Format_1_is_written_and_read_as_documented()
    {
        byte[] written = new byte[JournalRecord.Size];

        JournalRecord.Write(
            written, Saved with { Goal = 2, Marks = SectorMarks.Troubled | SectorMarks.Proven }, lba: -2, epoch: 7);

        Assert.Equal(Record, written);
        Assert.Equal(Saved, JournalRecord.Read(Record, lba: -2, epoch: 7));
    }

    [Fact]
    public void A_record_with_any_bit_changed_or_out_of_its_place_is_an_unread_sector()
    {
        Assert.All(Enumerable.Range(0, JournalRecord.Size * 8), bit =>
        {
            byte[] damaged = [.. Record];
            damaged[bit / 8] ^= (byte)(1 << (bit % 8));
            Assert.Equal(default, JournalRecord.Read(damaged, lba: -2, epoch: 7));
        });
        Assert.Equal(default, JournalRecord.Read(Record, lba: -1, epoch: 7));
        Assert.Equal(default, JournalRecord.Read(Record, lba: -2, epoch: 8));
    }
}
