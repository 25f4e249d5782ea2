using CddaSuite.Disc;
using CddaSuite.Lookup;

namespace CddaSuite.Ripping;

/// <summary>
/// The samples that go into each database's checksums. Both leave out the disc's edges, which many drives cannot read.
/// </summary>
internal static class ChecksumRanges
{
    private const int AccurateRipEdge = 5 * CdAudio.SamplesPerSector;
    private const int OffsetFindingSector = 450;

    /// <summary>The first track leaves out one sample fewer than the last does.</summary>
    public static SampleRange AccurateRip(TableOfContents toc, Track track) => new(
        track.Start.FirstSample + (track.Number == toc.AudioTracks[0].Number ? AccurateRipEdge - 1 : 0),
        track.End.FirstSample - (track.Number == toc.AudioTracks[^1].Number ? AccurateRipEdge : 0));

    /// <summary>Null if the track is too short to have that sector.</summary>
    public static SampleRange? Frame450(Track track) =>
        track.SectorCount > OffsetFindingSector ? SampleRange.Of(new(track.Start + OffsetFindingSector, 1)) : null;

    /// <summary>All of the audio but its first row, its last whole row and the part of a row after that.</summary>
    public static SampleRange CtdbWindow(TableOfContents toc)
    {
        long start = toc.AudioTracks[0].Start.FirstSample;
        long rows = Math.Max(0, ((toc.AudioTracks[^1].End.FirstSample - start) / CtdbEntry.Stride) - 2);
        return new(start + CtdbEntry.Stride, start + ((1 + rows) * CtdbEntry.Stride));
    }

    public static SampleRange Ctdb(TableOfContents toc, Track track) => CtdbWindow(toc).Intersect(SampleRange.Of(track.Sectors));
}
