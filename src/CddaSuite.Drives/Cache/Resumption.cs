using System.Runtime.InteropServices;
using CddaSuite.Disc;

namespace CddaSuite.Drives;

/// <summary>
/// Takes over a journal's work if it is of the disc in the drive. A table of contents does not settle that, since
/// pressings share one, so saved audio is looked for on the disc. That also shows how two drives' offsets differ.
/// </summary>
internal static class Resumption
{
    private const int LeastProbes = 5;

    /// <summary>Drive offsets lie within 5 sectors of zero, so two drives differ by less than this.</summary>
    private const int ReachSectors = 10;

    private const int PerSector = CdAudio.SamplesPerSector;

    /// <summary>Leaves in the table what can be kept, at this drive's addresses, and returns whether anything was.</summary>
    public static bool Resume(Journal journal, TableOfContents toc, SectorTable table, CdDrive drive)
    {
        string name = drive.Identity.Name;
        bool sameDrive = journal.Drive == name;
        int? shift = null;
        List<SectorRange> probed = [];

        // A drive that slips cannot show to the sample how its offset differs from another's.
        if (journal.Drive is not null && (sameDrive || drive.Capabilities.AccurateStream != false))
        {
            journal.Load(table);
            shift = MeasureShift(journal.Spool, toc, table, drive, probed);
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

    private static int? MeasureShift(Spool spool, TableOfContents toc, SectorTable table, CdDrive drive, List<SectorRange> probed)
    {
        List<int> shifts = [];
        uint[] saved = new uint[PerSector];
        foreach (int[] share in Shares(toc, table))
        {
            (bool differs, int? shift) = (false, null);
            foreach (SectorAddress place in SoundPlaces(spool, share).TakeWhile(_ => shift is null))
            {
                SectorRange around = new SectorRange(place, 1).Widen(ReachSectors);
                probed.Add(around);
                if (drive.ReadRun(around) is { } onDisc)
                {
                    const int Reach = ReachSectors * PerSector;
                    spool.Read(place.FirstSample, saved);
                    shift = SampleAligner.FindShift(saved, MemoryMarshal.Cast<byte, uint>(onDisc), Reach, preferred: 0, Reach);
                    differs = shift is null;
                }
            }

            // Two editions of a disc may differ in one track only.
            if (differs)
            {
                return null;
            }

            if (shift is { } found)
            {
                shifts.Add(found);
            }
        }

        // A drive that slips gives a new shift each time.
        shifts.Sort();
        int tolerance = drive.Capabilities.AccurateStream == false ? PerSector : 0;
        return shifts.Count > 0 && shifts[^1] - shifts[0] <= tolerance ? shifts[shifts.Count / 2] : null;
    }

    /// <summary>The untroubled sectors of the saved work, track by track, with long tracks in several parts.</summary>
    private static IEnumerable<int[]> Shares(TableOfContents toc, SectorTable table)
    {
        List<int[]> tracks =
        [
            .. from track in toc.AudioTracks.Append(toc.HiddenTrack).OfType<Track>()
               let inner = track.Sectors.Intersect(table.ExtentOf(track.Start.Lba).Widen(-ReachSectors))
               let runs = table.Where(inner, sector => sector is { State: SectorState.Read, Scrutiny: 0 })
               where runs.Count > 0
               select runs.SelectMany(run => Enumerable.Range(run.Start.Lba, run.Count)).ToArray(),
        ];
        int parts = (LeastProbes + tracks.Count - 1) / Math.Max(1, tracks.Count);
        return tracks.SelectMany(sectors => sectors.Chunk((sectors.Length / parts) + 1));
    }

    /// <summary>A sector that is not silent from each half of a share, since one probe may fall on damage.</summary>
    private static IEnumerable<SectorAddress> SoundPlaces(Spool spool, int[] share)
    {
        uint[] audio = new uint[PerSector];
        foreach (int[] half in share.Chunk((share.Length / 2) + 1))
        {
            foreach (SectorAddress address in half.Skip(half.Length / 2).Select(lba => new SectorAddress(lba)))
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

    /// <summary>
    /// Moves the audio <paramref name="shift"/> samples later, in place. A sector is as good as the worse of its parts.
    /// </summary>
    private static void Move(Spool spool, SectorTable table, int shift)
    {
        uint[] audio = new uint[PerSector];
        IEnumerable<int> lbas = Enumerable.Range(table.Bounds.Start.Lba, table.Bounds.Count);
        foreach (int lba in shift > 0 ? lbas.Reverse() : lbas)
        {
            long from = new SectorAddress(lba).FirstSample - shift;
            (Sector first, Sector second) =
                (table[SectorAddress.OfSample(from).Lba], table[SectorAddress.OfSample(from + PerSector - 1).Lba]);
            var moved = new Sector { Marks = first.Marks | second.Marks, Scrutiny = Math.Max(first.Scrutiny, second.Scrutiny) };
            bool keep = first.HasAudio && second.HasAudio && table.IsInExtent(lba);
            if (!keep && table[lba].State == SectorState.Unread)
            {
                table[lba] = moved with { Marks = moved.Marks & SectorMarks.History };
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
            table[lba] = moved with { Marks = moved.Marks & SectorMarks.History };
        }
    }
}
