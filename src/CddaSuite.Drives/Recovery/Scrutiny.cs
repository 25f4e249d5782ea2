using CddaSuite.Disc;

namespace CddaSuite.Drives;

/// <summary>Decides how often to read the surroundings of trouble, and when to stop reading a sector.</summary>
internal sealed class Scrutiny(SectorTable table, RecoveryBudget budget)
{
    /// <summary>A scratch comes round again with each turn of the disc, which is at most 22 sectors: this is two turns.</summary>
    public const int Radius = 45;

    private const byte NearFailure = 3;
    private const byte NearFlags = 4;
    private const byte NearUnflaggedError = 6;

    /// <summary>
    /// Attempts without gain before giving up. A read that succeeds one time in three goes this long 1 time in 17,000.
    /// </summary>
    private const int Patience = 24;

    public void AroundFailure(int lba) => Raise(lba, NearFailure);

    /// <summary>Where errors repeat themselves, two reads of a neighbour may agree and both be wrong.</summary>
    public void AroundDispute(int lba, Standing standing) => Raise(lba, standing switch
    {
        { WrongValueRecurs: true } => SectorBallot.StrictReads,
        { UnflaggedDissent: true } => NearUnflaggedError,
        _ => NearFlags,
    });

    public Sector AfterAttempt(Sector sector, bool gained, bool hopeless)
    {
        sector.Fruitless = (byte)(gained ? 0 : Math.Min(sector.Fruitless + 1, Patience));
        bool giveUp = hopeless || IsSpent(sector);
        return sector with { Marks = giveUp ? sector.Marks | SectorMarks.Abandoned : sector.Marks & ~SectorMarks.Abandoned };
    }

    public bool IsSpent(Sector sector) => sector.Fruitless >= Patience || sector.Reads + sector.Failures >= budget.MaxReads;

    private void Raise(int lba, byte reads)
    {
        reads = (byte)Math.Min(reads, budget.MaxReads);
        table.Update(
            new SectorRange(new(lba), 1).Widen(Radius), sector => sector with { Scrutiny = Math.Max(sector.Scrutiny, reads) });
    }
}
