using CddaSuite.Audio;
using CddaSuite.Disc;
using CddaSuite.Drives;
using CddaSuite.Pipeline;
using CddaSuite.Ripping;
using CddaSuite.Simulator;

namespace CddaSuite.Cli;

/// <summary>Turns the station's <c>--device</c> options into drives, and refuses a set that cannot work.</summary>
internal static class StationDrives
{
    public const int MaxDrives = 64;

    public static IReadOnlyList<StationDrive> Find(CommandContext context, SourceFactory sources, bool hasLoader)
    {
        IReadOnlyList<string> devices = context.Devices.Count > 0 ? context.Devices : SystemDrives.Names();
        string[] real = [.. devices.Where(device => device != DemoSource.DeviceName && !ImageSource.IsImage(device))];
        string? fault = devices switch
        {
            { Count: > MaxDrives } => $"A station takes at most {MaxDrives} drives. Start a second one for the rest.",
            _ when devices.Any(device => device.Length == 0 || CddaUri.HasScheme(device)) =>
                "A station rips whole discs. Name each drive by its path or letter.",
            _ when hasLoader && real.Length < devices.Count => "A loader feeds only real drives. Leave out images and demo:.",
            { Count: > 1 } when hasLoader && context.Devices.Count == 0 =>
                "Name the loader's drives with --device, in its own order from the top.",
            _ when devices.GroupBy(Identify).FirstOrDefault(same => same.Count() > 1) is { } twice =>
                $"{string.Join(" and ", twice)} are one drive. Name it once.",
            _ => null,
        };
        if (fault is not null)
        {
            throw new CddaException(ErrorCodes.Usage, fault);
        }

        // Drives may come and go later, but the arm needs them all, and a station with none is surely a mistake.
        DriveStatus[] found = [.. real.Select(DriveDiscovery.Inspect)];
        if (found.Count(drive => drive.Problem is not null) is var failed
            && (failed == devices.Count || (hasLoader && failed > 0)))
        {
            throw found.Select(drive => drive.Problem).FirstOrDefault(problem => problem is not null)
                ?? new CddaException(ErrorCodes.NoDrive, "No CD drive was found. Plug one in, or name one with --device.");
        }

        if (sources.HasOffset(context) && found.Select(drive => drive.Identity?.Name).OfType<string>().Distinct().Count() > 1)
        {
            context.Terminal.Warn(
                "One offset is set for drives of different models. Leave it out, and each drive's own is found.");
        }

        return [.. devices.Select(device => new StationDrive(
            device,
            () => sources.Create(context, device, quiet: true),
            real.Contains(device)
                ? new DriveTray(device, exclusive => new CdDrive(SystemDrives.Open(device, exclusive), device, new()))
                : null))];
    }

    private static string Identify(string device) => OperatingSystem.IsWindows() ? device.TrimEnd('\\', ':').ToUpperInvariant()
        : File.Exists(device)
            ? File.ResolveLinkTarget(Path.GetFullPath(device), returnFinalTarget: true)?.FullName ?? Path.GetFullPath(device)
        : device;
}
