using CddaSuite.Disc;

namespace CddaSuite.Drives;

/// <summary>The reply to READ TOC format 2: the lead-in's own entries, with each session's lead-out.</summary>
internal sealed record FullToc(IReadOnlyList<TocEntry> Entries, IReadOnlyDictionary<int, SectorAddress> LeadOuts)
{
    /// <summary>Room for 99 tracks in 99 sessions.</summary>
    public const int MaxReplyLength = 8192;

    private const int DescriptorLength = 11, LeadOutPoint = 0xA2;

    /// <summary>MMC asks for binary, but some drives pass on the disc's BCD in the times, or in the track numbers too.</summary>
    public static FullToc[] Readings(ReadOnlySpan<byte> reply) =>
    [
        Parse(reply, bcdTimes: false, bcdNumbers: false),
        Parse(reply, bcdTimes: true, bcdNumbers: true),
        Parse(reply, bcdTimes: true, bcdNumbers: false),
    ];

    private static FullToc Parse(ReadOnlySpan<byte> reply, bool bcdTimes, bool bcdNumbers)
    {
        int Time(byte value) => bcdTimes ? Bcd.Decode(value) : value;
        SortedDictionary<int, TocEntry> entries = [];
        Dictionary<int, SectorAddress> leadOuts = [];
        for (int at = 4; at + DescriptorLength <= reply.Length; at += DescriptorLength)
        {
            ReadOnlySpan<byte> descriptor = reply.Slice(at, DescriptorLength);
            int session = descriptor[0], number = bcdNumbers ? Bcd.Decode(descriptor[3]) : descriptor[3];
            if (descriptor[1] >> 4 != 1 || (Time(descriptor[8]), Time(descriptor[9]), Time(descriptor[10]))
                is not ( >= 0 and var minute, >= 0 and < 60 and var second, >= 0 and < CdAudio.SectorsPerSecond and var frame))
            {
                continue;
            }

            SectorAddress address = SectorAddress.FromMsf(minute, second, frame);
            if (descriptor[3] == LeadOutPoint)
            {
                leadOuts.TryAdd(session, address);
            }
            else if (number is >= 1 and <= TableOfContents.MaxTrackNumber)
            {
                entries.TryAdd(number, new TocEntry(number, address, (TrackControl)(descriptor[1] & 15), session));
            }
        }

        return new FullToc([.. entries.Values], leadOuts);
    }
}
