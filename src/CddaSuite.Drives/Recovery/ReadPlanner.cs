using CddaSuite.Disc;

namespace CddaSuite.Drives;

/// <summary>Sectors to read in one command, and why.</summary>
/// <param name="Range">The sectors.</param>
/// <param name="Purpose"><see cref="Need.None"/> for a read whose only use is to flush the drive's cache.</param>
internal readonly record struct ReadOrder(SectorRange Range, Need Purpose);

/// <summary>
/// Chooses the next read. Trouble spots are re-read together in rounds, one sweep each, and whatever else must be read
/// anyway serves as the cache flush between rounds. Only when there is nothing else are sectors read just to flush.
/// </summary>
internal sealed class ReadPlanner(SectorTable table, DriveCacheModel driveCache)
{
    /// <summary>A gap in a sweep that is cheaper to read through than to seek over.</summary>
    private const int BridgeSectors = 75;

    /// <summary>Failures in a row inside an unreadable stretch after which the rest of it is left alone.</summary>
    private const int MaxFruitlessScrapes = 32;

    private int? _sweepAt;
    private int? _missesAtRoundEnd;
    private int _fruitlessScrapes;
    private int? _scraped;
    private int _flushUntilMisses;

    /// <summary>The sector after the last one read.</summary>
    public int Head { get; private set; } = table.Bounds.Start.Lba;

    /// <summary>Rounds of re-reads begun.</summary>
    public int Rounds { get; private set; }

    /// <summary>No round is begun once there have been this many.</summary>
    public int RoundLimit { get; set; }

    /// <summary>Whether rounds wait until everything has been read once.</summary>
    public bool FirstReadsFirst { get; set; }

    /// <summary>Whether each read must be placed by the one before, so that the first pass goes strictly in order.</summary>
    public bool IsAligning { get; set; }

    /// <summary>Sectors to read ahead of all others, so that the main pass is a second, independent read of them.</summary>
    public SectorRange Early { get; set; }

    /// <summary>True if the disc has proved too short to push anything out of the drive's cache.</summary>
    public bool CannotFlush { get; private set; }

    public ReadOrder FirstRead(int lba, int maxCount) => Run(lba, maxCount, Need.First, next => table.NeedOf(next) == Need.First);

    public ReadOrder? Next(int maxCount) => RequiredFlush(maxCount)
        ?? Sweep(maxCount)
        ?? Trim(scrape: false)
        ?? (_missesAtRoundEnd is null || driveCache.Misses - _missesAtRoundEnd >= driveCache.SectorCount ? BeginRound(
            maxCount) : null)
        ?? NextFirstRead(maxCount)
        ?? Trim(scrape: true)
        ?? Confirm(maxCount)
        ?? BeginRound(maxCount)
        ?? Flush(maxCount);

    /// <summary>Notes where a read ended. After a failure that is its start, unless it was of one sector.</summary>
    public void MoveTo(int lba, Need purpose)
    {
        Head = lba;
        _sweepAt = _sweepAt is null || purpose == Need.None ? _sweepAt : lba;
    }

    /// <summary>
    /// Has the drive's cache flushed before anything else is read. A drive that slips would otherwise answer the next read
    /// with an overlap from its cache and, after a seek, new audio that the overlap says nothing about.
    /// </summary>
    public void RequireFlush()
    {
        _flushUntilMisses = driveCache.Misses + driveCache.SectorCount;
        Head = table.Bounds.Start.Lba + ((Head - table.Bounds.Start.Lba + (table.Bounds.Count / 2)) % table.Bounds.Count);
    }

    private ReadOrder? RequiredFlush(int maxCount)
    {
        ReadOrder? order = driveCache.Misses < _flushUntilMisses ? Filler(maxCount) : null;
        _flushUntilMisses = order is null ? 0 : _flushUntilMisses;
        return order;
    }

    private ReadOrder? NextFirstRead(int maxCount)
    {
        if (table.Find(Need.First, Early) is { } early)
        {
            return FirstRead(early, maxCount);
        }

        int? next = !IsAligning && table.NeedOf(Head) == Need.First ? Head : table.Find(Need.First);
        return next is { } lba ? FirstRead(lba, maxCount) : null;
    }

    private ReadOrder? BeginRound(int maxCount)
    {
        // If the first trouble spot is cold, reading it and what follows cools the rest in time. Coming back from a round, a
        // drive that slips could not find its place in silence.
        if (Rounds >= RoundLimit || table.Find(Need.Retry) is not { } first || !IsCold(first)
            || ((FirstReadsFirst || IsAligning) && !table.IsReadOnce(table.Bounds)))
        {
            return null;
        }

        Rounds++;
        _sweepAt = first;
        return Sweep(maxCount);
    }

