using CddaSuite.Drives;

namespace CddaSuite.Simulator;

/// <summary>A simulated drive with a short, scratched album in it, for trying things out where there is no hardware.</summary>
public sealed class DemoSource : DriveSource
{
    internal const string DeviceName = "demo:";

    /// <summary>Makes a source with a drive of its own.</summary>
    public DemoSource()
    {
        (Device, Offset, KnownDrives) = (DeviceName, DemoDisc.Profile.Offset, KnownDrives.None);
        OpenDrive = (_, options) => DemoDisc.CreateDrive().Open(options, DeviceName);
    }
}
