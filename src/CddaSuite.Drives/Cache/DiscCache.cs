using System.Runtime.ExceptionServices;
using CddaSuite.Disc;
using CddaSuite.Pipeline;

namespace CddaSuite.Drives;

/// <summary>
/// A disc on its way into a spool. Consumers say which sectors they want and how surely, and read the spool; only the
/// drive's thread reads the disc. All addresses are the drive's own, so the read offset can be settled afterwards.
/// </summary>
internal sealed partial class DiscCache : IDisposable
{
    /// <summary>How far ahead of a track that follows data its pregap can be counted on to be audio.</summary>
    private const int AudioPregapSectors = 150;

    private readonly Lock _gate = new();
    private readonly SectorTable _table;
    private readonly Journal? _journal;
    private readonly Spool _spool;
    private readonly DriveCacheModel _driveCache;
    private readonly ReadPlanner _planner;
    private readonly SectorReader _reader;
    private readonly SubchannelCollector _subchannel;
    private readonly ListenerSchedule _listeners = new();
    private readonly DriveSource _source;
    private readonly DriveThread _thread;
    private readonly CdDrive _drive;
    private readonly DriveFacts _facts;
    private readonly RecoveryBudget _budget;
    private TaskCompletionSource _changed = NewSignal();
    private ExceptionDispatchInfo? _failure;
    private bool _discardJournal;

    /// <summary>Runs on the drive's thread, since taking over a journal means reading the disc.</summary>
    public DiscCache(DriveSource source, DriveThread thread, CdDrive drive, DriveFacts facts, CacheOptions options)
    {
        (_source, _thread, _drive, _facts, _budget) = (source, thread, drive, facts, options.Budget);
        TableOfContents toc = source.Toc;
        _table = new SectorTable(toc) { LeastAttempts = options.LeastAttempts };
        _subchannel = new SubchannelCollector(toc);
        _journal = options.IsResumable ? JournalStore.Open(source.SpoolFolder, toc) : null;
        _spool = _journal?.Spool ?? Spool.Temporary(source.SpoolFolder);
        try
        {
            if (_journal is not null && Resumption.Resume(_journal, toc, _table, drive))
            {
                _subchannel.Load(_journal.LoadSubchannel());
                SectorsResumed = _table.Where(_table.Bounds, sector => sector.HasAudio).Sum(run => run.Count);
            }
        }
        catch
        {
            _journal?.Dispose();
            throw;
        }

        int cacheSectors =
            DriveCacheModel.SizeFor(facts.CacheSectors, drive.Capabilities.BufferBytes, _table.Extents.Sum(run => run.Count));
        _driveCache = new DriveCacheModel(_table, cacheSectors);
        _planner = new ReadPlanner(_table, _driveCache);
        _reader = new SectorReader(drive, toc, _table, _spool, _driveCache, _budget, Warn);
        _progress = new CacheProgress(_table, SectorsResumed);
    }

    public int SectorsResumed { get; }

    public int DriveCacheSectors => _driveCache.SectorCount;

    public bool IsAligning => _reader.IsAligning;

    /// <summary>Completes when something has been read, or the reader has gone idle or failed. Take it before looking.</summary>
    public Task Changed => Volatile.Read(ref _changed).Task;

    /// <summary>Looks at the table and the plan as they are at one moment.</summary>
    public T Inspect<T>(Func<SectorTable, ReadPlanner, T> look)
    {
        lock (_gate)
        {
            return look(_table, _planner);
        }
    }

    /// <summary>Changes the table or the plan in one step, and has the reader look at them again.</summary>
    public void Steer(Action<SectorTable, ReadPlanner> change)
    {
        lock (_gate)
        {
            change(_table, _planner);
            _isIdle = false;
        }

        _thread.Wake();
    }

    /// <summary>Asks for at least <paramref name="reads"/> agreeing reads of the disc's audio within a range.</summary>
    public void Want(SectorRange range, int reads) => Steer((table, _) =>
    {
        foreach (SectorRange extent in table.Extents)
        {
            table.Update(range.Intersect(extent), sector => sector with { Goal = Math.Max(sector.Goal, (byte)reads) });
        }
    });

    /// <summary>
    /// As <see cref="Want"/>, and also for the sectors just outside the audio that the drive may be able to reach.
    /// </summary>
    public void WantWithEdges(SectorRange range, int reads) => Steer((table, _) =>
    {
        Want(range, reads);
        foreach (SectorRange extent in table.Extents)
        {
            int before = extent.Start.Lba > 0 ? Math.Min(extent.Start.Lba, AudioPregapSectors)
                : _source.Overread && _facts.ReadsLeadIn != false ? SectorTable.OverreadSectors : 0;
            int after = _source.Overread && _facts.ReadsLeadOut != false ? SectorTable.OverreadSectors : 0;
            SectorRange[] edges = [new(extent.Start - before, before), new(extent.End, after)];
            Array.ForEach(
                edges,
                edge => table.Update(range.Intersect(edge), sector => sector with { Goal = Math.Max(sector.Goal, (byte)reads) }));
        }
    });

    /// <summary>The best audio so far, silence where there is none.</summary>
    public void Read(long firstSample, Span<uint> samples) => _spool.Read(firstSample, samples);

    /// <summary>Replaces samples of one sector with what parity says they are. Call it within <see cref="Steer"/>.</summary>
    public void Patch(SectorAddress address, IEnumerable<(long Sample, uint Value)> corrections)
    {
        Span<uint> audio = stackalloc uint[CdAudio.SamplesPerSector];
        _spool.Read(address.FirstSample, audio);
        foreach ((long sample, uint value) in corrections)
        {
            audio[(int)(sample - address.FirstSample)] = value;
        }

        _spool.Write(address, audio);
        _table[address.Lba] = _table[address.Lba] with { Crc = Spool.Checksum(audio) };
        _table.Mark(new SectorRange(address, 1), SectorMarks.Repaired);
        _table.NoteAudioChange(address.Lba);
    }

    /// <summary>A table of contents with what the subchannel has shown so far.</summary>
    public TableOfContents WithSubchannel(TableOfContents toc) => Inspect((_, _) => _subchannel.ApplyTo(toc));

    public List<string> SubchannelDiscrepancies() => Inspect((_, _) => _subchannel.Discrepancies().ToList());

    public void ThrowIfFailed() => _failure?.Throw();

    /// <summary>Has the journal removed when the cache is closed.</summary>
    public void DiscardJournal() => _discardJournal = true;

    public void Dispose()
    {
        lock (_gate)
        {
            if (_failure is null)
            {
                Fail(new CddaException(ErrorCodes.NoDisc, "The disc has been closed. Open it again."));
            }

            _spool.Dispose();
            _journal?.Dispose();
        }

        if (_discardJournal && _journal is not null)
        {
            JournalStore.Remove(_journal.Folder);
        }
    }

    private static TaskCompletionSource NewSignal() => new(TaskCreationOptions.RunContinuationsAsynchronously);

    private void Announce() => Interlocked.Exchange(ref _changed, NewSignal()).SetResult();

    private void Warn(string text) => _source.Post(new WarningMessage(text));
}
