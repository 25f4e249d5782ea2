using System.Buffers.Binary;
using CddaSuite.Disc;

namespace CddaSuite.Drives;

/// <summary>A track as a drive lists it.</summary>
internal readonly record struct TocEntry(int Number, SectorAddress Start, TrackControl Control, int Session = 1)
{
    public bool IsAudio => !Control.HasFlag(TrackControl.Data);
}

/// <summary>The reply to READ TOC format 0: starts and the last lead-out, with nothing about sessions.</summary>
internal sealed record TrackList(IReadOnlyList<TocEntry> Entries, SectorAddress? LeadOut)
{
    public const int MaxReplyLength = 4 + (DescriptorLength * (TableOfContents.MaxTrackNumber + 1));
    public const byte LeadOutNumber = 0xAA;

    private const int DescriptorLength = 8;

    /// <summary>A first track that is flagged as data yet starts late may be audio with data hidden in its pregap.</summary>
    public bool FirstTrackIsDoubtful => Entries is [{ IsAudio: false, Start.Lba: > 0 }, ..];

    public bool MayHoldAudio => FirstTrackIsDoubtful || Entries.Any(entry => entry.IsAudio);

    /// <summary>Takes what is there; <see cref="TableOfContents"/> judges whether it makes sense.</summary>
    public static TrackList Parse(ReadOnlySpan<byte> reply)
    {
        List<TocEntry> entries = [];
        for (int at = 4; at + DescriptorLength <= reply.Length; at += DescriptorLength)
        {
            SectorAddress start = Address(reply[(at + 4)..]);
            if (reply[at + 2] == LeadOutNumber)
            {
                return new TrackList(entries, start);
            }

            entries.Add(new TocEntry(reply[at + 2], start, (TrackControl)(reply[at + 1] & 15)));
        }

        return new TrackList(entries, null);
    }

    /// <summary>Builds the reply that a drive would give, for drivers that hand out the entries in a form of their own.</summary>
    public int WriteTo(Span<byte> reply)
    {
        int length = 4;
        foreach (TocEntry entry in Entries.Append(new TocEntry(LeadOutNumber, LeadOut ?? default, default)))
        {
            (reply[length + 1], reply[length + 2]) = ((byte)(0x10 | (int)entry.Control), (byte)entry.Number);
            BinaryPrimitives.WriteInt32BigEndian(reply[(length + 4)..], entry.Start.Lba);
            length += DescriptorLength;
        }

        BinaryPrimitives.WriteUInt16BigEndian(reply, (ushort)(length - 2));
        return length;
    }

    private static SectorAddress Address(ReadOnlySpan<byte> field)
    {
        // Some drives give a negative address in only 24 bits.
        int lba = BinaryPrimitives.ReadInt32BigEndian(field);
        lba = lba >> 16 == 0xFF ? lba - (1 << 24) : lba;

        // MMC maps 90:00:00 and later to the lead-in, but on an overlong disc they are real addresses.
        return new SectorAddress(lba is >= -45_150 and < -SectorAddress.MsfOrigin ? lba + 450_000 : lba);
    }
}
