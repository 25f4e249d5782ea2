namespace CddaSuite.Drives;

/// <summary>What the spool holds for a sector. The values are stored in the journal.</summary>
internal enum SectorState : byte
{
    Unread = 0,

    /// <summary>Audio on which the reads so far agree, or whose vote is decided.</summary>
    Read = 1,

    /// <summary>The best audio so far, with samples that are not settled.</summary>
    Disputed = 2,

    /// <summary>Every read has failed; the audio is concealment.</summary>
    Unreadable = 3,

    /// <summary>Passed over in a run of failures, to be tried later.</summary>
    Skipped = 4,

    /// <summary>Beyond the audio that the drive can reach; silence.</summary>
    Padding = 5,
}

/// <summary>The low byte is stored in the journal; the rest holds for one attempt only.</summary>
[Flags]
internal enum SectorMarks : ushort
{
    None = 0,

    /// <summary>A read has failed, been flagged or disagreed.</summary>
    Troubled = 1,

    /// <summary>Parity has changed its samples.</summary>
    Repaired = 2,

    /// <summary>Read by a drive that slips, after a gap that no overlap could bridge: its place is not known.</summary>
    Adrift = 4,

    /// <summary>Was in dispute when its votes were lost, to a new attempt or for want of memory.</summary>
    LostVotes = 8,

    /// <summary>What is remembered of a sector whose audio is not kept.</summary>
    History = Troubled | LostVotes,

    /// <summary>Has failed alone, so it is never read with others.</summary>
    Fragile = 0x100,

    /// <summary>Was in a read that failed, and is read alone to find the sector at fault.</summary>
    InFailedRead = 0x200,

    /// <summary>Wholly covered by a database's checksum.</summary>
    Proven = 0x400,

    /// <summary>Handed out: reads no longer change it.</summary>
    Final = 0x800,

    /// <summary>More reads are not worth their time.</summary>
    Abandoned = 0x1000,
}

/// <summary>The kind of read that a sector is waiting for.</summary>
internal enum Need : byte
{
    None,
    First,
    Trim,
    Retry,
    Confirm,
}

/// <summary>All that is known about one sector, at the drive's own addresses.</summary>
internal record struct Sector
{
    public SectorState State;
    public SectorMarks Marks;

    /// <summary>Reads that came off the disc, not from the drive's cache.</summary>
    public byte Reads;

    public byte Failures;

    /// <summary>Attempts since the last that brought the sector closer to being settled.</summary>
    public byte Fruitless;

    /// <summary>The reads that the consumer asks for; 0 if it does not want the sector.</summary>
    public byte Goal;

    /// <summary>The reads that trouble here or nearby calls for.</summary>
    public byte Scrutiny;

    /// <summary><see cref="DriveCacheModel.Misses"/> when the sector last passed through the drive; 0 if never.</summary>
    public int Tick;

    /// <summary>The CRC-32 of the audio in the spool.</summary>
    public uint Crc;

    public readonly bool HasAudio => State is SectorState.Read or SectorState.Disputed;

    public readonly bool IsGap => State is SectorState.Unreadable or SectorState.Skipped;

    public readonly bool IsLocked => Has(SectorMarks.Proven | SectorMarks.Final);

    public readonly bool IsReadAlone => Has(SectorMarks.Fragile | SectorMarks.InFailedRead);

    /// <summary>Whether there is a reason to think that the audio is wrong.</summary>
    public readonly bool IsDoubtful => !Has(SectorMarks.Proven)
        && (IsGap || State == SectorState.Disputed || Has(SectorMarks.Adrift) || (Has(SectorMarks.Troubled) && Reads < 2)
            || (Has(SectorMarks.LostVotes) && Reads < SectorBallot.StrictReads));

    public readonly bool IsConfirmed => Has(SectorMarks.Proven) || State == SectorState.Padding || (Reads >= 2 && !IsDoubtful);

    /// <summary>A disputed sector with only the doubt kept, so that it cannot settle on a few lucky reads.</summary>
    public readonly Sector WithoutVotes() => this with
    {
        State = SectorState.Disputed,
        Marks = Marks | SectorMarks.LostVotes,
        Reads = 0,
        Scrutiny = SectorBallot.StrictReads,
    };

    public readonly bool Has(SectorMarks anyOf) => (Marks & anyOf) != 0;
}
