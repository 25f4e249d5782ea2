using CddaSuite.Disc;
using CddaSuite.Drives;
using CddaSuite.Pipeline;

namespace CddaSuite.Ripping;

/// <summary>
/// The course of one rip, cheapest proof first: one pass with the databases beside it, then parity, then a second read
/// of what is still unproven, with rounds of re-reads at the trouble spots. Tracks are handed out as they settle.
/// </summary>
internal sealed class ProofRun
{
    /// <summary>
    /// No checksum covers a disc's ends: CTDB leaves out up to 20 sectors, and another pressing's lie up to 10 away.
    /// </summary>
    private const int EdgeSectors = 32;

    /// <summary>Reads of a track that alone differs from the database: its errors may be of the kind that repeats.</summary>
    private const int MismatchReads = 4;

    private const int FirstRoundsBeforeParity = 2;

    /// <summary>A review looks at whole tracks under the cache's lock, which after every read would hold the drive up.</summary>
    private static readonly TimeSpan ReviewInterval = TimeSpan.FromMilliseconds(25);

    private readonly DriveSource _source;
    private readonly DiscCache _cache;
    private readonly DatabaseLookups _databases;
    private readonly OffsetChoice _offset;
    private readonly ProofOptions _options;
    private readonly Action<TrackProof> _release;
    private readonly ProofLedger _ledger;
    private readonly ParityMending _parity;
    private readonly List<Track> _open;
    private readonly bool _wantsWholeDisc;
    private Task _patience = Task.CompletedTask;
    private bool _anyMatched;

    public ProofRun(
        DriveSource source, DiscCache cache, DatabaseLookups databases, OffsetChoice offset, ProofOptions options,
        IReadOnlyList<Track> tracks, Action<TrackProof> release)
    {
        (_source, _cache, _databases, _offset, _options, _release) = (source, cache, databases, offset, options, release);
        _ledger = new ProofLedger(source, cache, databases);
        _parity = new ParityMending(source, cache, databases, _ledger);
        _open = [.. tracks];
        _wantsWholeDisc = source.Toc.AudioTracks.All(audio => tracks.Any(track => track.Number == audio.Number));
    }

    private bool IsFast => _options.Mode == RipMode.Fast;

    private IEnumerable<Task> PendingLookups =>
        _offset.ListLookup is { } list ? _databases.Pending.Append(list) : _databases.Pending;

    private bool NeedsParity => _parity.IsPossible && _open.Any(track => track.Number > 0 && !_ledger.IsProven(track));

    public async Task RunAsync(CancellationToken cancellationToken)
    {
        _patience = Task.Delay(_options.LookupPatience, cancellationToken);
        WantFirstPass();
        await WorkUntilAsync(() => _cache.Inspect((table, _) => table.IsReadOnce(table.Bounds)), cancellationToken)
            .ConfigureAwait(false);
        await WorkUntilAsync(() => _patience.IsCompleted || !PendingLookups.Any(), cancellationToken).ConfigureAwait(false);
        _offset.TakeAnswer(giveUp: true);
        if (!IsFast)
        {
            await RecoverAsync(cancellationToken).ConfigureAwait(false);
        }

        if (!_offset.IsSettled)
        {
            _offset.Undetected();
            OffsetSettled();
        }

        await WorkUntilIdleAsync(cancellationToken).ConfigureAwait(false);
        _open.ToList().ForEach(Release);
        if (_cache.Inspect((_, planner) => planner.CannotFlush))
        {
            _source.Post(
                new WarningMessage("The disc is shorter than the drive's cache may be, so a second read would prove nothing."));
        }
    }

    private void WantFirstPass()
    {
        // All in one step, or the reader would set off before it knows where to start.
        _cache.Steer((_, planner) =>
        {
            foreach (Track track in _open)
            {
                int margin = (IsFast ? 0 : ProofLedger.ReachSectors) + (_offset.IsSettled ? 0 : ProofLedger.ReachSectors);
                _cache.Want(_source.ReadOffset.ToDrive(track.Sectors).Widen(margin), reads: 1);
                _cache.WantWithEdges(_source.ReadOffset.ToDrive(track.Sectors), reads: 1);
            }

            // The end is read first, so that the pass itself confirms it and no cache flush is needed afterwards.
            if (_options is { Mode: RipMode.Verified, Services: not null } && !_cache.IsAligning && _open.Count > 0)
            {
                SectorRange last =
                    _source.ReadOffset.ToDrive(_open.MaxBy(track => track.Number)!.Sectors).Widen(ProofLedger.ReachSectors);
                planner.Early = SectorRange.Between(last.End - ProofLedger.ReachSectors - EdgeSectors, last.End);
                _cache.Want(planner.Early, reads: 2);
            }
        });
    }

