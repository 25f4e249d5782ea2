using CddaSuite.Disc;

namespace CddaSuite.Drives;

/// <summary>The values of READ CD's C2 error information field.</summary>
internal enum C2Form
{
    None = 0,

    /// <summary>294 bytes: a bit for each byte of audio.</summary>
    Pointers = 1,

    /// <summary>296 bytes: the OR of the pointers, a pad byte, then the pointers.</summary>
    BlockAndPointers = 2,
}

/// <summary>The values of READ CD's sub-channel selection field.</summary>
internal enum SubchannelForm
{
    None = 0,

    /// <summary>96 bytes, with Q in bit 6 of each.</summary>
    Raw = 1,

    /// <summary>16 bytes, of which Q is the first 12.</summary>
    Formatted = 2,
}

/// <summary>What a read asks for beside the audio.</summary>
internal readonly record struct ReadMode(C2Form C2, SubchannelForm Subchannel)
{
    public static ReadMode Plain => default;

    public bool HasC2 => C2 != C2Form.None;

    public bool HasQ => Subchannel != SubchannelForm.None;

    public int C2Bytes =>
        C2 switch { C2Form.Pointers => SectorBatch.C2Size, C2Form.BlockAndPointers => SectorBatch.C2Size + 2, _ => 0 };

    public int SubchannelBytes => Subchannel switch { SubchannelForm.Raw => 96, SubchannelForm.Formatted => 16, _ => 0 };

    public int SectorBytes => CdAudio.BytesPerSector + C2Bytes + SubchannelBytes;
}

internal enum ReadStatus
{
    Ok,

    /// <summary>At least one of the sectors could not be read this time.</summary>
    Unreadable,

    /// <summary>At least one of the sectors holds data.</summary>
    NotAudio,

    /// <summary>The drive will not go there: lead-in, lead-out or the gap between sessions.</summary>
    OutOfRange,
}
