using System.Buffers.Binary;
using CddaSuite.Disc;

namespace CddaSuite.Simulator;

/// <summary>Writes a disc's Q frames as a mastering plant would: positions, with each code once in a hundred frames.</summary>
internal static class SubchannelMaster
{
    public static void Write(SimulatedDisc disc, SectorAddress sector, Span<byte> q)
    {
        Track track = disc.TrackAt(sector);
        TrackControl control = disc.HoldsData(sector) ? TrackControl.Data : track.Control;
        if (control.HasFlag(TrackControl.SerialCopyManagement) && (sector.Frames & 4) != 0)
        {
            control |= TrackControl.CopyPermitted; // The bit alternates at 9.375 Hz.
        }

        q.Clear();
        q[0] = (byte)((int)control << 4);
        WriteTime(Math.Max(0, sector.Frames), q[7..]);
        if (sector.Frames % 100 == 33 && disc.Layout.Mcn is { } mcn)
        {
            q[0] |= 2;
            Convert.FromHexString(mcn + "000").CopyTo(q[1..]);
        }
        else if (sector.Frames % 100 == 83 && track.Isrc is { } isrc)
        {
            q[0] |= 3;
            BinaryPrimitives.WriteInt32BigEndian(
                q[1..], isrc[..5].Aggregate(0, (bits, letter) => (bits << 6) | (letter - '0')) << 2);
            Convert.FromHexString(isrc[5..] + "0").CopyTo(q[5..]);
        }
        else
        {
            bool inLeadOut = sector >= track.End;
            q[0] |= 1;
            q[1] = inLeadOut ? (byte)0xAA : Bcd.Encode(track.Number);
            q[2] = Bcd.Encode(sector < track.Start ? 0 : inLeadOut ? 1 : 1 + track.Indexes.Count(index => index <= sector));
            WriteTime(Math.Abs(sector - (inLeadOut ? track.End : track.Start)), q[3..]);
        }

        SubcodeCrc.Append(q);
    }

    private static void WriteTime(int frames, Span<byte> msf) =>
        (msf[0], msf[1], msf[2]) = (Bcd.Encode(frames / 4500), Bcd.Encode(frames / 75 % 60), Bcd.Encode(frames % 75));
}