    private async Task RecoverAsync(CancellationToken cancellationToken)
    {
        if (_wantsWholeDisc && (NeedsParity || _databases.Verifier.HasDiscOnlyEntries))
        {
            await WorkUntilIdleAsync(cancellationToken).ConfigureAwait(false);
            await UseWholeDiscAsync(cancellationToken).ConfigureAwait(false);
        }

        _open.ForEach(track => WantReads(track, 2));
        for (int rounds = FirstRoundsBeforeParity; ; rounds *= 2)
        {
            // Rounds pause now and then to try parity again, since each may have brought the damage within its reach.
            bool pauses = _wantsWholeDisc && NeedsParity;
            _cache.Steer((_, planner) => planner.RoundLimit = pauses ? planner.Rounds + rounds : int.MaxValue);
            await WorkUntilIdleAsync(cancellationToken).ConfigureAwait(false);
            if (!pauses || _cache.Inspect((table, _) => table.Find(Need.Retry) is null))
            {
                break;
            }

            await UseWholeDiscAsync(cancellationToken).ConfigureAwait(false);
        }

        _cache.Steer((_, planner) => planner.RoundLimit = int.MaxValue);
        if (NeedsParity)
        {
            _source.Toc.AudioTracks.ToList().ForEach(track => _cache.Want(_ledger.Reach(track), reads: 1));
            await WorkUntilIdleAsync(cancellationToken).ConfigureAwait(false);
            await UseWholeDiscAsync(cancellationToken).ConfigureAwait(false);
        }

        if (_anyMatched)
        {
            _open.FindAll(
                track =>
                    _databases.Verifier.Knows(track)
                        && _ledger.Check(track, isFinal: true).Matches.Count == 0
                        && _ledger.IsConfirmed(track))
                .ForEach(track => WantReads(track, MismatchReads));
        }

        await WorkUntilIdleAsync(cancellationToken).ConfigureAwait(false);
    }

    /// <summary>What only the whole disc can show: CTDB entries with no track CRCs, and parity. The reader is idle.</summary>
    private async Task UseWholeDiscAsync(CancellationToken cancellationToken)
    {
        RepairResult? result = _databases.Verifier.HasDiscOnlyEntries
            && _databases.Verifier.CheckDisc(_ledger.Audio) is [var match, ..]
            ? new RepairResult(match, [])
            : NeedsParity ? await _parity.FindAsync(cancellationToken).ConfigureAwait(false) : null;
        if (result is not null && _offset.AwaitsDetection)
        {
            _offset.Detected([result.Match.Shift]);
            OffsetSettled();
            await WorkUntilIdleAsync(cancellationToken).ConfigureAwait(false);
            await UseWholeDiscAsync(cancellationToken).ConfigureAwait(false);
        }
        else if (result is not null)
        {
            _parity.Apply(result, _open);
        }
    }

    private void WantReads(Track track, int reads) => _cache.WantWithEdges(_source.ReadOffset.ToDrive(track.Sectors), reads);

    private Task WorkUntilIdleAsync(CancellationToken cancellationToken) =>
        WorkUntilAsync(() => _cache.IsIdle, cancellationToken);

    private async Task WorkUntilAsync(Func<bool> isDone, CancellationToken cancellationToken)
    {
        while (true)
        {
            Task changed = _cache.Changed;

            // Asked on both sides of the review, so that the last review has seen the state that ends the wait.
            bool wasDone = isDone();
            Review();
            if (isDone())
            {
                if (wasDone)
                {
                    return;
                }

                continue;
            }

            _cache.ThrowIfFailed();
            await Task.WhenAny([changed, .. PendingLookups, .. _patience.IsCompleted ? [] : new[] { _patience }])
                .WaitAsync(cancellationToken).ConfigureAwait(false);
            await Task.Delay(isDone() ? TimeSpan.Zero : ReviewInterval, cancellationToken).ConfigureAwait(false);
        }
    }

