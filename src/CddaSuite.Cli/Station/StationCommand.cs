using System.CommandLine;
using CddaSuite.Drives;
using CddaSuite.Lookup;
using CddaSuite.Ripping;
using CddaSuite.Simulator;

namespace CddaSuite.Cli;

/// <summary>Rips a collection unattended.</summary>
internal sealed class StationCommand : CddaCommand
{
    private const int MaxIdleSeconds = 7 * 24 * 60 * 60;

    private readonly SourceFactory _sources = new(SourceUse.Rip);
    private readonly RipArguments _rip = new();

    private readonly SettingOption<string> _loader = new("station.loader", "--loader")
    {
        Description = "The robot that changes the discs: generic:PORT, aleratec:PORT or command:COMMAND",
        HelpName = "kind:port",
    };

    private readonly SettingOption<string> _after = new("station.after", "--after")
    {
        Description = "A shell command to run after each disc, given CDDA_DISC_STATUS, CDDA_DISC_FOLDER and more",
        HelpName = "command",
    };

    private readonly Option<int?> _idle = new SettingOption<int?>("station.idle", "--idle")
    {
        Description = "Without a loader, end once no drive has had a disc for this long; 0 rips only the discs that are in",
        HelpName = "seconds",
    }.Within(0, MaxIdleSeconds);

    public StationCommand()
        : base("station", "Rip disc after disc on any number of drives, by hand or with an autoloader")
    {
        TakesManyDevices = true;
        IEnumerable<Option> driveOptions = _sources.Options.Where(option => option.Name != "--wait");
        foreach (Option option in (Option[])[_loader, _after, _idle, .. _rip.Options, .. driveOptions])
        {
            Add(option);
        }

        Examples =
        [
            new("cdda station --output ~/Music", "Rip whatever is put into any drive, until Ctrl-C"),
            new("cdda station -d /dev/sr0 -d /dev/sr1 --loader aleratec:/dev/ttyUSB0", "Work through a robot's stack"),
            new("cdda station --after 'echo \"$CDDA_DISC_STATUS $CDDA_DISC_FOLDER\" >> discs.txt'", "Keep a list"),
        ];
    }

    public override async Task<int> RunAsync(CommandContext context, CancellationToken cancellationToken)
    {
        // One client for all drives keeps them together within each service's rate limit.
        using var services = new ServiceClient(ServiceSettings.Read(context));
        using var demoServices = new ServiceClient(ServiceSettings.Read(context, new DemoSource()));
        RipOptions rip = _rip.Read(context) with { Services = services };
        rip.Check();
        string? loaderText = context.Get(_loader);
        StationDrive[] drives = [.. StationDrives.Find(context, _sources, hasLoader: loaderText is not null)
            .Select(drive => drive.Device == DemoSource.DeviceName ? drive with { Services = demoServices } : drive)];
        using IDiscLoader? loader = loaderText is null ? null : LoaderSettings.Open(loaderText, drives.Length);
        var options = new StationOptions(drives, rip)
        {
            Loader = loader,
            AfterCommand = context.Get(_after),
            IdleLimit = context.Get(_idle) is { } seconds ? TimeSpan.FromSeconds(seconds) : null,
        };
        StationJson? json = context.IsJson ? new StationJson(context.Json) : null;
        StationDisplay? display = json is null && context.Terminal.CanAnimate
            ? new(context.Terminal, drives.Select(drive => drive.Device))
            : null;
        Action<StationEvent> tell = json is not null ? json.Write
            : display is not null ? display.Post
            : news => StationText.Show(context.Terminal, news);
        var station = new Station(options, tell);

        Task<StationSummary> running = station.RunAsync(cancellationToken);
        await (display?.FollowAsync(running) ?? Task.CompletedTask);
        StationSummary summary = await running;
        if (json is null)
        {
            StationText.Show(context.Terminal, summary);
        }

        json?.Write(summary);
        station.EndBatch();
        if (summary.Failure is { } failure)
        {
            throw failure;
        }

        cancellationToken.ThrowIfCancellationRequested();
        return summary.Attention.Count + summary.DriveProblems.Count > 0 ? ExitStatus.Doubtful : ExitStatus.Done;
    }
}
