using System.Runtime.InteropServices;
using CddaSuite.Disc;

namespace CddaSuite.Drives;

/// <summary>
/// Takes over a journal's work if it is of the disc in the drive. A table of contents does not settle that, since
/// pressings share one, so saved audio is looked for on the disc. That also shows how two drives' offsets differ.
/// </summary>
internal static class Resumption
{
    private const int Probes = 5;

    /// <summary>Drive offsets lie within 5 sectors of zero, so two drives differ by less than this.</summary>
    private const int ReachSectors = 10;

    private const int PerSector = CdAudio.SamplesPerSector;

    /// <summary>Leaves in the table what can be kept, at this drive's addresses, and returns whether anything was.</summary>
    public static bool Resume(Journal journal, SectorTable table, CdDrive drive)
    {
        string name = drive.Identity.Name;
        bool sameDrive = journal.Drive == name;
        int? shift = null;
        List<SectorRange> probed = [];
        if (journal.Drive is not null)
        {
            journal.Load(table);
            shift = MeasureShift(journal.Spool, table, drive, probed);
        }

        if (shift is null || (sameDrive && shift != 0 && drive.Capabilities.AccurateStream != false))
        {
            journal.Restart(name, table, () =>
            {
                table.Update(table.Bounds, _ => default);
                journal.Spool.Clear();
                journal.SaveSubchannel([]);
            });
            return false;
        }

        if (!sameDrive)
        {
            journal.Restart(name, table, () => Move(journal.Spool, table, shift.Value));
        }

        int now = Math.Max(1, DriveCacheModel.LatestTick(table));
        probed.ForEach(range => table.Update(range, sector => sector.Reads > 0 ? sector with { Tick = now } : sector));
        return true;
    }

    private static int? MeasureShift(Spool spool, SectorTable table, CdDrive drive, List<SectorRange> probed)
    {
        List<int?> shifts = [];
        uint[] saved = new uint[PerSector];
        foreach (SectorAddress place in SoundPlaces(spool, table))
        {
            SectorRange around = new SectorRange(place, 1).Widen(ReachSectors).Intersect(table.ExtentOf(place.Lba));
            probed.Add(around);
            if (drive.ReadRun(around) is { } onDisc)
            {
                spool.Read(place.FirstSample, saved);
                int lead = (place - around.Start) * PerSector;
                shifts.Add(SampleAligner.FindShift(saved, MemoryMarshal.Cast<byte, uint>(onDisc), lead, preferred: 0, ReachSectors * PerSector));
            }
        }

        // One probe may fall on damage. A drive that slips gives a new shift each time.
        int[] found = [.. shifts.OfType<int>().Order()];
        int tolerance = drive.Capabilities.AccurateStream == false ? PerSector : 0;
        bool agree = found.Length * 2 > shifts.Count && shifts.Count - found.Length <= 1 && found[^1] - found[0] <= tolerance;
        return agree ? found[found.Length / 2] : null;
    }

    /// <summary>Untroubled sectors that are not silent, spread over the saved work.</summary>
    private static IEnumerable<SectorAddress> SoundPlaces(Spool spool, SectorTable table)
    {
        int[] candidates =
        [
            .. table.Extents.SelectMany(extent => table.Where(extent, sector => sector is { State: SectorState.Read, Scrutiny: 0 }))
                .SelectMany(run => Enumerable.Range(run.Start.Lba, run.Count)),
        ];
        uint[] audio = new uint[PerSector];
        foreach (int[] share in candidates.Chunk((candidates.Length / Probes) + 1))
        {
            foreach (SectorAddress address in share.Skip(share.Length / 2).Select(lba => new SectorAddress(lba)))
            {
                spool.Read(address.FirstSample, audio);
                if (SampleAligner.HasFeatures(audio))
                {
                    yield return address;
                    break;
                }
            }
        }
    }

    /// <summary>Moves the audio <paramref name="shift"/> samples later, in place. A sector is as good as the worse of its parts.</summary>
    private static void Move(Spool spool, SectorTable table, int shift)
    {
        uint[] audio = new uint[PerSector];
        IEnumerable<int> lbas = Enumerable.Range(table.Bounds.Start.Lba, table.Bounds.Count);
        foreach (int lba in shift > 0 ? lbas.Reverse() : lbas)
        {
            long from = new SectorAddress(lba).FirstSample - shift;
            (Sector first, Sector second) = (table[SectorAddress.OfSample(from).Lba], table[SectorAddress.OfSample(from + PerSector - 1).Lba]);
            var moved = new Sector { Marks = first.Marks | second.Marks, Scrutiny = Math.Max(first.Scrutiny, second.Scrutiny) };
            bool keep = first.HasAudio && second.HasAudio && table.IsInExtent(lba);
            if (!keep && table[lba].State == SectorState.Unread)
            {
                table[lba] = moved with { Marks = moved.Marks & SectorMarks.Troubled };
                continue;
            }

            Array.Clear(audio);
            if (keep)
            {
                spool.Read(from, audio);
                moved.State = first.State == second.State ? first.State : SectorState.Disputed;
                (moved.Reads, moved.Crc) = (Math.Min(first.Reads, second.Reads), Spool.Checksum(audio));
            }

            spool.Write(new SectorAddress(lba), audio);
            table[lba] = moved with { Marks = moved.Marks & SectorMarks.Troubled };
        }
    }
}
