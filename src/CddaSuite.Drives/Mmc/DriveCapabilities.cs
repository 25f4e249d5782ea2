using System.Buffers.Binary;

namespace CddaSuite.Drives;

/// <summary>What a drive claims, which is not always so. Null is what it does not say.</summary>
internal sealed record DriveCapabilities
{
    private const int CapabilitiesPage = 0x2A, CdReadFeature = 0x1E;

    /// <summary>False only if the drive denies having C2 pointers.</summary>
    public bool C2 { get; init; } = true;

    /// <summary>Whether a read after a seek starts on the exact sample.</summary>
    public bool? AccurateStream { get; init; }

    public int? BufferBytes { get; init; }

    /// <summary>The top speed, as a multiple of playing speed.</summary>
    public int? MaxSpeed { get; init; }

    public static DriveCapabilities Read(MmcLink link)
    {
        DriveCapabilities claimed = ParseModePage(link.Query(MmcCommands.ModeSense(CapabilitiesPage, 128), 128));

        // The page is a legacy of MMC-3; later drives may tell of C2 only in the CD Read feature.
        return link.Query(MmcCommands.GetFeature(CdReadFeature, 16), 16)
            is [_, _, _, _, _, _, _, _, 0, CdReadFeature, _, _, var flags, ..]
            ? claimed with { C2 = (flags & 0x02) != 0 || claimed is { C2: true, AccurateStream: not null } }
            : claimed;
    }

    /// <summary>Reads a MODE SENSE (10) reply that holds the Capabilities and Mechanical Status page.</summary>
    internal static DriveCapabilities ParseModePage(ReadOnlySpan<byte> reply)
    {
        int at = reply.Length < 8 ? reply.Length : 8 + BinaryPrimitives.ReadUInt16BigEndian(reply[6..]);
        if (at + 14 > reply.Length || (reply[at] & 0x3F) != CapabilitiesPage)
        {
            return new DriveCapabilities();
        }

        ReadOnlySpan<byte> page = reply[at..];
        int speed = (int)Math.Round(BinaryPrimitives.ReadUInt16BigEndian(page[8..]) / 176.4);
        int buffer = BinaryPrimitives.ReadUInt16BigEndian(page[12..]) * 1024;
        return new DriveCapabilities
        {
            C2 = (page[5] & 0x10) != 0,
            AccurateStream = (page[5] & 0x02) != 0,
            MaxSpeed = speed > 0 ? speed : null,
            BufferBytes = buffer > 0 ? buffer : null,
        };
    }
}
