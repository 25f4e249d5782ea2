namespace CddaSuite.Simulator;

/// <summary>What a simulated drive has done so far.</summary>
internal sealed class DriveCounters
{
    /// <summary>The time that a real drive of this profile would have taken.</summary>
    public TimeSpan DriveTime => TimeSpan.FromSeconds(Seconds);

    public long Commands { get; set; }

    public long SectorsFromDisc { get; set; }

    public long SectorsFromCache { get; set; }

    public long Seeks { get; set; }

    public long FailedReads { get; set; }

    internal double Seconds { get; set; }
}
