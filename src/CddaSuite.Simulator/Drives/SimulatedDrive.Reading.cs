using System.Buffers.Binary;
using CddaSuite.Disc;
using CddaSuite.Drives;

namespace CddaSuite.Simulator;

// READ CD.
internal sealed partial class SimulatedDrive
{
    /// <summary>How far a drive that overreads can go.</summary>
    private const int OverreadSectors = 100;

    private ScsiResult ReadCd(SimulatedDisc disc, ReadOnlySpan<byte> cdb, Span<byte> data)
    {
        var sectors = new SectorRange(
            new SectorAddress(BinaryPrimitives.ReadInt32BigEndian(cdb[2..])), (cdb[6] << 16) | (cdb[7] << 8) | cdb[8]);
        var mode = new ReadMode((C2Form)((cdb[9] >> 1) & 3), (SubchannelForm)(cdb[10] & 7));
        ModeFault fault = Profile.ModeFaults?.Invoke(mode, Counters.SectorsFromDisc) ?? ModeFault.None;
        if (fault == ModeFault.Refuses || (mode.HasC2 && !Profile.C2)
            || (mode.HasQ && !Profile.SubchannelForms.Contains(mode.Subchannel))
            || (long)sectors.Count * mode.SectorBytes > data.Length)
        {
            return ScsiResult.Check(Sense.InvalidField);
        }

        if (fault == ModeFault.MediumError)
        {
            return ScsiResult.Check(Sense.UnrecoveredRead);
        }

        data = data[..(sectors.Count * mode.SectorBytes)];
        int plainLength = sectors.Count * CdAudio.BytesPerSector;
        Span<byte> sent = fault == ModeFault.LeavesTailUntouched ? new byte[data.Length] : data;
        ScsiResult result = Transfer(disc, sectors, fault == ModeFault.SendsOnlyAudio ? ReadMode.Plain : mode, fault, sent);
        if (fault == ModeFault.LeavesTailUntouched)
        {
            sent[..plainLength].CopyTo(data);
        }
        else if (fault is ModeFault.LeavesTailBlank or ModeFault.SendsOnlyAudio)
        {
            data[plainLength..].Clear();
        }

        return result;
    }

    private ScsiResult Transfer(SimulatedDisc disc, SectorRange sectors, ReadMode mode, ModeFault fault, Span<byte> data)
    {
        for (int i = 0; i < sectors.Count; i++)
        {
            SectorAddress sector = sectors.Start + i;
            if (!CanReach(disc, sector))
            {
                return Profile.StallsOnOverread
                    ? new ScsiResult(ScsiOutcome.TimedOut)
                    : ScsiResult.Check(Sense.AddressOutOfRange);
            }

            if (disc.HoldsData(sector) && !Profile.IgnoresSectorType)
            {
                return ScsiResult.Check(Sense.IllegalModeForTrack);
            }

            if (_mechanism.Read(disc, sector, out DamageKind failure) is not { } decoded)
            {
                return failure == DamageKind.Stall
                    ? new ScsiResult(ScsiOutcome.TimedOut)
                    : ScsiResult.Check(Sense.UnrecoveredRead);
            }

            Span<byte> target = data.Slice(i * mode.SectorBytes, mode.SectorBytes), extras = target[CdAudio.BytesPerSector..];
            decoded.AsSpan(0, CdAudio.BytesPerSector).CopyTo(target);
            if (disc.HoldsData(sector))
            {
                target[..12].Fill(0xFF);
                target[0] = target[11] = 0;
            }

            extras.Clear();
            if (mode.HasC2)
            {
                Span<byte> c2 = Profile.SubchannelPrecedesC2 ? extras[^mode.C2Bytes..] : extras[..mode.C2Bytes];
                WriteC2(decoded.AsSpan(CdAudio.BytesPerSector), fault, c2);
            }

            if (mode.HasQ && fault != ModeFault.EmptySubchannel)
            {
                WriteSubchannel(disc, sector, mode.Subchannel, extras[(Profile.SubchannelPrecedesC2 ? 0 : mode.C2Bytes)..]);
            }
        }

        if (Profile.ReadAheadSectors > 0 && _mechanism.Head >= sectors.End)
        {
            _mechanism.ReadAhead(
                disc, new SectorAddress(Math.Min(sectors.End.Lba + Profile.ReadAheadSectors, disc.Layout.LeadOut.Lba)));
        }

        return ScsiResult.Good(data.Length);
    }

    private bool CanReach(SimulatedDisc disc, SectorAddress sector) =>
        !disc.IsBlank && sector.Lba >= (Profile.ReadsLeadIn ? -OverreadSectors : 0)
        && sector < disc.TrackAt(sector).End + (Profile.ReadsLeadOut ? OverreadSectors : 0);

    private void WriteC2(ReadOnlySpan<byte> pointers, ModeFault fault, Span<byte> target)
    {
        target[Profile.C2BlockByteComesLast ? ^2 : 0] = (byte)(pointers.ContainsAnyExcept((byte)0) ? 0xFF : 0);
        pointers.CopyTo(Profile.C2BlockByteComesLast ? target : target[^pointers.Length..]);
        if (fault == ModeFault.FlagsEverything)
        {
            target.Fill(0xFF);
        }
    }

    private void WriteSubchannel(SimulatedDisc disc, SectorAddress sector, SubchannelForm form, Span<byte> target)
    {
        Span<byte> q = stackalloc byte[QFrame.Size];
        SubchannelMaster.Write(disc, sector + Profile.SubchannelShift, q);
        if (form == SubchannelForm.Formatted && Profile.FormattedQIsBinary && (q[0] & 15) == 1)
        {
            foreach (ref byte value in q[1..10])
            {
                value = value == 0xAA ? value : (byte)Bcd.Decode(value);
            }
        }

        bool spoilt = Profile.QErrorRate > 0 && _luck.NextDouble() < Profile.QErrorRate;
        for (int flips = spoilt ? Profile.QErrorBits : 0; flips > 0; flips--)
        {
            q[_luck.Next(q.Length)] ^= (byte)(1 << _luck.Next(8));
        }

        if (form == SubchannelForm.Formatted)
        {
            q[..(Profile.FormattedQLacksCrc ? 10 : 12)].CopyTo(target);
            return;
        }

        int pause = sector < disc.TrackAt(sector).Start ? 0x80 : 0;
        for (int bit = 0; bit < 96; bit++)
        {
            target[bit] = (byte)(pause | (((q[bit / 8] >> (7 - (bit % 8))) & 1) << 6));
        }
    }
}
