using CddaSuite.Drives;

namespace CddaSuite.Fuzz;

internal static class DriveTargets
{
    public static bool Replies(byte[] input)
    {
        Assert.NotEmpty(Sense.Parse(input).ToString());
        using var drive = new CdDrive(new ScriptedTransport(input), "scripted", new DriveOptions());
        Assert.True(drive.Capabilities.MaxSpeed is null or > 0);
        TableOfContents toc = drive.ReadCdText(drive.ReadToc());
        return Discs.Use(toc with { Mcn = drive.ReadCode(track: null) });
    }

    /// <summary>A CRC of zero passes, as it does from drives that check it themselves.</summary>
    public static bool Text(byte[] input) =>
        CdText.Parse(input) is var text && Discs.Use(text.ApplyTo(Discs.Sample)) && text.Blocks.Count > 0;

    /// <summary>Each record is a sector's address (2 bytes), whether to give its frame a sound CRC (1), and the frame.</summary>
    public static bool Subchannel(byte[] input)
    {
        const int RecordSize = 3 + QFrame.Size;
        var collector = new SubchannelCollector(Discs.Sample);
        var batch = new SectorBatch();
        batch.Reset(1, hasQ: true);
        foreach (byte[] record in input.Chunk(RecordSize).Where(record => record.Length == RecordSize))
        {
            record.AsSpan(3).CopyTo(batch.Q(0));
            if (record[2] % 2 == 1)
            {
                SubcodeCrc.Append(batch.Q(0));
            }

            collector.Add(new SectorRange(new((short)((record[0] << 8) | record[1])), 1), batch);
        }

        Assert.True(new SubchannelCollector(Discs.Sample).Load(collector.Save()));
        return Use(collector);
    }

    public static bool Use(SubchannelCollector collector)
    {
        Assert.All(collector.Discrepancies(), Assert.NotEmpty);
        return Discs.Use(collector.ApplyTo(Discs.Sample)) && collector.Tracks.Any(track => track.HasPositions);
    }

    /// <summary>
    /// A drive made of records: an opcode, READ TOC's format or else zero, a length (2 bytes) and the reply. It refuses
    /// any command that has no record.
    /// </summary>
    private sealed class ScriptedTransport(byte[] script) : IScsiTransport
    {
        public int MaxTransferBytes => 1 << 16;

        public ScsiResult Execute(ReadOnlySpan<byte> cdb, Span<byte> data, TimeSpan timeout)
        {
            int wanted = (Opcode)cdb[0] == Opcode.ReadToc ? cdb[2] : 0;
            for (Span<byte> rest = script; rest is [byte opcode, byte format, byte high, byte low, .. var after];)
            {
                int length = Math.Min((high << 8) | low, after.Length), sent = Math.Min(length, data.Length);
                if (opcode == cdb[0] && format == wanted)
                {
                    after[..sent].CopyTo(data);
                    return ScsiResult.Good(sent);
                }

                rest = after[length..];
            }

            return ScsiResult.Check(Sense.InvalidOpcode);
        }

        public void Dispose()
        {
        }
    }
}
