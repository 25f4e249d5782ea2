using System.Text;
using CddaSuite.Disc;
using CddaSuite.Drives;

namespace CddaSuite.Simulator;

// READ TOC and READ SUB-CHANNEL.
internal sealed partial class SimulatedDrive
{
    private (int Track, string? Code) _lastIsrc;

    private byte[]? Toc(SimulatedDisc disc, ReadOnlySpan<byte> cdb)
    {
        TocEntry[] entries =
        [
            .. disc.Layout.Tracks
                .Select(track =>
                    new TocEntry(track.Number, track.Start, track.Control & ~TrackControl.SerialCopyManagement, track.Session))
                .Select(disc.Misprint ?? (entry => entry)),
        ];
        TocEntry last = entries[^1];
        TocEntry leadOut =
            last with { Number = 0xAA, Start = new SectorAddress(Profile.ListedLeadOut ?? disc.Layout.LeadOut.Lba) };
        (bool asMsf, int from) = ((cdb[1] & 2) != 0, cdb[6]);
        byte[] Descriptor(TocEntry entry) =>
            [0, (byte)(0x10 | (int)entry.Control), (byte)entry.Number, 0, .. Address(entry.Start, asMsf)];

        return (TocFormat)(cdb[2] & 15) switch
        {
            TocFormat.Tracks when from <= last.Number || from == leadOut.Number =>
            [
                (byte)entries[0].Number, (byte)last.Number,
                .. entries.Append(leadOut).Where(entry => entry.Number >= from).SelectMany(Descriptor),
            ],
            TocFormat.Sessions when Profile.SessionInfo =>
                [1, (byte)last.Session, .. Descriptor(entries.First(entry => entry.Session == last.Session))],
            TocFormat.Full when Profile.FullToc =>
            [
                1, (byte)last.Session,
                .. entries.GroupBy(entry => entry.Session).SelectMany(session => LeadIn(disc, [.. session])),
            ],
            TocFormat.CdText when disc.CdTextPacks.Length > 0 => [0, 0, .. disc.CdTextPacks],
            _ => null,
        };
    }

    private IEnumerable<byte> LeadIn(SimulatedDisc disc, TocEntry[] session)
    {
        byte Number(int value) => Profile.FullTocIsBcd && value < 100 ? Bcd.Encode(value) : (byte)value;
        byte[] Point(TocEntry entry, int point, (int Minute, int Second, int Frame) value) =>
        [
            (byte)entry.Session, (byte)(0x10 | (int)entry.Control), 0, Number(point), 0, 0, 0, 0,
            Number(value.Minute), Number(value.Second), Number(value.Frame),
        ];

        SectorAddress end = disc.Layout.Tracks.Last(track => track.Session == session[0].Session).End;
        return
        [
            .. Point(session[0], 0xA0, (session[0].Number, 0, 0)),
            .. Point(session[^1], 0xA1, (session[^1].Number, 0, 0)),
            .. Point(session[^1], 0xA2, end.ToMsf()),
            .. session.SelectMany(entry => Point(entry, entry.Number, entry.Start.ToMsf())),
        ];
    }

    private byte[] Address(SectorAddress sector, bool asMsf)
    {
        (int minute, int second, int frame) = sector.ToMsf();
        return asMsf
            ? [0, (byte)minute, (byte)second, (byte)frame]
            : [.. Word((sector.Lba >> 16) & (Profile.ShortAddresses ? 0xFF : 0xFFFF)), .. Word(sector.Lba)];
    }

    private byte[] Code(SimulatedDisc disc, byte format, byte track)
    {
        string? code = disc.Layout.Mcn;
        if (format == 3)
        {
            string? found = disc.Layout.FindTrack(track)?.Isrc;
            code = Profile.RepeatsLastIsrc && _lastIsrc.Track != track ? _lastIsrc.Code ?? found : found;
            _lastIsrc = (track, found);
        }

        byte[] field = Encoding.ASCII.GetBytes((code ?? "").PadRight(15, '\0'));
        return [format, 0, track, 0, (byte)(code is null ? 0 : 0x80), .. field];
    }
}
