using CddaSuite.Disc;
using CddaSuite.Drives;
using CddaSuite.Pipeline;
using CddaSuite.Simulator;

namespace CddaSuite.Cli;

/// <summary>Turns <c>--device</c> into a drive, for the commands that work on the drive rather than on its disc.</summary>
internal static class NamedDrives
{
    /// <summary>The device in a source's name; null if it names none, as <c>cdda://3</c> does.</summary>
    public static string? DeviceOf(string? source) =>
        source is not null && CddaUri.HasScheme(source) ? CddaUri.Parse(source).Device : source;

    public static IScsiTransport Open(string device, bool exclusive) =>
        device == DemoSource.DeviceName ? DemoDisc.CreateDrive() : SystemDrives.Open(device, exclusive);

    public static DriveStatus Inspect(string device) => DriveDiscovery.Inspect(device, () => Open(device, exclusive: false));

    /// <summary>The named drives or, with none named, all of the machine's.</summary>
    public static IReadOnlyList<DriveStatus> Survey(IEnumerable<string> sources)
    {
        string[] named = [.. sources.Select(DeviceOf).OfType<string>().Distinct()];
        return [.. (named.Length > 0 ? named : SystemDrives.Names()).Select(Inspect)];
    }

    /// <summary>The named drive, the only drive, or the only one in the state that a command acts on.</summary>
    public static string Choose(string? source, Func<MediaState, bool> fits)
    {
        if (DeviceOf(source) is { } named)
        {
            return named;
        }

        IReadOnlyList<string> all = SystemDrives.Names();
        return all.Count <= 1 ? DriveDiscovery.FindDefault()
            : all.Where(device => fits(Inspect(device).Media)).ToArray() is [var only] ? only
            : throw new CddaException(
                ErrorCodes.Usage, $"There are several drives: {string.Join(", ", all)}. Choose with --device.");
    }
}