    private ReadOrder? Sweep(int maxCount)
    {
        if (_sweepAt is not { } at)
        {
            return null;
        }

        if (FindCold(Need.Retry, at) is not { } next)
        {
            (_sweepAt, _missesAtRoundEnd) = (null, driveCache.Misses);
            return null;
        }

        int start = next - at <= BridgeSectors && Enumerable.Range(at, next - at).All(CanPassThrough) ? at : next;
        return Run(start, maxCount, Need.Retry, lba =>
            CanPassThrough(lba) && table.Find(Need.Retry, new SectorRange(new(lba), BridgeSectors)) is not null);
    }

    private ReadOrder? Confirm(int maxCount) => (FindCold(Need.Confirm, Head) is { } ahead && ahead - Head <= BridgeSectors
            ? ahead
            : FindCold(Need.Confirm, table.Bounds.Start.Lba)) is { } start
        ? Run(start, maxCount, Need.Confirm, lba => table.NeedOf(lba) == Need.Confirm && IsCold(lba))
        : null;

    /// <summary>
    /// Goes back to stretches that a run of failures made the first pass jump: forwards from a readable edge, by halving
    /// towards one, and last of all (<paramref name="scrape"/>) in the middle of what has failures on both sides.
    /// </summary>
    private ReadOrder? Trim(bool scrape)
    {
        SectorRange widest = default;
        for (int? found = table.Find(Need.Trim); found is { } start;)
        {
            int end = start + 1;
            while (table.NeedOf(end) == Need.Trim)
            {
                end++;
            }

            if (table[start - 1].HasAudio || table[end].HasAudio)
            {
                return new ReadOrder(
                    new SectorRange(new(table[start - 1].HasAudio ? start : start + ((end - start) / 2)), 1), Need.Trim);
            }

            widest = end - start > widest.Count ? new SectorRange(new(start), end - start) : widest;
            found = table.Find(Need.Trim, end);
        }

        if (!scrape || widest.Count == 0)
        {
            return null;
        }

        _fruitlessScrapes = _scraped is { } last && !table[last].HasAudio ? _fruitlessScrapes + 1 : 0;
        if (_fruitlessScrapes >= MaxFruitlessScrapes)
        {
            table.Where(table.Bounds, sector => sector.State == SectorState.Skipped)
                .ForEach(run => table.Mark(run, SectorMarks.Abandoned));
            return null;
        }

        _scraped = widest.Start.Lba + (widest.Count / 2);
        return new ReadOrder(new SectorRange(new(_scraped.Value), 1), Need.Trim);
    }

    private ReadOrder? Flush(int maxCount)
    {
        if (table.Find(Need.Confirm) is null && (Rounds >= RoundLimit || table.Find(Need.Retry) is null))
        {
            return null;
        }

        if (Filler(maxCount) is { } filler)
        {
            return filler;
        }

        CannotFlush = true;
        table.Update(table.Bounds, sector =>
            sector.State != SectorState.Unread && !driveCache.IsCold(sector)
                ? sector with { Marks = sector.Marks | SectorMarks.Abandoned }
                : sector);
        return BeginRound(maxCount);
    }

    private ReadOrder? Filler(int maxCount)
    {
        // Going on from the head saves a seek.
        for (int step = 0, first = table.Bounds.Start.Lba; step < table.Bounds.Count; step++)
        {
            int lba = first + ((Head - first + step) % table.Bounds.Count);
            if (CanFlushWith(lba))
            {
                return Run(lba, maxCount, Need.None, CanFlushWith);
            }
        }

        return null;
    }

    private ReadOrder Run(int start, int maxCount, Need purpose, Func<int, bool> belongs)
    {
        SectorRange extent = table.ExtentOf(start);
        int count = 1;
        while (!table[start].IsReadAlone && count < maxCount && start + count < extent.End.Lba && extent.Count > 0
            && !table[start + count].IsReadAlone && belongs(start + count))
        {
            count++;
        }

        return new ReadOrder(new SectorRange(new(start), count), purpose);
    }

    private int? FindCold(Need need, int from)
    {
        int? lba = table.Find(need, from);
        while (lba is { } hot && !IsCold(hot))
        {
            lba = table.Find(need, hot + 1);
        }

        return lba;
    }

    private bool IsCold(int lba) => driveCache.IsCold(table[lba]);

    private bool CanPassThrough(int lba) => table[lba] is { HasAudio: true, IsReadAlone: false } && IsCold(lba);

    private bool CanFlushWith(int lba) =>
        table[lba] is { IsGap: false, IsReadAlone: false, State: not SectorState.Padding }
            && IsCold(lba)
            && table.IsInExtent(lba);
}
