using System.Buffers.Binary;
using System.IO.Compression;
using CddaSuite.Drives;
using CddaSuite.Ripping;

namespace CddaSuite.Fuzz;

/// <summary>What an interrupted rip or station finds on disk.</summary>
internal static class JournalTargets
{
    /// <summary>The manifest, a zero, then records for the sectors from LBA 0. Every second one is sealed anew.</summary>
    public static bool Sectors(byte[] input)
    {
        using var folder = new TemporaryFolder();
        var table = new SectorTable(Discs.Sample);
        byte[] manifest = [.. input.TakeWhile(value => value != 0)];
        int epoch = JournalManifest.Parse(manifest, folder.Path)?.Epoch ?? 0;
        byte[][] records = [.. input.Skip(manifest.Length + 1).Chunk(JournalRecord.Size)];
        for (int lba = 0; lba < records.Length && records[lba] is { Length: JournalRecord.Size } record; lba += 2)
        {
            var sector = new Sector { State = (SectorState)record[0], Marks = (SectorMarks)record[1], Reads = record[2] };
            (sector.Scrutiny, sector.Tick) = (record[3], BinaryPrimitives.ReadInt32LittleEndian(record.AsSpan(4)));
            sector.Crc = BinaryPrimitives.ReadUInt32LittleEndian(record.AsSpan(8));
            JournalRecord.Write(records[lba], sector, lba, epoch);
        }

        File.WriteAllBytes(folder["journal.json"], manifest);
        File.WriteAllBytes(
            folder[Journal.RecordsName],
            [.. new byte[-table.Bounds.Start.Lba * JournalRecord.Size], .. records.SelectMany(record => record)]);
        using var journal = new Journal(folder.Path);
        journal.Load(table);

        // The spool is empty, so only a record of silence may be believed, and proof is never taken on a journal's word.
        uint silence = Spool.Checksum(new uint[CdAudio.SamplesPerSector]);
        Assert.Empty(table.Where(table.Bounds, sector => sector.IsLocked || (sector.HasAudio && sector.Crc != silence)));
        return table.ReadRuns().Count > 0;
    }

    /// <summary>The input is tried as it is, and as what the file holds once it is inflated.</summary>
    public static bool Subchannel(byte[] input)
    {
        var collector = new SubchannelCollector(Discs.Sample);
        using var saved = new MemoryStream();
        saved.WriteByte(collector.Save()[0]);
        using (var deflated = new ZLibStream(saved, CompressionLevel.NoCompression, leaveOpen: true))
        {
            deflated.Write(input);
        }

        return (collector.Load(input) || collector.Load(saved.ToArray())) && DriveTargets.Use(collector);
    }

    /// <summary>A journal is a licence to replace files, so it must never reach the one outside the output folder.</summary>
    public static bool Output(byte[] input)
    {
        using var folder = new TemporaryFolder();
        string root = Directory.CreateDirectory(folder["out"]).FullName;
        File.WriteAllText(folder["a"], "audio");
        File.WriteAllText(Path.Combine(root, "a"), "audio");
        File.WriteAllBytes(folder["journal"], input);
        IEnumerable<string> intact = new OutputJournal(folder["journal"], root).Intact.Keys;
        Assert.All(intact, path => Assert.Equal(Path.Combine(root, "a"), path));
        return intact.Any();
    }

    public static bool Station(byte[] input)
    {
        using var folder = new TemporaryFolder();
        new StationJournal(folder.Path, ["drive"]).Begin("id");
        File.WriteAllBytes(folder[folder.Files().Single()], input);
        var journal = new StationJournal(folder.Path, ["drive"]);
        foreach (DiscOutcome outcome in journal.Attention.Take(1))
        {
            journal.Record(journal.FindLeftBehind(outcome) ?? outcome, hasLoader: true, runsCommand: true);
        }

        return journal.Counts.Count > 0;
    }
}
