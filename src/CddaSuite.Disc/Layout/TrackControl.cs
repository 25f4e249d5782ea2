namespace CddaSuite.Disc;

/// <summary>A track's flags. The low four are the control nibble of the Q subchannel.</summary>
[Flags]
public enum TrackControl
{
    /// <summary>Plain two-channel audio.</summary>
    None = 0,

    /// <summary>Mastered with 50/15 µs pre-emphasis.</summary>
    PreEmphasis = 1,

    /// <summary>Digital copying is permitted.</summary>
    CopyPermitted = 2,

    /// <summary>The track holds data, not audio.</summary>
    Data = 4,

    /// <summary>Four-channel audio.</summary>
    FourChannels = 8,

    /// <summary>Serial copy management (SCMS), as cue sheets record it.</summary>
    SerialCopyManagement = 16,
}
