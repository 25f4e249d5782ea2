namespace CddaSuite.Disc;

/// <summary>
/// Where a track's indexes change, from the index seen at each sector. Frames without a CRC can show any index, so only the
/// largest set of sightings that never goes backwards is believed.
/// </summary>
internal sealed class IndexMap
{
    /// <summary>Stands for INDEX 00 of the next track, which follows every index of this one.</summary>
    public const int NextPregap = 100;

    /// <summary>The most unseen sectors across which a boundary is still placed.</summary>
    private const int MaxUncertainty = 10;

    private readonly Track _track;
    private readonly List<Run> _runs = [];

    /// <param name="track">The track.</param>
    /// <param name="seen">The index at each of its sectors; zero where none was seen.</param>
    public IndexMap(Track track, ReadOnlySpan<byte> seen)
    {
        _track = track;
        var bestEndingIn = new Run?[NextPregap + 1];
        for (int at = 0; at < seen.Length;)
        {
            int index = seen[at];
            int length = seen[at..].IndexOfAnyExcept(seen[at]) is > 0 and var found ? found : seen.Length - at;
            if (index > 0)
            {
                // Indexes count up in ones, but a search may not have met them all yet.
                Run? before = bestEndingIn.Take(index + 1).MaxBy(run => run?.ChainWeight ?? 0);
                (SectorAddress first, int weight) = (track.Start + at, (before?.ChainWeight ?? 0) + length);
                bestEndingIn[index] = before?.Index == index
                    ? before with { End = first + length, ChainWeight = weight, Sightings = before.Sightings + length }
                    : new Run(index, first, first + length, length, weight, before);
            }

            at += length;
        }

        for (Run? run = bestEndingIn.MaxBy(run => run?.ChainWeight ?? 0); run is not null; run = run.Before)
        {
            _runs.Insert(0, run);
        }
    }

    /// <summary>The addresses of INDEX 02 and later, up to the first that was not seen to begin.</summary>
    public IReadOnlyList<SectorAddress> Indexes =>
    [
        .. _runs.Where(run => run is { Index: > 1 and < NextPregap, Sightings: > 1 })
            .TakeWhile((run, i) => run.Index == i + 2 && IsPlaced(run))
            .Select(run => run.First),
    ];

    /// <summary>The length of the next track's pregap; null if its start was not seen.</summary>
    public int? PregapAfter
    {
        get
        {
            if (_runs is not [.., var last] || last.Index != NextPregap)
            {
                return _runs.Count > 0 && _track.End - _runs[^1].End <= MaxUncertainty ? 0 : null;
            }

            if (!IsPlaced(last))
            {
                return null;
            }

            // A code frame on the boundary hides it. Whole seconds are by far the commonest length.
            int shortest = _track.End - last.First, longest = _track.End - last.Before!.End;
            int wholeSeconds = longest - (longest % CdAudio.SectorsPerSecond);
            return Math.Max(shortest, wholeSeconds);
        }
    }

    /// <summary>The unseen stretches in which an index changes or may change, for a search to read.</summary>
    public IEnumerable<SectorRange> Unsettled() => _runs
        .Select(run => SectorRange.Between(run.Before?.End ?? (run.Index == 1 ? run.First : _track.Start), run.First))
        .Append(_runs is [.., { Index: NextPregap }]
            ? default
            : SectorRange.Between(_runs.LastOrDefault()?.End ?? _track.Start, _track.End))
        .Where(range => range.Count > 0);

    private static bool IsPlaced(Run run) => run.Before is not null && run.First - run.Before.End <= MaxUncertainty;

    /// <summary>The sightings of one index, as the last link of the best chain that ends in it.</summary>
    private sealed record Run(int Index, SectorAddress First, SectorAddress End, int Sightings, int ChainWeight, Run? Before);
}
