using System.Buffers.Binary;
using System.Text;

namespace CddaSuite.Audio;

/// <summary>An index point, at a sample counted from the start of the file.</summary>
internal readonly record struct FlacCueIndex(int Number, long Sample);

/// <summary>A track of a <see cref="FlacCueSheet"/>. Its first sample is that of its first index, be that 0 or 1.</summary>
internal sealed record FlacCueTrack(
    int Number, long FirstSample, string? Isrc, bool IsAudio, bool PreEmphasis, IReadOnlyList<FlacCueIndex> Indexes);

/// <summary>
/// The cue sheet block (RFC 9639, section 8.7), as stored: whether it describes a possible disc is not checked.
/// </summary>
internal sealed record FlacCueSheet(string? Catalog, long LeadInSamples, IReadOnlyList<FlacCueTrack> Tracks, long LeadOutSample)
{
    private const int HeaderBytes = 396, TrackBytes = 36, IndexBytes = 12;
    private const int CatalogBytes = 128, IsrcBytes = 12;
    private const byte NotAudioFlag = 0x80, PreEmphasisFlag = 0x40;

    /// <summary>Null if the block is cut short or has no lead-out.</summary>
    public static FlacCueSheet? TryParse(ReadOnlySpan<byte> block)
    {
        if (block.Length < HeaderBytes || block[HeaderBytes - 1] == 0)
        {
            return null;
        }

        var tracks = new List<FlacCueTrack>();
        ReadOnlySpan<byte> rest = block[HeaderBytes..];
        while (tracks.Count < block[HeaderBytes - 1])
        {
            if (rest.Length < TrackBytes || rest.Length < TrackBytes + (rest[TrackBytes - 1] * IndexBytes))
            {
                return null;
            }

            long start = ReadSample(rest);
            var indexes = new FlacCueIndex[rest[TrackBytes - 1]];
            for (int index = 0; index < indexes.Length; index++)
            {
                ReadOnlySpan<byte> point = rest[(TrackBytes + (index * IndexBytes))..];
                indexes[index] = new FlacCueIndex(point[8], start + ReadSample(point));
            }

            byte flags = rest[9 + IsrcBytes];
            tracks.Add(new FlacCueTrack(
                rest[8], start, ReadText(rest.Slice(9, IsrcBytes)),
                (flags & NotAudioFlag) == 0, (flags & PreEmphasisFlag) != 0, indexes));
            rest = rest[(TrackBytes + (indexes.Length * IndexBytes))..];
        }

        return new FlacCueSheet(
            ReadText(block[..CatalogBytes]), ReadSample(block[CatalogBytes..]), tracks[..^1], tracks[^1].FirstSample);
    }

    // A stream has at most 2^36 samples; holding absurd values there keeps sums of them from wrapping.
    private static long ReadSample(ReadOnlySpan<byte> field) =>
        (long)Math.Min(BinaryPrimitives.ReadUInt64BigEndian(field), 1UL << 36);

    private static string? ReadText(ReadOnlySpan<byte> field) =>
        Encoding.ASCII.GetString(field).Split('\0')[0] is { Length: > 0 } text ? text : null;
}
