using System.CommandLine;

namespace CddaSuite.Cli;

/// <summary>The commands that act on one drive.</summary>
internal sealed class DriveCommand : Command
{
    public DriveCommand()
        : base("drive", "Measure a drive, or move its tray")
    {
        Add(new ProbeCommand());
        Add(new TrayCommand(open: true));
        Add(new TrayCommand(open: false));
    }
}
