using System.CommandLine;
using System.Text.Json;
using CddaSuite.Disc;
using CddaSuite.Drives;
using CddaSuite.Pipeline;
using Spectre.Console;

namespace CddaSuite.Cli;

internal sealed class DrivesCommand : CddaCommand
{
    private readonly Option<bool> _watch = new("--watch") { Description = "Go on, and print a line for each change" };

    public DrivesCommand()
        : base("drives", "List the CD drives and what they hold")
    {
        Add(_watch);
        TakesManyDevices = true;
        Examples =
        [
            new("cdda drives", "List every drive"),
            new("cdda drives --watch --json", "Print an event whenever a disc or drive comes or goes"),
        ];
    }

    public override async Task<int> RunAsync(CommandContext context, CancellationToken cancellationToken)
    {
        // A device in the settings is a default for the other commands, and must not hide the rest here.
        IReadOnlyList<string> named = context.DevicesOnCommandLine;
        IReadOnlyList<DriveStatus> drives = NamedDrives.Survey(named);
        if (context.Get(_watch))
        {
            await WatchAsync(context, named, drives, cancellationToken);
        }
        else if (named.Count > 0 && drives.FirstOrDefault(IsAbsent)?.Problem is { } problem)
        {
            throw problem;
        }
        else if (context.IsJson)
        {
            context.Json.Write(writer => WriteJson(writer, drives));
        }
        else
        {
            Print(context.Terminal, drives);
        }

        return ExitStatus.Done;
    }

    private static async Task WatchAsync(
        CommandContext context, IReadOnlyList<string> named, IReadOnlyList<DriveStatus> drives,
        CancellationToken cancellationToken)
    {
        WarnOfProblems(context.Terminal, drives);
        context.Terminal.Info("Watching for drives and discs. Press Ctrl-C to stop.");
        await using var monitor = new DriveMonitor(
            () => [.. NamedDrives.Survey(named).Where(drive => !IsAbsent(drive)).Select(drive => drive.Info)],
            TimeProvider.System);
        await monitor.SetStateAsync(State.Playing, cancellationToken);
        await foreach (Message message in monitor.Bus.ReadAllAsync(cancellationToken))
        {
            (string change, DeviceInfo? drive) = message switch
            {
                DeviceAddedMessage added => ("added", added.Device),
                DeviceChangedMessage changed => ("changed", changed.Device),
                DeviceRemovedMessage removed => ("removed", removed.Device),
                ErrorMessage failure => throw failure.Error,
                _ => ("", null),
            };
            if (drive is not null)
            {
                Report(context, change, drive, message.Time);
            }
        }
    }

    private static void Report(CommandContext context, string change, DeviceInfo drive, DateTimeOffset time)
    {
        if (!context.IsJson)
        {
            string state = change == "removed" ? "disconnected" : Describe(drive.Media).Words;
            context.Terminal.Print($"{time.ToLocalTime():HH:mm:ss}  {drive.Device}  {drive.Name}: {state}");
            return;
        }

        context.Json.WriteLine(writer =>
        {
            writer.WriteStartObject();
            writer.WriteString("event", change);
            writer.WriteString("time", time);
            WriteFields(writer, drive);
            writer.WriteEndObject();
        });
    }

    private static void WriteJson(Utf8JsonWriter writer, IReadOnlyList<DriveStatus> drives)
    {
        writer.WriteStartObject();
        writer.WriteStartArray("drives");
        foreach (DriveStatus drive in drives)
        {
            writer.WriteStartObject();
            WriteFields(writer, drive.Info);
            writer.WriteString("vendor", drive.Identity?.Vendor);
            writer.WriteString("model", drive.Identity?.Model);
            writer.WriteString("firmware", drive.Identity?.Firmware);
            writer.WriteString("problem", drive.Problem?.Message);
            writer.WriteEndObject();
        }

        writer.WriteEndArray();
        writer.WriteEndObject();
    }

    private static void WriteFields(Utf8JsonWriter writer, DeviceInfo drive)
    {
        writer.WriteString("device", drive.Device);
        writer.WriteString("name", drive.Name.Length > 0 ? drive.Name : null);
        writer.WriteString("media", Describe(drive.Media).Json);
    }

    private static void Print(Terminal terminal, IReadOnlyList<DriveStatus> drives)
    {
        if (drives.Count == 0)
        {
            terminal.Info("No CD drive was found. Images and '--device demo:' work without one.");
            return;
        }

        Table table = new Table().Border(TableBorder.Simple).AddColumns("Device", "Drive", "Firmware", "Holds");
        foreach (DriveStatus drive in drives)
        {
            string?[] cells = [drive.Device, drive.Identity?.Name, drive.Identity?.Firmware, Describe(drive.Media).Words];
            table.AddRow([.. cells.Select(RichConsoles.Escape)]);
        }

        terminal.Rich.Out.Write(table);
        WarnOfProblems(terminal, drives);
    }

    private static void WarnOfProblems(Terminal terminal, IEnumerable<DriveStatus> drives)
    {
        foreach (CddaException problem in drives.Select(drive => drive.Problem).OfType<CddaException>())
        {
            terminal.Warn(problem.Message);
        }
    }

    private static bool IsAbsent(DriveStatus drive) => drive.Problem?.Code == ErrorCodes.NoDrive;

    private static (string? Json, string Words) Describe(MediaState media) => media switch
    {
        MediaState.TrayOpen => ("tray-open", "tray open"),
        MediaState.NoDisc => ("no-disc", "no disc"),
        MediaState.Loading => ("loading", "a disc that is spinning up"),
        MediaState.NoAudio => ("no-audio", "a disc without audio"),
        MediaState.Audio => ("audio", "an audio CD"),
        _ => (null, "unknown"),
    };
}
