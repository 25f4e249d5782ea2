using CddaSuite.Pipeline;

namespace CddaSuite.Ripping;

internal enum DriveActivity
{
    Waiting,
    Loading,
    Ripping,
    Unloading,

    /// <summary>The drive does not answer, and is looked for until it does.</summary>
    Offline,

    /// <summary>The drive takes no more discs.</summary>
    Stopped,
}

/// <summary>News of one drive. Each drive's events come in order, from any thread.</summary>
internal abstract record StationEvent(string Device);

internal sealed record ActivityEvent(string Device, DriveActivity Activity, string? Reason = null) : StationEvent(Device);

/// <summary>A message from the bus of the disc being ripped, or a warning of the station's own.</summary>
internal sealed record MessageEvent(string Device, Message Message) : StationEvent(Device);

/// <summary>A disc is done with, and has left its drive if it could.</summary>
internal sealed record DiscEvent(DiscOutcome Outcome) : StationEvent(Outcome.Device);
