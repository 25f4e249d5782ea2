using CddaSuite.Disc;

namespace CddaSuite.Drives;

/// <summary>A set of samples that only grows, at the drive's addresses. Each run ends before its <c>end</c>.</summary>
internal sealed class SampleRuns
{
    private readonly List<(long Start, long End)> _runs = [];

    /// <summary>Adds a run, and returns those of its sectors that are now wholly in the set.</summary>
    public SectorRange Add(long start, long end)
    {
        SectorRange touched = ReadOffset.Covering(start, end);
        foreach ((long Start, long End) run in _runs.FindAll(run => run.Start <= end && run.End >= start))
        {
            _runs.Remove(run);
            (start, end) = (Math.Min(start, run.Start), Math.Max(end, run.End));
        }

        _runs.Add((start, end));
        return ReadOffset.Within(start, end).Intersect(touched);
    }

    public bool Contains(long start, long end) => _runs.Exists(run => run.Start <= start && end <= run.End);

    /// <summary>Sets the flag of each sample of a sector that is in the set, and returns whether there is one.</summary>
    public bool Flag(SectorAddress sector, Span<bool> flags)
    {
        bool any = false;
        foreach ((long start, long end) in _runs)
        {
            int from = (int)Math.Clamp(start - sector.FirstSample, 0, flags.Length);
            int to = (int)Math.Clamp(end - sector.FirstSample, from, flags.Length);
            flags[from..to].Fill(true);
            any |= to > from;
        }

        return any;
    }
}
