namespace CddaSuite.Drives;

/// <summary>The values that reads have given for one disputed sample, and the rule that settles it.</summary>
internal sealed class SampleVotes
{
    private const int MaxValues = 16;

    /// <summary>Unflagged reads that settle a value when the drive flagged every other.</summary>
    private const int QuorumWithFlags = 3;

    /// <summary>Damage to one byte repeats a value by chance, so more are needed once wrong values come unflagged.</summary>
    private const int Quorum = 4;

    /// <summary>Unflagged reads of a value that outweigh one flag on it. A weak C2 detector misses fewer in a row.</summary>
    private const int ReadsPerFalseAlarm = 24;

    private const int MostFalseAlarms = 3;

    /// <summary>How long to wait for a lone dissenting value to recur, or for another to join it.</summary>
    private const int LoneDissentReads = 64;

    private const double NegligibleOdds = 1e-4;

    private readonly List<Candidate> _values = new(2);

    /// <summary>Starts with the value that the reads before the dispute agreed on.</summary>
    public SampleVotes(uint agreed, int reads)
    {
        if (reads > 0)
        {
            _values.Add(new Candidate(agreed, (byte)reads, 0));
        }
    }

    /// <summary>Whether the damage here gives a new wrong value each time.</summary>
    public bool ErrorsVary => _values.Count > 2 && _values.Count(candidate => candidate.Count > 1) < 2;

    public void Add(uint value, bool flagged)
    {
        int index = _values.FindIndex(candidate => candidate.Value == value);
        if (index < 0)
        {
            if (_values.Count == MaxValues)
            {
                _values.Remove(_values.MinBy(candidate => (candidate.Clean * 2) + candidate.Flagged));
            }

            index = _values.Count;
            _values.Add(new Candidate(value, 0, 0));
        }

        Candidate old = _values[index];
        _values[index] = flagged ? old with { Flagged = (byte)(old.Flagged + 1) } : old with { Clean = (byte)(old.Clean + 1) };
    }

    /// <summary>The best value so far, and how it stands.</summary>
    /// <param name="reads">Reads of the sector.</param>
    /// <param name="context">What its surroundings make believable.</param>
    /// <param name="errorsVary">Whether <see cref="ErrorsVary"/> holds anywhere in the same burst of disputed samples.</param>
    public (uint Value, Standing Standing) Decide(int reads, SampleContext context, bool errorsVary)
    {
        Candidate leader = _values.MaxBy(candidate => candidate.Weight);
        Candidate[] rivals = [.. _values.Where(candidate => candidate.Value != leader.Value)];
        bool unflaggedDissent = rivals.Any(rival => rival.Clean > 0);
        var standing = new Standing(
            ReadsLacking: Math.Max(0, (unflaggedDissent ? Quorum : QuorumWithFlags) - leader.Clean),
            CanGain: true,
            unflaggedDissent,
            WrongValueRecurs: leader.Flagged > 1 || rivals.Any(rival => rival.Count > 1));

        if (unflaggedDissent)
        {
            standing = standing.Lacking(SectorBallot.StrictReads - reads);
        }

        if (leader is { Clean: > 0, Flagged: > 0 })
        {
            standing = leader.Flagged > MostFalseAlarms
                ? standing.Stuck()
                : standing.Lacking((leader.Flagged * ReadsPerFalseAlarm) - leader.Clean);
        }

        foreach (Candidate rival in rivals)
        {
            standing = Challenge(standing, leader, rival, context);
        }

        // The right value once and a repeatable error every other time look just like one stray error. Only a second,
        // different error, or a dissenter that is plainly a click, tells them apart.
        if (!errorsVary
            && rivals is [{ Clean: 1, Flagged: 0 } lone]
            && (!context.IsWild(lone.Value) || context.IsWild(leader.Value)))
        {
            standing = reads < LoneDissentReads ? standing.Lacking(LoneDissentReads - reads) : standing.Stuck();
        }

        return (standing.ReadsLacking == 0 ? leader.Value : LeastHarmful(leader, context), standing);
    }

    private static Standing Challenge(Standing standing, Candidate leader, Candidate rival, SampleContext context)
    {
        if (rival.Clean > 0 && context.IsWild(leader.Value) && !context.IsWild(rival.Value))
        {
            return standing.Lacking(1);
        }

        if (rival.Count < 2 || (rival.Clean < 2 && leader.Flagged == 0))
        {
            return standing;
        }

        // Two values recur. Numbers cannot decide that; C2 can, if it keeps flagging one and has never flagged the other.
        if (rival.Flagged == 0 || leader.Flagged > 0)
        {
            return rival.Clean == 0 ? standing : standing.Stuck();
        }

        double missRate = 1 - ((double)rival.Flagged / (rival.Count + 1));
        return standing.Lacking((int)Math.Ceiling(Math.Log(NegligibleOdds, missRate)) - leader.Clean);
    }

    private uint LeastHarmful(Candidate leader, SampleContext context)
    {
        if (!context.IsWild(leader.Value))
        {
            return leader.Value;
        }

        Candidate believable =
            _values.Where(candidate => !context.IsWild(candidate.Value)).DefaultIfEmpty().MaxBy(candidate => candidate.Weight);
        return believable.Clean > 0 ? believable.Value
            : leader.Clean > 1 || leader is { Clean: 1, Flagged: 0 } && _values.Count(
                candidate => candidate.Clean > 0) == 1 ? leader.Value
            : context.Expected;
    }

    private readonly record struct Candidate(uint Value, byte Clean, byte Flagged)
    {
        public int Count => Clean + Flagged;

        /// <summary>Any value read unflagged outranks those that never were.</summary>
        public int Weight => Clean > 0 ? 1000 + Clean - (3 * Flagged) : Flagged;
    }
}

/// <summary>How far a sample, or a sector, is from being settled.</summary>
/// <param name="ReadsLacking">The fewest further reads that could settle it, summed over samples; 0 when it is settled.</param>
/// <param name="CanGain">False when no number of reads would.</param>
/// <param name="UnflaggedDissent">The drive has passed a wrong value as good.</param>
/// <param name="WrongValueRecurs">The damage gives the same wrong value more than once.</param>
internal readonly record struct Standing(int ReadsLacking, bool CanGain, bool UnflaggedDissent, bool WrongValueRecurs)
{
    public Standing Lacking(int reads) => this with { ReadsLacking = Math.Max(ReadsLacking, reads) };

    public Standing Stuck() => Lacking(1) with { CanGain = false };
}
