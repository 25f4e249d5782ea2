using System.CommandLine;
using CddaSuite.Drives;
using CddaSuite.Pipeline;

namespace CddaSuite.Cli;

/// <summary><c>drive eject</c> and <c>drive close</c>.</summary>
internal sealed class TrayCommand : CddaCommand
{
    private readonly Option<string> _trace =
        new("--trace") { Description = "Append each drive command to a file", HelpName = "file" };
    private readonly bool _open;

    public TrayCommand(bool open)
        : base(open ? "eject" : "close", open ? "Unlock and open the tray" : "Close the tray")
    {
        _open = open;
        Add(_trace);
        Examples = [new($"cdda drive {Name} --device /dev/sr1", $"{(open ? "Open" : "Close")} the second drive")];
    }

    public override Task<int> RunAsync(CommandContext context, CancellationToken cancellationToken)
    {
        string device = NamedDrives.Choose(
            context.Device,
            media =>
                _open ? media is MediaState.Audio or MediaState.NoAudio or MediaState.Loading : media == MediaState.TrayOpen);

        // Closing disturbs no reader, and 'rip --wait' holds the drive while it waits for just that.
        using var drive = new CdDrive(
            NamedDrives.Open(device, exclusive: _open), device, new DriveOptions { TraceFile = context.Get(_trace) });
        if (_open)
        {
            drive.Eject();
        }

        bool isOpen = _open || !drive.CloseTray();
        if (isOpen && !_open)
        {
            context.Terminal.Info($"{device} cannot close its own tray. Push it in.");
        }

        context.Json?.Write(writer =>
        {
            writer.WriteStartObject();
            writer.WriteString("device", device);
            writer.WriteString("tray", isOpen ? "open" : "closed");
            writer.WriteEndObject();
        });
        return Task.FromResult(ExitStatus.Done);
    }
}
