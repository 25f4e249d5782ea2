using CddaSuite.Disc;

namespace CddaSuite.Drives;

/// <summary>Enters audio from the drive into the spool and the table, and holds the ballots of disputed sectors.</summary>
internal sealed class VoteRecorder(
    SectorTable table, Spool spool, DriveCacheModel driveCache, GapRecorder gaps, Scrutiny scrutiny)
{
    private const int PerSector = CdAudio.SamplesPerSector;
    private const int MaxBallotBytes = 48 << 20;

    private readonly Dictionary<int, SectorBallot> _ballots = [];
    private readonly uint[] _before = new uint[PerSector];
    private readonly bool[] _locked = new bool[PerSector];
    private uint[] _best = [];
    private int _ballotBytes;
    private int _sweptAtMisses;

    /// <summary>Enters a read, and returns how many of its sectors had given trouble before and how many did again.</summary>
    /// <param name="start">Where the audio belongs.</param>
    /// <param name="audio">Whole sectors.</param>
    /// <param name="flags">C2 flags by sample; empty if there are none.</param>
    public (int Reads, int Bad) Record(SectorAddress start, ReadOnlySpan<uint> audio, ReadOnlySpan<bool> flags)
    {
        _best = _best.Length < audio.Length ? new uint[audio.Length] : _best;
        Span<uint> best = _best.AsSpan(0, audio.Length);
        spool.Read(start.FirstSample, best);
        (int revision, int reads, int bad) = (table.Revision, 0, 0);
        for (int at = 0, lba = start.Lba; at < audio.Length; at += PerSector, lba++)
        {
            ReadOnlySpan<bool> flagged = flags.IsEmpty || !flags.Slice(at, PerSector).Contains(true)
                ? default
                : flags.Slice(at, PerSector);
            bool wasTroubled = table[lba].Has(SectorMarks.Troubled);
            Vote(lba, best.Slice(at, PerSector), audio.Slice(at, PerSector), flagged);
            reads += wasTroubled ? 1 : 0;
            bad += wasTroubled && !(flagged.IsEmpty && best.Slice(at, PerSector).SequenceEqual(audio.Slice(at, PerSector)))
                ? 1
                : 0;
        }

        if (table.Revision != revision)
        {
            spool.Write(start, best);
            gaps.NeighbourChanged(start.Lba - 1);
            gaps.NeighbourChanged(start.Lba + (audio.Length / PerSector));
        }

        return (reads, bad);
    }

    /// <summary>Discards what has been read of a range, except where it is proven or handed out.</summary>
    public void Forget(SectorRange range)
    {
        table.Update(range, sector => sector.IsLocked || sector.State == SectorState.Padding
            ? sector
            : new Sector { Goal = sector.Goal, Tick = sector.Tick, Marks = sector.Marks & SectorMarks.Fragile });
        DropBallots(lba => table[lba].State == SectorState.Unread);
    }

    private void Vote(int lba, Span<uint> best, ReadOnlySpan<uint> read, ReadOnlySpan<bool> flags)
    {
        Sector sector = table[lba];
        bool counts = (sector.Reads == 0 || driveCache.IsCold(sector)) && sector.Reads < RecoveryBudget.MostReads;
        sector = driveCache.Touch(sector) with { Marks = sector.Marks & ~SectorMarks.InFailedRead };
        if (!counts || sector.IsLocked)
        {
            table[lba] = sector with { Reads = (byte)(sector.Reads + (counts ? 1 : 0)) };
            return;
        }

        bool isFirst = sector.Reads == 0;
        best.CopyTo(_before);
        if (isFirst)
        {
            table.Replace(lba, best, read);
        }

        SectorBallot? ballot = _ballots.GetValueOrDefault(lba);
        bool gained = true;
        if (ballot is null && flags.IsEmpty && read.SequenceEqual(best))
        {
            (sector.State, sector.Reads) = (SectorState.Read, (byte)(sector.Reads + 1));
        }
        else
        {
            _ballotBytes -= ballot?.Bytes ?? 0;
            ballot ??= new SectorBallot(sector.Reads);
            gained = ballot.Add(best, read, flags, table.LockedSamples(lba, _locked));
            sector =
                Keep(lba, sector with { Reads = (byte)(sector.Reads + 1), Marks = sector.Marks | SectorMarks.Troubled }, ballot);
        }

        if (isFirst || !best.SequenceEqual(_before))
        {
            sector.Crc = Spool.Checksum(best);
            table.NoteAudioChange(lba);
        }

        bool hopeless = ballot?.Standing is { ReadsLacking: > 0, CanGain: false } && sector.Reads >= SectorBallot.StrictReads;
        table[lba] = scrutiny.AfterAttempt(sector, gained && sector.Reads > 0, hopeless);
        if (ballot is not null)
        {
            scrutiny.AroundDispute(lba, ballot.Standing);
        }
    }

    private Sector Keep(int lba, Sector sector, SectorBallot ballot)
    {
        _ballots.Remove(lba);
        if (_ballotBytes + ballot.Bytes > MaxBallotBytes && driveCache.Misses - _sweptAtMisses > driveCache.SectorCount)
        {
            _sweptAtMisses = driveCache.Misses;
            DropBallots(other => table[other].IsLocked || (table[other].Goal > 0 && table.NeedOf(other) == Need.None));
        }

        if (_ballotBytes + ballot.Bytes > MaxBallotBytes)
        {
            // No room to remember the votes, so only the doubt is kept, as after resuming.
            return sector.WithoutVotes();
        }

        _ballots[lba] = ballot;
        _ballotBytes += ballot.Bytes;
        return sector with { State = ballot.Standing.ReadsLacking == 0 ? SectorState.Read : SectorState.Disputed };
    }

    private void DropBallots(Func<int, bool> isDone)
    {
        foreach (int lba in _ballots.Keys.Where(isDone).ToList())
        {
            _ballotBytes -= _ballots[lba].Bytes;
            _ballots.Remove(lba);

            // With its votes gone, one more read must not pass for agreement.
            table[lba] = table[lba] is { State: SectorState.Disputed } disputed ? disputed.WithoutVotes() : table[lba];
        }
    }
}
