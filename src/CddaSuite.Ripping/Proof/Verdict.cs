namespace CddaSuite.Ripping;

/// <summary>How far a ripped track can be trusted.</summary>
public enum Verdict
{
    /// <summary>Read once and compared with nothing.</summary>
    Unchecked,

    /// <summary>Some samples could not be settled.</summary>
    Suspect,

    /// <summary>Reads agree, but the database holds other audio.</summary>
    Mismatch,

    /// <summary>No database has the track; independent reads from the disc agree on every sample.</summary>
    Consistent,

    /// <summary>Mended with CTDB parity, and then matches.</summary>
    Repaired,

    /// <summary>Matches AccurateRip or CTDB, at this or another pressing's offset.</summary>
    Accurate,
}
