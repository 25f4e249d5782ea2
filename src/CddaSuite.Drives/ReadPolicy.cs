namespace CddaSuite.Drives;

/// <summary>
/// How sure a <see cref="DriveSource"/> makes of audio before it plays it. Doubtful audio comes with a warning.
/// </summary>
public enum ReadPolicy
{
    /// <summary>Two reads from the disc have agreed, or recovery has done what it can.</summary>
    Confirmed,

    /// <summary>One read.</summary>
    Once,

    /// <summary>One read, ahead of the listeners; what damage would make late is concealed.</summary>
    RealTime,
}
