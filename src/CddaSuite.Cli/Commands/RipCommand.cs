using System.CommandLine;
using CddaSuite.Disc;
using CddaSuite.Drives;
using CddaSuite.Lookup;
using CddaSuite.Pipeline;
using CddaSuite.Ripping;
using CddaSuite.Simulator;

namespace CddaSuite.Cli;

internal sealed class RipCommand : CddaCommand
{
    private readonly RipArguments _rip = new();
    private readonly MetadataArguments _metadata = new();
    private readonly SourceFactory _sources = new(SourceUse.Rip);

    private readonly Option<string> _tracks =
        new("--tracks", "-t") { Description = "Rip only these tracks; 0 is hidden audio", HelpName = "1,3-5" };
    private readonly Option<bool> _overwrite = new("--overwrite") { Description = "Replace files that are in the way" };
    private readonly SettingOption<bool> _eject =
        new("rip.eject", "--eject") { Description = "Open the tray when the rip is done" };
    private readonly SettingOption<bool> _noPrompt = MetadataArguments.CreateNoPrompt();
    private readonly Option<bool> _orDemo =
        new("--or-demo") { Description = "Rip the built-in demo disc if this machine has no drive" };

    public RipCommand()
        : base("rip", "Rip a disc or an image to proven, tagged files")
    {
        Option[] options =
            [.. _rip.Options, _tracks, _overwrite, .. _metadata.Options, _noPrompt, .. _sources.Options, _eject, _orDemo];
        foreach (Option option in options)
        {
            Add(option);
        }

        Examples =
        [
            new("cdda rip -o ~/Music", "Rip the disc in the drive to FLAC"),
            new("cdda rip -f flac,opus --eject", "Two formats from one read"),
            new("cdda rip --tracks 1,3-5 --mode fast", "Some tracks, read once"),
            new("cdda rip --single-file", "One file and its cue sheet"),
            new("cdda rip -d album.cue -f mp3", "Split and convert an image"),
            new("cdda rip -d demo:", "Try it with no drive"),
        ];
    }

    public override async Task<int> RunAsync(CommandContext context, CancellationToken cancellationToken)
    {
        var display = new RipDisplay(context.Terminal);
        await using CddaBaseSrc source = _sources.Create(context, ChooseDevice(context), quiet: true);
        using var services = new ServiceClient(ServiceSettings.Read(context, source));
        RipOptions options = _rip.Read(context);
        options = options with
        {
            Tracks = context.Get(_tracks) is { } list ? TrackSelection.Parse(list) : source.Track is { } only ? [only] : null,
            Overwrite = context.Get(_overwrite),
            Services = services,
            Metadata = _metadata.AddTo(options.Metadata, context) with
            {
                Ask = context.CanPrompt && !context.Get(_noPrompt) ? display.AskAsync : null,
            },
        };
        source.Bus.Posted += display.Post;
        Task<RipResult> rip =
            Task.Run(() => RipAsync(source, options, context.Get(_eject), cancellationToken), CancellationToken.None);
        await display.FollowAsync(rip);
        RipResult result = await rip;
        Print(context, result);
        return result.IsDoubtful ? ExitStatus.Doubtful : ExitStatus.Done;
    }

    private static async Task<RipResult> RipAsync(
        CddaBaseSrc source, RipOptions options, bool eject, CancellationToken cancellationToken)
    {
        RipResult result = await new Ripper(source, options).RipAsync(cancellationToken);
        try
        {
            await (eject && source is DriveSource drive ? drive.EjectAsync() : Task.CompletedTask);
        }
        catch (CddaException error)
        {
            source.Post(new WarningMessage($"The rip is saved, but the tray did not open. {error.Message}"));
        }

        return result;
    }

    private static void Print(CommandContext context, RipResult result)
    {
        if (result.WasAlreadyRipped)
        {
            context.Terminal.Info(
                $"This disc was ripped on {result.Report.Time:yyyy-MM-dd} and its files are there, so nothing was written. "
                + "--overwrite rips it again, and 'cdda tag' changes its tags.");
        }
        else if (result.Report.Drive is { OffsetOrigin: OffsetOrigin.Detected, Offset: var offset })
        {
            context.Terminal.Info(
                $"The read offset, {Phrases.Signed(offset)}, was found from one disc and is provisional, since pressings differ. "
                + "If you know the drive's own, pass it as --offset.");
        }

        if (context.IsJson)
        {
            context.Json.Write(result.Report, ReportJson.Default.RipReport);
            return;
        }

        context.Terminal.Print();
        VerdictLines.Print(context.Terminal, result.Report);
        string page = Path.ChangeExtension(result.ReportPath, ReportFiles.PageSuffix);
        context.Terminal.Print($"Album:  {Paths.ForDisplay(result.Folder, Environment.CurrentDirectory)}");
        context.Terminal.Print($"Report: {Paths.ForDisplay(page, Environment.CurrentDirectory)}");
    }

    private string? ChooseDevice(CommandContext context)
    {
        if (context.Device is not null || !context.Get(_orDemo))
        {
            return context.Device;
        }

        try
        {
            return DriveDiscovery.FindDefault();
        }
        catch (CddaException error) when (error.Code is ErrorCodes.NoDrive or ErrorCodes.Unsupported)
        {
            context.Terminal.Info("No CD drive was found, so this is the built-in demo disc, in a simulated drive.");
            return DemoSource.DeviceName;
        }
    }
}
