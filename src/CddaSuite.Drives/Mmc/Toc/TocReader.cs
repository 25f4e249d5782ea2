using System.Buffers.Binary;
using CddaSuite.Disc;

namespace CddaSuite.Drives;

/// <summary>Builds a disc's layout from a drive's tables, trusting each only as far as the other bears it out.</summary>
internal sealed class TocReader(MmcLink link, DriveQuirks quirks, Action<string> warn)
{
    private static readonly TimeSpan ProbeTimeout = TimeSpan.FromSeconds(10);

    private CddaException? _firstFault;

    public TableOfContents Read(byte[] trackListReply)
    {
        var list = TrackList.Parse(trackListReply);
        if (list.Entries.Count > 0 && !list.MayHoldAudio)
        {
            throw OnlyData();
        }

        byte[] fullReply = [];
        if (quirks.FullToc != false)
        {
            link.ReadToc(TocFormat.Full, Math.Min(FullToc.MaxReplyLength, link.MaxTransferBytes), out fullReply);
        }

        FullToc[] readings = FullToc.Readings(fullReply);
        TableOfContents toc = FromBoth(list, readings) ?? FromTrackList(list) ?? Salvage(list, readings)
            ?? throw _firstFault ?? new CddaException(
                ErrorCodes.InvalidData,
                $"{link.Device} gave a table of contents with no end. Clean the disc or try another drive.");
        if (list.Entries is [{ Start.Lba: < 0 } early, ..])
        {
            warn($"Track {early.Number} is listed at LBA {early.Start}, before the programme area; it is read from 0.");
        }

        if (list.FirstTrackIsDoubtful && ReadsAsAudio(toc.Tracks[0]))
        {
            Track first = toc.Tracks[0];
            warn($"Track {first.Number} is listed as data but holds audio; the data before it is left out.");
            toc = toc with
            {
                Tracks = [first with { Control = first.Control & ~TrackControl.Data }, .. toc.Tracks.Skip(1)],
                HasDataBeforeFirstTrack = true,
            };
        }

        return toc.AudioTracks.Count > 0 ? toc : throw OnlyData();
    }

    private TableOfContents? FromBoth(TrackList list, FullToc[] readings) => readings
        .Where(full => full.Entries.Count == list.Entries.Count && Agreements(full, list) == list.Entries.Count)
        .Where(full => full.Entries.Count > 0 && (list.LeadOut is null || LastLeadOut(full) == list.LeadOut))
        .Select(full =>
            Build(list.Entries.Zip(full.Entries, (entry, other) => entry with { Session = other.Session }), full.LeadOuts))
        .FirstOrDefault(toc => toc is not null);

    private TableOfContents? FromTrackList(TrackList list)
    {
        if (list.LeadOut is not { } leadOut || list.Entries.Count == 0)
        {
            return null;
        }

        link.ReadToc(TocFormat.Sessions, 12, out byte[] sessions);
        TableOfContents? oneSession = Build(list.Entries, new Dictionary<int, SectorAddress> { [1] = leadOut });
        if (oneSession is null || sessions is [_, _, 1, 1, ..])
        {
            return oneSession;
        }

        if (sessions is [_, _, 1, 2, _, _, var opener, ..] && oneSession.FindTrack(opener) is { Number: > 0 } second)
        {
            Dictionary<int, SectorAddress> leadOuts = new() { [1] = second.Start - TableOfContents.SessionGap, [2] = leadOut };
            return Build(list.Entries.Select(entry => entry with { Session = entry.Number < opener ? 1 : 2 }), leadOuts)
                ?? oneSession;
        }

        return TableOfContents.FromStarts(
            oneSession.Tracks[0].Number, [.. oneSession.Tracks.Select(track => (track.Start, track.Control))], leadOut);
    }

    // Copy protection lists false tracks in a later session, which CD players never look at.
    private TableOfContents? Salvage(TrackList list, FullToc[] readings)
    {
        TableOfContents? toc = readings.OrderByDescending(full => Agreements(full, list))
            .Select(full =>
                Build(full.Entries, full.LeadOuts) ?? Build(full.Entries.Where(entry => entry.Session == 1), full.LeadOuts))
            .FirstOrDefault(toc => toc is not null);
        if (toc is null && link.Query(MmcCommands.ReadCapacity(), 8) is { Length: 8 } capacity)
        {
            toc = FromTrackList(list with { LeadOut = new SectorAddress(BinaryPrimitives.ReadInt32BigEndian(capacity)) + 1 });
        }

        if (toc is not null)
        {
            warn($"The track list from {link.Device} is not valid, so the layout was pieced together; its IDs may be wrong.");
        }

        return toc;
    }

    private TableOfContents? Build(IEnumerable<TocEntry> listed, IReadOnlyDictionary<int, SectorAddress> leadOuts)
    {
        TocEntry[] entries = [.. listed];
        if (entries.Length == 0 || !entries.All(entry => leadOuts.ContainsKey(entry.Session)))
        {
            return null;
        }

        try
        {
            return new TableOfContents(entries.Select((entry, i) =>
            {
                SectorAddress start = i == 0 && entry.Start.Lba is < 0 and >= -SectorAddress.MsfOrigin ? default : entry.Start;
                bool endsSession = i + 1 == entries.Length || entries[i + 1].Session != entry.Session;
                SectorAddress end = endsSession ? leadOuts[entry.Session] : entries[i + 1].Start;
                return new Track(entry.Number, start, end - start) { Control = entry.Control, Session = entry.Session };
            }));
        }
        catch (CddaException fault)
        {
            _firstFault ??= fault;
            return null;
        }
    }

    // Some drives ignore the expected sector type, so a data sector's sync pattern is looked for as well.
    private bool ReadsAsAudio(Track track)
    {
        ReadOnlySpan<byte> sync = [0, 0xFF, 0xFF, 0xFF, 0xFF, 0xFF, 0xFF, 0xFF, 0xFF, 0xFF, 0xFF, 0];
        var command = new ReadCommand(link);
        var middle = new SectorRange(track.Start + (track.SectorCount / 2), 1);
        return command.Send(middle, ReadMode.Plain, ProbeTimeout) == ReadOutcome.Delivered
            && command.Reply[..CdAudio.BytesPerSector].IndexOf(sync) < 0;
    }

    private static int Agreements(FullToc full, TrackList list) =>
        full.Entries.Count(entry => list.Entries.Any(listed => listed.Number == entry.Number && listed.Start == entry.Start));

    private static SectorAddress LastLeadOut(FullToc full) => full.LeadOuts.GetValueOrDefault(full.Entries[^1].Session);

    private CddaException OnlyData() =>
        new(ErrorCodes.NoAudio, $"The disc in {link.Device} holds only data, with no audio tracks. Put in an audio CD.");
}
