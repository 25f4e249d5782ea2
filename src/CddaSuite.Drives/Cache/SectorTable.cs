using CddaSuite.Disc;

namespace CddaSuite.Drives;

/// <summary>
/// Every sector's state, with what it needs next in an array of its own so that searches are vectorised.
/// Not thread-safe: the cache's lock guards it.
/// </summary>
internal sealed class SectorTable
{
    /// <summary>How far beyond the programme area a drive is ever asked to read.</summary>
    public const int OverreadSectors = 150;

    private readonly Sector[] _sectors;
    private readonly byte[] _needs;
    private readonly int[] _revisions;
    private readonly List<SectorRange> _extents;
    private readonly SampleRuns _proven = new();
    private readonly SampleRuns _final = new();
    private int _dirtyFrom = int.MaxValue;
    private int _dirtyTo = int.MinValue;

    public SectorTable(TableOfContents toc)
    {
        _extents = toc.AudioExtents();
        Bounds = SectorRange.Between(default, _extents[^1].End).Widen(OverreadSectors);
        _sectors = new Sector[Bounds.Count];
        _needs = new byte[Bounds.Count];
        _revisions = new int[Bounds.Count];
    }

    public SectorRange Bounds { get; }

    /// <summary>The runs of audio that the table of contents promises.</summary>
    public IReadOnlyList<SectorRange> Extents => _extents;

    /// <summary>Counts changes of audio.</summary>
    public int Revision { get; private set; }

    /// <summary>Attempts that even a proven sector gets: 2 in secure mode.</summary>
    public int LeastAttempts { get; init; }

    /// <summary>True once the time for recovery is spent.</summary>
    public bool RecoveryIsOver { get; private set; }

    /// <summary>A sector outside <see cref="Bounds"/> reads as unread, and cannot be set.</summary>
    public Sector this[int lba]
    {
        get => (uint)Index(lba) < (uint)_sectors.Length ? _sectors[Index(lba)] : default;
        set
        {
            _sectors[Index(lba)] = value;
            _needs[Index(lba)] = (byte)Classify(value);
            (_dirtyFrom, _dirtyTo) = (Math.Min(_dirtyFrom, lba), Math.Max(_dirtyTo, lba + 1));
        }
    }

    public bool IsInExtent(int lba) => ExtentOf(lba).Count > 0;

    /// <summary>The run of audio that holds a sector; empty if none does.</summary>
    public SectorRange ExtentOf(int lba)
    {
        foreach (SectorRange extent in _extents)
        {
            if (extent.Contains(new SectorAddress(lba)))
            {
                return extent;
            }
        }

        return default;
    }

    public Need NeedOf(int lba) => (uint)Index(lba) < (uint)_needs.Length ? (Need)_needs[Index(lba)] : Need.None;

    /// <summary>The first sector at or after <paramref name="from"/> with a need.</summary>
    public int? Find(Need need, int from = -OverreadSectors) => Find(need, SectorRange.Between(new(from), Bounds.End));

    public int? Find(Need need, SectorRange range) =>
        Slice(_needs, range).IndexOf((byte)need) is >= 0 and int index ? Bounds.Intersect(range).Start.Lba + index : null;

    public int Count(Need need) => _needs.AsSpan().Count((byte)need);

    public bool HasNeeds(SectorRange range) => Slice(_needs, range).ContainsAnyExcept((byte)Need.None);

    /// <summary>Whether each wanted sector has been tried once.</summary>
    public bool IsReadOnce(SectorRange range) => !Slice(_needs, range).ContainsAny((byte)Need.First, (byte)Need.Trim);

    public void NoteAudioChange(int lba) => _revisions[Index(lba)] = ++Revision;

    public bool ChangedSince(int revision, SectorRange range) => Slice(_revisions, range).ContainsAnyExceptInRange(0, revision);

    public void Update(SectorRange range, Func<Sector, Sector> change)
    {
        range = range.Intersect(Bounds);
        for (int lba = range.Start.Lba; lba < range.End.Lba; lba++)
        {
            if (change(this[lba]) is var changed && changed != this[lba])
            {
                this[lba] = changed;
            }
        }
    }

    public void Mark(SectorRange range, SectorMarks marks) =>
        Update(range, sector => sector with { Marks = sector.Marks | marks });

