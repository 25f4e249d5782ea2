using System.Text.Json;
using CddaSuite.Disc;
using CddaSuite.Storage;
using Microsoft.Win32.SafeHandles;

namespace CddaSuite.Drives;

/// <summary>One disc's folder of saved work: the spool, a record for each sector, and what the subchannel has shown.</summary>
internal sealed class Journal : IDisposable
{
    public const string RecordsName = "sectors.bin";

    private const int RecordsPerWrite = 1024;
    private const int MaxSubchannelBytes = 16 << 20;

    private readonly SafeFileHandle _records;
    private int _epoch;

    /// <summary>Opens or makes the folder, and holds it against other processes.</summary>
    public Journal(string folder)
    {
        Folder = Directory.CreateDirectory(folder).FullName;
        _records =
            File.OpenHandle(Path.Combine(folder, RecordsName), FileMode.OpenOrCreate, FileAccess.ReadWrite, FileShare.None);
        try
        {
            JournalManifest? manifest = JournalManifest.Parse(ReadSmallFile(ManifestPath, JournalManifest.MaxBytes), folder);
            (Drive, _epoch) = (manifest?.Drive, manifest?.Epoch ?? 0);
            Spool = new Spool(Path.Combine(folder, "audio.pcm"));
        }
        catch
        {
            _records.Dispose();
            throw;
        }
    }

    public string Folder { get; }

    public Spool Spool { get; }

    /// <summary>The drive that did the saved work; null if there is none.</summary>
    public string? Drive { get; private set; }

    private string ManifestPath => Path.Combine(Folder, "journal.json");

    private string SubchannelPath => Path.Combine(Folder, "subchannel.bin");

    /// <summary>Fills an empty table with the saved sectors whose audio is intact.</summary>
    public void Load(SectorTable table)
    {
        byte[] records = new byte[table.Bounds.Count * JournalRecord.Size];
        RandomAccess.Read(_records, records, 0);
        uint[] audio = new uint[CdAudio.SamplesPerSector];
        for (int index = 0; index < table.Bounds.Count; index++)
        {
            SectorAddress address = table.Bounds.Start + index;
            Sector saved = JournalRecord.Read(records.AsSpan(index * JournalRecord.Size), address.Lba, _epoch);
            if (saved.State != SectorState.Unread)
            {
                Spool.Read(address.FirstSample, audio);
                table[address.Lba] = Resumed(saved, intact: Spool.Checksum(audio) == saved.Crc);
            }
        }
    }

    /// <summary>Voids the records, runs <paramref name="rewrite"/>, and then saves the table as the work of a drive.</summary>
    public void Restart(string drive, SectorTable table, Action rewrite)
    {
        Guarded(() => RandomAccess.SetLength(_records, 0));
        (Drive, _epoch) = (drive, Random.Shared.Next());
        var manifest = new JournalManifest(JournalManifest.CurrentVersion, drive, _epoch);
        PendingFile.WriteAllBytes(
            ManifestPath, JsonSerializer.SerializeToUtf8Bytes(manifest, DrivesJson.Default.JournalManifest), overwrite: true);
        rewrite();
        Save(table);
    }

    /// <summary>Writes the records that have changed.</summary>
    public void Save(SectorTable table) => Guarded(() =>
    {
        SectorRange dirty = table.TakeDirty();
        Span<byte> records = stackalloc byte[Math.Min(dirty.Count, RecordsPerWrite) * JournalRecord.Size];
        for (int start = dirty.Start.Lba; start < dirty.End.Lba; start += RecordsPerWrite)
        {
            int count = Math.Min(RecordsPerWrite, dirty.End.Lba - start);
            for (int index = 0; index < count; index++)
            {
                JournalRecord.Write(records[(index * JournalRecord.Size)..], table[start + index], start + index, _epoch);
            }

            RandomAccess.Write(
                _records, records[..(count * JournalRecord.Size)], (long)(start - table.Bounds.Start.Lba) * JournalRecord.Size);
        }
    });

    public byte[] LoadSubchannel() => ReadSmallFile(SubchannelPath, MaxSubchannelBytes);

    // Not a PendingFile: its flush to disk would stall the drive behind the whole spool's writes.
    public void SaveSubchannel(byte[] findings) => Guarded(() =>
    {
        File.WriteAllBytes(SubchannelPath + ".new", findings);
        File.Move(SubchannelPath + ".new", SubchannelPath, overwrite: true);
    });

    public void Dispose()
    {
        Spool.Dispose();
        _records.Dispose();
    }

    /// <summary>
    /// Votes are not saved, since cleaning the disc may have made them moot. The doubt is: a disputed sector must come
    /// through the strictest scrutiny anew, so that a resumed rip cannot settle on two lucky reads.
    /// </summary>
    private static Sector Resumed(Sector saved, bool intact) => saved switch
    {
        { State: SectorState.Disputed } when !saved.Has(SectorMarks.Adrift) =>
            saved.WithoutVotes() with { State = intact ? SectorState.Disputed : SectorState.Unread },
        { State: SectorState.Read or SectorState.Unreadable }
            when intact && !saved.Has(SectorMarks.Repaired | SectorMarks.Adrift) => saved,
        _ => new Sector { Scrutiny = saved.Scrutiny, Tick = saved.Tick, Marks = saved.Marks & SectorMarks.History },
    };

    private static byte[] ReadSmallFile(string path, int maxBytes) =>
        File.Exists(path) ? InputFile.ReadFound(path, maxBytes) ?? [] : [];

    private void Guarded(Action write)
    {
        try
        {
            write();
        }
        catch (Exception error) when (FileErrors.IsFileError(error))
        {
            throw FileErrors.Writing(Folder, error);
        }
    }
}
