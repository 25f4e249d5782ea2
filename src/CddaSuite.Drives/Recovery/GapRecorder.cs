using CddaSuite.Disc;

namespace CddaSuite.Drives;

/// <summary>Enters failed reads into the table: narrows them to their bad sectors, and conceals what is missing.</summary>
internal sealed class GapRecorder(SectorTable table, Spool spool, Scrutiny scrutiny, TableOfContents toc)
{
    /// <summary>Failures in a row after which the first pass starts to jump, twice as far each time.</summary>
    private const int FailuresBeforeJumping = 4;

    private const int LeastJump = 8;
    private const int MostJump = 60 * CdAudio.SectorsPerSecond;

    /// <summary>
    /// A data track's pregap, which the table of contents counts to the audio track before it (ECMA-130, 20.2).
    /// </summary>
    private const int DataPregapSectors = 225;

    private readonly uint[] _audio = new uint[3 * CdAudio.SamplesPerSector];
    private int _failuresInRow;
    private int? _nextInRow;

    /// <summary>Enters a failure.</summary>
    /// <param name="range">What was asked for.</param>
    /// <param name="status">How the drive refused.</param>
    /// <param name="firstAttempts">How often an unread sector is tried before the first pass moves on.</param>
    public void Record(SectorRange range, ReadStatus status, int firstAttempts)
    {
        int lba = range.Start.Lba;
        Sector sector = table[lba];
        if (range.Count > 1)
        {
            table.Mark(range, SectorMarks.InFailedRead);
        }
        else if (!sector.HasAudio && (!table.IsInExtent(lba) || (status == ReadStatus.NotAudio && IsInDataPregap(lba))))
        {
            Pad(lba);
        }
        else
        {
            sector.Failures = (byte)Math.Min(sector.Failures + 1, RecoveryBudget.MostReads);
            sector.Marks |= SectorMarks.Fragile | SectorMarks.Troubled;
            if (sector.State == SectorState.Unread && sector.Failures < firstAttempts)
            {
                table[lba] = sector;
                scrutiny.AroundFailure(lba);
                return;
            }

            Fail(lba, sector);
        }
    }

    /// <summary>
    /// A gap beside new audio is concealed anew, and is worth trying again if it was left for lying deep in a hole.
    /// </summary>
    public void NeighbourChanged(int lba)
    {
        if (table[lba] is { IsGap: true, IsLocked: false } gap)
        {
            table[lba] = Conceal(lba, scrutiny.IsSpent(gap) ? gap : gap with { Marks = gap.Marks & ~SectorMarks.Abandoned });
        }
    }

    private void Fail(int lba, Sector sector)
    {
        bool wasUnread = sector.State == SectorState.Unread;
        bool deepInHole = !wasUnread && !sector.HasAudio && table[lba - 1].IsGap && table[lba + 1].IsGap;
        if (sector is { State: SectorState.Unread or SectorState.Skipped, IsLocked: false })
        {
            sector = Conceal(lba, sector with { State = SectorState.Unreadable });
        }

        table[lba] = scrutiny.AfterAttempt(sector, gained: false, hopeless: deepInHole);
        scrutiny.AroundFailure(lba);
        if (wasUnread)
        {
            _failuresInRow = lba == _nextInRow ? _failuresInRow + 1 : 1;
            _nextInRow = Jump(lba + 1);
        }
    }

    /// <summary>
    /// Each failure may take seconds, so a dead stretch is crossed in a number of them that grows with its logarithm.
    /// </summary>
    private int Jump(int lba)
    {
        int doublings = table.RecoveryIsOver ? _failuresInRow + 2 : _failuresInRow - FailuresBeforeJumping;
        int end = lba + (doublings < 0 ? 0 : Math.Min(MostJump, LeastJump << Math.Min(doublings, 16)));
        for (; lba < end && table.NeedOf(lba) == Need.First && table.IsInExtent(lba); lba++)
        {
            table[lba] = Conceal(lba, table[lba] with { State = SectorState.Skipped });
        }

        if (doublings >= 0 && table.NeedOf(lba) == Need.First)
        {
            table.Mark(new SectorRange(new(lba), 1), SectorMarks.InFailedRead);
        }

        return lba;
    }

    /// <summary>A drive that cannot reach one sector beyond the audio is not asked for those further out.</summary>
    private void Pad(int lba)
    {
        int step = table.Extents.Any(extent => extent.Start.Lba - lba is > 0 and <= SectorTable.OverreadSectors) ? -1 : 1;
        do
        {
            table[lba] = table[lba] with { State = SectorState.Padding };
            lba += step;
        }
        while (table.NeedOf(lba) == Need.First && !table.IsInExtent(lba));
    }

    private bool IsInDataPregap(int lba) =>
        toc.Tracks.Any(track => !track.IsAudio && track.Start.Lba - lba is > 0 and <= DataPregapSectors);

    private Sector Conceal(int lba, Sector gap)
    {
        const int PerSector = CdAudio.SamplesPerSector;
        Span<uint> audio = _audio, middle = audio.Slice(PerSector, PerSector);
        Span<uint> fill = stackalloc uint[PerSector];
        spool.Read(new SectorAddress(lba - 1).FirstSample, audio);
        Concealment.Fill(
            fill,
            table[lba - 1].HasAudio ? audio[..PerSector] : default,
            table[lba + 1].HasAudio ? audio[^PerSector..] : default);
        table.Replace(lba, middle, fill);
        spool.Write(new SectorAddress(lba), middle);
        table.NoteAudioChange(lba);
        return gap with { Crc = Spool.Checksum(middle) };
    }
}
