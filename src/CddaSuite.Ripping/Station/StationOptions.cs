using CddaSuite.Disc;
using CddaSuite.Drives;
using CddaSuite.Lookup;
using CddaSuite.Pipeline;

namespace CddaSuite.Ripping;

/// <summary>One place where discs are ripped.</summary>
/// <param name="Device">Its name in events.</param>
/// <param name="CreateSource">Makes a source, not yet open, for the disc that is there now.</param>
/// <param name="Tray">Null for an image, which is ripped once.</param>
internal sealed record StationDrive(string Device, Func<CddaBaseSrc> CreateSource, DriveTray? Tray)
{
    /// <summary>The services to ask about its discs, if not the station's.</summary>
    public ServiceClient? Services { get; init; }
}

internal sealed record StationOptions(IReadOnlyList<StationDrive> Drives, RipOptions Rip)
{
    /// <summary>The robot, which the caller disposes of; null if a person changes the discs.</summary>
    public IDiscLoader? Loader { get; init; }

    /// <summary>A command line to run after each disc.</summary>
    public string? AfterCommand { get; init; }

    /// <summary>Without a loader, the station ends once no drive has had a disc for this long; null waits for ever.</summary>
    public TimeSpan? IdleLimit { get; init; }

    /// <summary>How often an empty drive is asked for a disc.</summary>
    public TimeSpan PollInterval { get; init; } = TimeSpan.FromMilliseconds(500);
}

/// <summary>How a batch ended. It includes what earlier runs did, if they were killed or stopped by a failure.</summary>
/// <param name="Counts">Discs by what became of them.</param>
/// <param name="Attention">The discs that are not yet well ripped, in the order in which they were met.</param>
/// <param name="DriveProblems">Why drives were given up, or were not answering at the end.</param>
/// <param name="Failure">What stopped the whole station, if anything did.</param>
internal sealed record StationSummary(
    IReadOnlyDictionary<DiscStatus, int> Counts,
    IReadOnlyList<DiscOutcome> Attention,
    IReadOnlyDictionary<string, string> DriveProblems,
    CddaException? Failure);
