using CddaSuite.Disc;

namespace CddaSuite.Ripping;

/// <summary>A kind of place that the page marks.</summary>
/// <param name="Style">Its class in the style sheet.</param>
/// <param name="Label">Its name in the legend.</param>
/// <param name="Ranges">Where a track has it.</param>
internal sealed record Trouble(string Style, string Label, Func<ReportTrack, IReadOnlyList<SectorRange>> Ranges)
{
    /// <summary>In the order of drawing, so that the gravest lies on top.</summary>
    public static IReadOnlyList<Trouble> Kinds { get; } =
    [
        new("reread", "Re-read", track => track.Reread),
        new("mended", "Repaired", track => track.Repaired),
        new("doubtful", "Doubtful", track => track.Suspect),
    ];

    /// <summary>A track's places, joined where a picture could not tell them apart.</summary>
    public IEnumerable<SectorRange> Marks(ReportTrack track, Track onDisc, int maxGap) =>
        SectorRange.Merge(Ranges(track).Select(onDisc.Sectors.Intersect), maxGap);
}
