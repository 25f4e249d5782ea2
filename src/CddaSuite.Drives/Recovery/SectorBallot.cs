using CddaSuite.Disc;

namespace CddaSuite.Drives;

/// <summary>
/// The vote on a sector whose reads differ or are flagged. It is taken sample by sample, so a sector that never reads
/// whole is still rebuilt.
/// </summary>
/// <param name="reads">The reads that agreed before the dispute.</param>
internal sealed class SectorBallot(int reads)
{
    /// <summary>
    /// Reads of a sector in which the drive has passed a wrong value as good: enough for a second value to recur, if the
    /// damage is of the kind that repeats itself.
    /// </summary>
    public const int StrictReads = 24;

    private const int BaseBytes = 5500;
    private const int BytesPerDisputedSample = 220;

    private readonly SampleVotes?[] _votes = new SampleVotes?[CdAudio.SamplesPerSector];
    private readonly bool[] _disputed = new bool[CdAudio.SamplesPerSector];
    private int _reads = reads;

    /// <summary>An upper estimate of the memory held.</summary>
    public int Bytes { get; private set; } = BaseBytes;

    /// <summary>The standing after the last read.</summary>
    public Standing Standing { get; private set; }

    /// <summary>Counts a read and brings <paramref name="best"/> up to date.</summary>
    /// <param name="best">The best audio so far; undisputed samples are known only from it.</param>
    /// <param name="read">The new read.</param>
    /// <param name="flags">Its C2 flags by sample; empty if there are none.</param>
    /// <param name="locked">The samples that are past voting on; empty if there are none.</param>
    /// <returns>Whether the read brought the sector closer to being settled.</returns>
    public bool Add(Span<uint> best, ReadOnlySpan<uint> read, ReadOnlySpan<bool> flags, ReadOnlySpan<bool> locked)
    {
        for (int index = 0; index < _votes.Length; index++)
        {
            bool flagged = !flags.IsEmpty && flags[index];
            if (!locked.IsEmpty && locked[index])
            {
                (_votes[index], _disputed[index]) = (null, false);
            }
            else if (!_disputed[index] && (flagged || read[index] != best[index]))
            {
                (_votes[index], _disputed[index]) = (new SampleVotes(best[index], _reads), true);
                Bytes += BytesPerDisputedSample;
            }

            _votes[index]?.Add(read[index], flagged);
        }

        _reads++;
        Standing before = Standing;
        Standing = Decide(best);
        return Standing.ReadsLacking < before.ReadsLacking || before.ReadsLacking == 0;
    }

    private Standing Decide(Span<uint> best)
    {
        int? meanStep = SampleContext.MeanStep(best, _disputed);
        Standing total = default;
        bool errorsVary = false;
        for (int index = 0; index < _votes.Length; index++)
        {
            if (_votes[index] is { } votes)
            {
                if (index == 0 || !_disputed[index - 1])
                {
                    errorsVary = _votes.Skip(index).TakeWhile(other => other is not null).Any(other => other!.ErrorsVary);
                }

                SampleContext context = SampleContext.At(index, best, _disputed, meanStep);
                (best[index], Standing standing) = votes.Decide(_reads, context, errorsVary);
                total = new Standing(
                    total.ReadsLacking + standing.ReadsLacking,
                    total.CanGain || standing is { CanGain: true, ReadsLacking: > 0 },
                    total.UnflaggedDissent || standing.UnflaggedDissent,
                    total.WrongValueRecurs || standing.WrongValueRecurs);
            }
        }

        return total;
    }
}
