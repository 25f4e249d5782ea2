using System.Buffers.Binary;
using CddaSuite.Disc;

namespace CddaSuite.Drives;

/// <summary>
/// Splits READ CD replies of one mode into audio, C2 and Q, and learns from them how this drive departs from MMC.
/// </summary>
internal sealed class SectorUnpacker(ReadMode mode)
{
    /// <summary>Sectors without one sound Q frame, or without one free of C2 flags, before the mode is given up.</summary>
    private const int QPatience = 64, C2Patience = 300;

    private const int MaxEncodingLead = 1000;

    private bool _subchannelFirst, _blockByteLast, _sawQ, _sawCleanC2;
    private int _sectors, _binaryLead;

    public bool QIsUseless => mode.HasQ && !_sawQ && _sectors >= QPatience;

    public bool C2IsUseless => mode.HasC2 && !_sawCleanC2 && _sectors >= C2Patience;

    /// <summary>True if the last sector's Q is sound, which shows that the whole reply lies where it should.</summary>
    public bool Unpack(ReadOnlySpan<byte> reply, SectorRange sectors, SectorBatch into)
    {
        into.Reset(sectors.Count, mode.HasC2, mode.HasQ);
        bool lastIsSound = mode.HasQ && UnpackQ(reply, sectors, into);
        if (mode.HasQ && mode.HasC2 && !_sawQ)
        {
            // MMC puts C2 ahead of the subchannel; some drives do the opposite.
            _subchannelFirst = true;
            lastIsSound = UnpackQ(reply, sectors, into);
            _subchannelFirst = _sawQ;
        }

        int c2At = CdAudio.BytesPerSector + (_subchannelFirst ? mode.SubchannelBytes : 0);
        for (int i = 0; i < sectors.Count; i++)
        {
            ReadOnlySpan<byte> sector = reply.Slice(i * mode.SectorBytes, mode.SectorBytes);
            sector[..CdAudio.BytesPerSector].CopyTo(into.Audio[(i * CdAudio.BytesPerSector)..]);
            if (mode.HasC2)
            {
                Pointers(sector.Slice(c2At, mode.C2Bytes)).CopyTo(into.C2(i));
                _sawCleanC2 = _sawCleanC2 || !into.C2(i).ContainsAnyExcept((byte)0);
            }
        }

        _sectors = Math.Min(_sectors + sectors.Count, C2Patience);
        return lastIsSound;
    }

    // MMC puts the block error byte first, where it cannot be zero if any pointer is set. Some drives put it last.
    private ReadOnlySpan<byte> Pointers(ReadOnlySpan<byte> c2)
    {
        _blockByteLast = _blockByteLast || (c2[0] == 0 && c2[2..].ContainsAnyExcept((byte)0));
        return _blockByteLast ? c2[..SectorBatch.C2Size] : c2[^SectorBatch.C2Size..];
    }

    private bool UnpackQ(ReadOnlySpan<byte> reply, SectorRange sectors, SectorBatch into)
    {
        int at = CdAudio.BytesPerSector + (_subchannelFirst ? 0 : mode.C2Bytes);
        for (int i = 0; i < sectors.Count; i++)
        {
            ReadOnlySpan<byte> subchannel = reply.Slice((i * mode.SectorBytes) + at, mode.SubchannelBytes);
            if (mode.Subchannel == SubchannelForm.Raw)
            {
                Deinterleave(subchannel, into.Q(i));
            }
            else
            {
                subchannel[..QFrame.Size].CopyTo(into.Q(i));
                WeighEncoding(into.Q(i), sectors.Start + i);
            }
        }

        bool sound = false;
        for (int i = 0; i < sectors.Count; i++)
        {
            if (_binaryLead > 0)
            {
                ToBcd(into.Q(i));
            }

            var frame = new QFrame(into.Q(i));
            sound = frame.PositionNear(sectors.Start + i) is not null && (frame.HasValidCrc || frame.LacksCrc);
            _sawQ |= sound;
        }

        return sound;
    }

    // Some drives turn formatted Q into binary. The address that was asked for shows which reading is right.
    private void WeighEncoding(ReadOnlySpan<byte> q, SectorAddress sector)
    {
        Span<byte> converted = stackalloc byte[QFrame.Size];
        q.CopyTo(converted);
        ToBcd(converted);
        int Fits(ReadOnlySpan<byte> frame) => new QFrame(frame).PositionNear(sector) is null ? 0 : 1;
        _binaryLead = Math.Clamp(_binaryLead + Fits(converted) - Fits(q), -MaxEncodingLead, MaxEncodingLead);
    }

    private static void ToBcd(Span<byte> q)
    {
        if (!new QFrame(q).IsPosition)
        {
            return;
        }

        // The CRC is either the disc's own, and holds once the bytes are BCD again, or was made over the binary ones.
        bool coversBinary = SubcodeCrc.IsValid(q);
        foreach (ref byte value in q[1..10])
        {
            value = value < 100 ? Bcd.Encode(value) : value == 0xAA ? value : (byte)0xFF;
        }

        if (coversBinary)
        {
            SubcodeCrc.Append(q);
        }
    }

    private static void Deinterleave(ReadOnlySpan<byte> raw, Span<byte> q)
    {
        for (int i = 0; i < q.Length; i++)
        {
            // The product gathers the low bit of each of eight bytes into the top byte, first byte highest.
            ulong bits = (BinaryPrimitives.ReadUInt64LittleEndian(raw[(8 * i)..]) >> 6) & 0x0101010101010101;
            q[i] = (byte)((bits * 0x8040201008040201) >> 56);
        }
    }
}
