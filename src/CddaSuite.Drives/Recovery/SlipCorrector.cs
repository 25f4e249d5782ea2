using CddaSuite.Disc;

namespace CddaSuite.Drives;

/// <summary>
/// For drives without accurate stream, which start each read some samples early or late: reads overlap audio that is
/// already in the spool and are placed by it, so that no sample is dropped or doubled.
/// </summary>
internal sealed class SlipCorrector(SectorTable table, Spool spool)
{
    /// <summary>The greatest slip that is corrected.</summary>
    public const int MaxSlip = CdAudio.SamplesPerSector;

    /// <summary>Sectors read on top of those that are wanted.</summary>
    public const int Overhead = Lead + 1;

    private const int Lead = 2;
    private const int PerSector = CdAudio.SamplesPerSector;

    private uint[] _known = [];
    private int _slip;

    public SectorRange Overlap(SectorRange wanted)
    {
        SectorRange extent = table.ExtentOf(wanted.Start.Lba);
        (SectorAddress start, SectorAddress end) = (wanted.Start, wanted.End);
        while (wanted.Start - start < Lead && extent.Contains(start - 1) && !table[start.Lba - 1].IsGap)
        {
            start -= 1;
        }

        return SectorRange.Between(start, extent.Contains(end) && !table[end.Lba].IsGap ? end + 1 : end);
    }

    /// <summary>
    /// The read's slip, by the sectors in it that the spool has. Null if they cannot be found in it; and then, if they
    /// lie at different slips, the first that differs. Where there is only silence to go by, the last slip stands.
    /// </summary>
    public int? Measure(SectorRange range, ReadOnlySpan<uint> read, out int? tornAt)
    {
        Span<uint> known = Known(range);
        (int? slip, bool anchored, tornAt) = (null, false, null);
        for (int index = 0; index < range.Count; index++)
        {
            ReadOnlySpan<uint> sector = known.Slice(index * PerSector, PerSector);
            if (table[range.Start.Lba + index].HasAudio && SampleAligner.HasFeatures(sector))
            {
                anchored = true;
                int? found = SampleAligner.FindShift(sector, read, index * PerSector, slip ?? _slip, MaxSlip);
                if (found is not null && slip is not null && found != slip)
                {
                    tornAt = range.Start.Lba + index;
                    return null;
                }

                slip ??= found;
            }
        }

        _slip = slip ?? _slip;
        return anchored ? slip : _slip;
    }

    /// <summary>Whether a drive that was trusted not to slip has done so.</summary>
    public bool HasSlipped(SectorRange range, ReadOnlySpan<uint> read) =>
        table[range.Start.Lba].HasAudio
            && !Known(range).SequenceEqual(read)
            && (Measure(range, read, out int? tornAt) is not (0 or null) || tornAt is not null);

    /// <summary>Takes the wanted sectors out of a read that lies <paramref name="lead"/> samples into it.</summary>
    public (uint[] Audio, bool[] Flags) Extract(
        SectorRange wanted, ReadOnlySpan<uint> read, ReadOnlySpan<bool> readFlags, int lead)
    {
        uint[] audio = Known(wanted).ToArray();
        bool[] flags = new bool[audio.Length];
        for (int index = 0; index < audio.Length; index++)
        {
            if ((uint)(lead + index) < (uint)read.Length)
            {
                (audio[index], flags[index]) = (read[lead + index], !readFlags.IsEmpty && readFlags[lead + index]);
            }
            else if (table.IsInExtent(lead + index < 0 ? wanted.Start.Lba - 1 : wanted.End.Lba))
            {
                // Lost beside a gap: a flagged value that differs from the spool's is a vote for nothing.
                (audio[index], flags[index]) = (audio[index] ^ 1, true);
            }
        }

        return (audio, flags);
    }

    private Span<uint> Known(SectorRange range)
    {
        _known = _known.Length < range.Count * PerSector ? new uint[range.Count * PerSector] : _known;
        Span<uint> known = _known.AsSpan(0, range.Count * PerSector);
        spool.Read(range.Start.FirstSample, known);
        return known;
    }
}
