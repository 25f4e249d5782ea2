namespace CddaSuite.Drives;

internal enum ScsiOutcome
{
    Good,

    /// <summary>The drive answered with sense data.</summary>
    CheckCondition,

    TimedOut,

    /// <summary>The system does not let this user, or this device, pass the command through.</summary>
    Forbidden,

    /// <summary>The adapter or cable failed, or the transfer was too large for it.</summary>
    TransportFailed,

    /// <summary>The drive is no longer connected.</summary>
    Gone,
}

/// <summary>How a command ended. The detail is the system's own word for a failure below the drive.</summary>
internal readonly record struct ScsiResult(ScsiOutcome Outcome, int Transferred = 0, Sense Sense = default, string? Detail = null)
{
    // The status codes of SAM.
    private const byte GoodStatus = 0x00, CheckConditionStatus = 0x02, BusyStatus = 0x08;

    public bool IsGood => Outcome == ScsiOutcome.Good;

    public static ScsiResult Good(int transferred = 0) => new(ScsiOutcome.Good, transferred);

    public static ScsiResult Check(Sense sense) => new(ScsiOutcome.CheckCondition, Sense: sense);

    public static ScsiResult Failed(ScsiOutcome outcome, string detail) => new(outcome, Detail: detail);

    /// <summary>The result of a command that reached the drive.</summary>
    public static ScsiResult FromStatus(byte status, ReadOnlySpan<byte> senseData, int transferred) =>
        (status, Sense.Parse(senseData)) switch
        {
            (GoodStatus, { Key: SenseKey.NoSense }) or (_, { Key: SenseKey.RecoveredError }) => Good(transferred),
            (GoodStatus or CheckConditionStatus, var sense) => Check(sense),
            (BusyStatus, _) => Check(Sense.OperationInProgress),
            _ => Failed(ScsiOutcome.TransportFailed, $"SCSI status {status:X2}"),
        };

    public override string ToString() => Outcome switch
    {
        ScsiOutcome.Good => "good",
        ScsiOutcome.CheckCondition => Sense.ToString(),
        ScsiOutcome.TimedOut => "the drive did not answer in time",
        ScsiOutcome.Forbidden => $"the system refused the command ({Detail})",
        ScsiOutcome.Gone => $"the drive is no longer connected ({Detail})",
        _ => $"the connection to the drive failed ({Detail})",
    };
}
