using CddaSuite.Drives;

namespace CddaSuite.Simulator;

internal enum CachePolicy
{
    /// <summary>The oldest sector makes room.</summary>
    FirstInFirstOut,

    /// <summary>The sector least lately asked for makes room.</summary>
    LeastRecentlyUsed,

    /// <summary>One run of sectors, emptied by any seek.</summary>
    DroppedOnSeek,
}

/// <summary>How a drive fails in a read mode that it accepts.</summary>
internal enum ModeFault
{
    None,
    Refuses,
    MediumError,
    FlagsEverything,

    /// <summary>Sends only as many bytes as plain audio would take, and reports a full transfer.</summary>
    LeavesTailUntouched,

    /// <summary>As <see cref="LeavesTailUntouched"/>, behind an adapter that fills the rest with zeros.</summary>
    LeavesTailBlank,

    /// <summary>Sends plain audio, whatever was asked, and zeros after it.</summary>
    SendsOnlyAudio,

    /// <summary>Sends zeros for the subchannel.</summary>
    EmptySubchannel,
}

internal enum TrayMotor
{
    Works,
    Missing,
    MissingButClaimsToClose,
}

/// <summary>A model of drive. The defaults are a sound one with no offset.</summary>
internal sealed record DriveProfile
{
    public DriveIdentity Identity { get; init; } = new("CDDA", "SIMULATED DRIVE", "1.0");

    /// <summary>The read offset correction that the drive needs, in samples, as AccurateRip lists it.</summary>
    public int Offset { get; init; }

    public int Speed { get; init; } = 24;

    public int CacheSectors { get; init; } = 800;

    public CachePolicy CachePolicy { get; init; }

    /// <summary>Sectors that the drive goes on to cache after each read that reached the disc.</summary>
    public int ReadAheadSectors { get; init; }

    /// <summary>The cache size that the drive states, if not the true one.</summary>
    public int? ClaimedCacheSectors { get; init; }

    public bool FuaDropsCache { get; init; }

    public bool C2 { get; init; } = true;

    /// <summary>How likely a wrong burst is to be flagged.</summary>
    public double C2Reliability { get; init; } = 1;

    /// <summary>How likely a sector is to have sound bytes flagged.</summary>
    public double C2FalseAlarms { get; init; }

    /// <summary>How far, in samples, the stream may slip at each seek; zero is accurate stream.</summary>
    public int JitterSamples { get; init; }

    /// <summary>Whether it denies its jitter.</summary>
    public bool ClaimsAccurateStream { get; init; }

    public bool ReadsLeadIn { get; init; }

    public bool ReadsLeadOut { get; init; }

    /// <summary>Whether a read outside the programme area hangs instead of being refused.</summary>
    public bool StallsOnOverread { get; init; }

    /// <summary>Whether data sectors are delivered although audio was asked for.</summary>
    public bool IgnoresSectorType { get; init; }

    public int MaxTransferBytes { get; init; } = 128 * 1024;

    /// <summary>The limit that the adapter states, if not the true one.</summary>
    public int? ClaimedTransferBytes { get; init; }

    public IReadOnlyList<SubchannelForm> SubchannelForms { get; init; } = [SubchannelForm.Raw, SubchannelForm.Formatted];

    /// <summary>Sectors by which Q runs ahead of the audio.</summary>
    public int SubchannelShift { get; init; }

    /// <summary>How likely a Q frame is to have <see cref="QErrorBits"/> wrong bits.</summary>
    public double QErrorRate { get; init; }

    public int QErrorBits { get; init; } = 1;

    public bool FormattedQIsBinary { get; init; }

    public bool FormattedQLacksCrc { get; init; }

    public bool SubchannelPrecedesC2 { get; init; }

    public bool C2BlockByteComesLast { get; init; }

    /// <summary>The fault of each read mode, given how many sectors have come off the disc so far.</summary>
    public Func<ReadMode, long, ModeFault>? ModeFaults { get; init; }

    /// <summary>Whether the first READ SUB-CHANNEL for a track answers with the ISRC found before.</summary>
    public bool RepeatsLastIsrc { get; init; }

    public bool FullToc { get; init; } = true;

    public bool FullTocIsBcd { get; init; }

    public bool SessionInfo { get; init; } = true;

    /// <summary>What the track list gives as the lead-out, if not the true one.</summary>
    public int? ListedLeadOut { get; init; }

    /// <summary>Whether negative addresses are cut to 24 bits.</summary>
    public bool ShortAddresses { get; init; }

    /// <summary>Commands that are answered with "becoming ready" after a disc is loaded.</summary>
    public int SpinUpCommands { get; init; }

    public TrayMotor TrayMotor { get; init; }

    /// <summary>Sectors after which the tray opens by itself, once.</summary>
    public long? EjectsAfterSectors { get; init; }

    /// <summary>Sectors after which the drive drops off the bus, once.</summary>
    public long? DisconnectsAfterSectors { get; init; }

    public TimeSpan SeekTime { get; init; } = TimeSpan.FromSeconds(0.1);

    public TimeSpan FailedReadTime { get; init; } = TimeSpan.FromSeconds(0.5);
}
