using CddaSuite.Disc;
using CddaSuite.Pipeline;

namespace CddaSuite.Drives;

/// <summary>A drive as it was when looked at; the problem is why it could not be asked.</summary>
internal sealed record DriveStatus(string Device, DriveIdentity? Identity, MediaState Media, CddaException? Problem = null)
{
    public DeviceInfo Info => new(Device, Identity?.Name ?? "", Media);
}

/// <summary>Finds the machine's drives and what they hold, without disturbing a program that is reading one.</summary>
internal static class DriveDiscovery
{
    /// <summary>Every drive; none on a system where drives are not supported.</summary>
    public static IReadOnlyList<DeviceInfo> List() => [.. Survey().Select(drive => drive.Info)];

    public static IReadOnlyList<DriveStatus> Survey() =>
        SystemDrives.IsSupported ? [.. SystemDrives.Names().Select(Inspect)] : [];

    public static DriveStatus Inspect(string device) => Inspect(device, () => SystemDrives.Open(device, exclusive: false));

    public static DriveStatus Inspect(string device, Func<IScsiTransport> open)
    {
        try
        {
            using var drive = new CdDrive(open(), device, new DriveOptions());
            return new DriveStatus(device, drive.Identity, drive.GetMediaState());
        }
        catch (CddaException problem)
        {
            return new DriveStatus(device, null, MediaState.Unknown, problem);
        }
    }

    /// <summary>The only drive, or else the one that holds an audio disc.</summary>
    /// <exception cref="CddaException">There is no such drive, or more than one.</exception>
    public static string FindDefault() => Choose(SystemDrives.Names(), Inspect);

    /// <summary>As <see cref="FindDefault"/>, but waits while there are several drives and none holds an audio disc.</summary>
    public static Task<string> WaitForDefaultAsync(Action<string> tell, CancellationToken cancellationToken) =>
        WaitAsync(FindDefault, tell, cancellationToken);

    public static async Task<string> WaitAsync(Func<string> find, Action<string> tell, CancellationToken cancellationToken)
    {
        for (bool first = true; ; first = false)
        {
            try
            {
                return find();
            }
            catch (CddaException error) when (error.Code == ErrorCodes.NoDisc)
            {
                if (first)
                {
                    tell("Waiting for an audio CD in any drive.");
                }

                await Task.Delay(DriveMonitor.PollInterval, cancellationToken).ConfigureAwait(false);
            }
        }
    }

    public static string Choose(IReadOnlyList<string> devices, Func<string, DriveStatus> inspect)
    {
        if (devices.Count <= 1)
        {
            return devices.Count == 1 ? devices[0] : throw new CddaException(
                ErrorCodes.NoDrive, "No CD drive was found. Plug one in, or name a drive, an image or 'demo:' with --device.");
        }

        DriveStatus[] drives = [.. devices.Select(inspect)];
        string[] Holding(MediaState media) => [.. drives.Where(drive => drive.Media == media).Select(drive => drive.Device)];
        return (Holding(MediaState.Audio) is { Length: > 0 } ready ? ready : Holding(MediaState.Loading)) switch
        {
            [var only] => only,
            [] => throw drives.Select(drive => drive.Problem).FirstOrDefault(problem => problem is not null) ?? new CddaException(
                ErrorCodes.NoDisc,
                $"None of {string.Join(", ", devices)} holds an audio CD. Put one in, or name a drive with --device."),
            var several => throw new CddaException(
                ErrorCodes.Usage, $"{string.Join(" and ", several)} each hold a disc. Choose one with --device."),
        };
    }
}
