namespace CddaSuite.Drives;

/// <summary>
/// Finds out whether this damage reads better slowly. Some does, and on the rest slowing down only costs time, so a few
/// rounds of re-reads are slow and all are once that has clearly done better.
/// </summary>
internal sealed class SpeedTrial
{
    public const int SlowSpeed = 8;

    private const int RoundsPerTrial = 6;
    private const int FirstTrialRound = 3;

    /// <summary>Standard deviations by which slow reads must be ahead.</summary>
    private const double Significance = 3;

    private (int Reads, int Bad) _fast;
    private (int Reads, int Bad) _slow;

    public bool IsSlowRound(int round) => round % RoundsPerTrial == FirstTrialRound || SlowIsBetter();

    /// <summary>Counts re-reads of sectors that have given trouble before.</summary>
    public void Add(bool slow, int reads, int bad)
    {
        ref (int Reads, int Bad) tally = ref slow ? ref _slow : ref _fast;
        tally = (tally.Reads + reads, tally.Bad + bad);
    }

    private bool SlowIsBetter()
    {
        if (_fast.Reads == 0 || _slow.Reads == 0)
        {
            return false;
        }

        double overall = (double)(_fast.Bad + _slow.Bad) / (_fast.Reads + _slow.Reads);
        double deviation = Math.Sqrt(overall * (1 - overall) * ((1.0 / _fast.Reads) + (1.0 / _slow.Reads)));
        return ((double)_fast.Bad / _fast.Reads) - ((double)_slow.Bad / _slow.Reads) > Significance * deviation;
    }
}