    /// <summary>Locks samples that a checksum covers. A sector on a track boundary takes a proof from each side.</summary>
    public void Prove(long start, long end) => Mark(_proven.Add(start, end), SectorMarks.Proven);

    /// <summary>Locks samples that are handed out. The rest of a sector at either end can still be read and voted on.</summary>
    public void HandOut(long start, long end) => Mark(_final.Add(start, end), SectorMarks.Final);

    public bool IsProven(long start, long end) => _proven.Contains(start, end);

    public bool IsHandedOut(long start, long end) => _final.Contains(start, end);

    /// <summary>Flags the samples of a sector that nothing may change; empty if there are none.</summary>
    public ReadOnlySpan<bool> LockedSamples(int lba, Span<bool> flags)
    {
        flags.Clear();
        return _proven.Flag(new(lba), flags) | _final.Flag(new(lba), flags) ? flags : default;
    }

    /// <summary>Copies a sector's new audio over its old, but for the samples that are locked.</summary>
    public void Replace(int lba, Span<uint> old, ReadOnlySpan<uint> audio)
    {
        ReadOnlySpan<bool> locked = LockedSamples(lba, stackalloc bool[CdAudio.SamplesPerSector]);
        if (locked.IsEmpty)
        {
            audio.CopyTo(old);
        }

        for (int index = 0; index < locked.Length; index++)
        {
            old[index] = locked[index] ? old[index] : audio[index];
        }
    }

    /// <summary>The runs within a range whose sectors pass a test.</summary>
    public List<SectorRange> Where(SectorRange range, Func<Sector, bool> test)
    {
        List<SectorRange> runs = [];
        range = range.Intersect(Bounds);
        for (int lba = range.Start.Lba; lba < range.End.Lba; lba++)
        {
            int start = lba;
            while (lba < range.End.Lba && test(_sectors[Index(lba)]))
            {
                lba++;
            }

            if (lba > start)
            {
                runs.Add(new SectorRange(new SectorAddress(start), lba - start));
            }
        }

        return runs;
    }

    /// <summary>The runs that no read has to be waited for, given that the whole disc is wanted.</summary>
    public List<SectorRange> ReadRuns()
    {
        List<SectorRange> runs = [];
        for (int at = 0; _needs.AsSpan(at).IndexOfAnyExcept((byte)Need.First) is >= 0 and int skipped;)
        {
            at += skipped;
            int count = _needs.AsSpan(at).IndexOf((byte)Need.First) is >= 0 and int found ? found : _needs.Length - at;
            runs.Add(new SectorRange(Bounds.Start + at, count));
            at += count;
        }

        return runs;
    }

    public void EndRecovery()
    {
        RecoveryIsOver = true;
        for (int index = 0; index < _sectors.Length; index++)
        {
            _needs[index] = (byte)Classify(_sectors[index]);
        }
    }

    /// <summary>The span of sectors set since the last call.</summary>
    public SectorRange TakeDirty()
    {
        SectorRange dirty = _dirtyFrom < _dirtyTo ? SectorRange.Between(new(_dirtyFrom), new(_dirtyTo)) : default;
        (_dirtyFrom, _dirtyTo) = (int.MaxValue, int.MinValue);
        return dirty;
    }

    private static int Index(int lba) => lba + OverreadSectors;

    private ReadOnlySpan<T> Slice<T>(T[] values, SectorRange range) =>
        Bounds.Intersect(range) is { Count: > 0 } inside ? values.AsSpan(Index(inside.Start.Lba), inside.Count) : default;

    private Need Classify(Sector sector) => sector switch
    {
        { Goal: 0 } or { State: SectorState.Padding } => Need.None,
        _ when sector.Has(SectorMarks.Final | SectorMarks.Abandoned) => Need.None,
        _ when sector.Has(SectorMarks.Proven) => sector.Reads + sector.Failures < LeastAttempts ? Need.Confirm : Need.None,
        { State: SectorState.Unread } => Need.First,
        { State: SectorState.Skipped } => RecoveryIsOver ? Need.None : Need.Trim,
        { State: not SectorState.Read } => RecoveryIsOver ? Need.None : Need.Retry,
        _ when sector.Reads < sector.Scrutiny && !RecoveryIsOver => Need.Retry,
        _ => sector.Reads + sector.Failures < sector.Goal ? Need.Confirm : Need.None,
    };
}