    /// <summary>Takes in whatever has happened: answers, audio to check, tracks that have settled.</summary>
    private void Review()
    {
        if (_databases.TakeAnswers())
        {
            _ledger.Invalidate();
        }

        DropUnreadableHiddenTrack();
        if (!_offset.IsSettled)
        {
            SettleOffset();
        }

        // With parity at hand, trouble waits for the end of the pass: mending it is cheaper than reading it again.
        if (!IsFast && _databases.AreAnswered && !(_wantsWholeDisc && _parity.IsPossible)
            && _cache.Inspect((_, planner) => planner.RoundLimit == 0))
        {
            _cache.Steer((_, planner) => planner.RoundLimit = int.MaxValue);
        }

        foreach (Track track in _open.Where(IsReadOnce).ToList())
        {
            bool matches = _ledger.IsProven(track)
                || (_databases.Verifier.Knows(track) && _ledger.Check(track).Matches.Count > 0);
            _anyMatched |= matches;
            bool nothingMoreToLearn = matches
                || (_databases.AreAnswered && !_databases.Verifier.Knows(track) && !_parity.IsPossible);
            if (_offset.IsSettled && (IsFast || (nothingMoreToLearn && IsAtRest(track) && _ledger.IsConfirmed(track))))
            {
                Release(track);
            }
        }
    }

    private void SettleOffset()
    {
        _offset.TakeAnswer(giveUp: false);
        if (_offset.AwaitsDetection && _databases.AreAnswered && !_parity.IsPossible && !_open.Exists(_databases.Verifier.Knows))
        {
            _offset.Undetected();
        }

        foreach (Track track in _open.Where(
            track => _offset.AwaitsDetection && _databases.Verifier.Knows(track) && IsReadOnce(track)))
        {
            // Sector 450 shows the offset even through damage elsewhere in the track.
            int[] shifts = OffsetChoice.Rank(_ledger.Check(track).Matches is { Count: > 0 } matches
                ? matches.Select(match => new ShiftVote(match.Shift, match.Confidence))
                : _ledger.FindShifts(track));
            if (shifts.Length > 0)
            {
                _offset.Detected(shifts);
            }
        }

        if (_offset.IsSettled)
        {
            OffsetSettled();
        }
    }

    private void OffsetSettled()
    {
        _databases.Renew();
        _ledger.Invalidate();
        foreach (Track track in _open)
        {
            SectorRange sectors = _source.ReadOffset.ToDrive(track.Sectors);
            WantReads(track, Math.Max(1, (int)_cache.Inspect((table, _) => table[sectors.Start.Lba + (sectors.Count / 2)].Goal)));
        }
    }

    /// <summary>Many drives cannot read before the first track at all, and some discs hide data there.</summary>
    private void DropUnreadableHiddenTrack()
    {
        if (_open.Find(track => track.Number == 0) is { } hidden && _cache.Inspect((table, _) =>
            table.Find(Need.First, hidden.Sectors) is null
                && table.Where(hidden.Sectors, sector => sector.IsGap).Sum(run => run.Count) * 2 > hidden.SectorCount))
        {
            _open.Remove(hidden);
            _cache.Steer((table, _) => table.Update(hidden.Sectors, sector => sector with { Goal = 0 }));
            _source.Post(
                new WarningMessage(
                    $"This drive cannot read the {hidden.Duration:m\\:ss} ahead of the first track, so there is no track 0."));
        }
    }

    private bool IsReadOnce(Track track) => _cache.Inspect((table, _) => table.IsReadOnce(_ledger.Reach(track)));

    /// <summary>
    /// Whether no further read could bear on a track. Where it rests on reads alone, trouble found nearby would call for more
    /// of them; and once a disc has shown any, such tracks wait for the end, since every read in between may expose an error.
    /// </summary>
    private bool IsAtRest(Track track)
    {
        SectorRange around = _source.ReadOffset.ToDrive(track.Sectors).Widen(Scrutiny.Radius);
        return _cache.Inspect((table, planner) => !table.HasNeeds(around) && (_ledger.IsWhollyProven(track)
            || (planner.Rounds == 0 && table.Find(Need.Retry) is null
                && table.Where(around, sector => sector is { Goal: > 0, IsConfirmed: false }).Count == 0)));
    }

    private void Release(Track track)
    {
        _open.Remove(track);
        _release(_ledger.Conclude(track, _options.Mode));
    }
}
