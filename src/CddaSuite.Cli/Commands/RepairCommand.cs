using System.CommandLine;
using CddaSuite.Disc;
using CddaSuite.Lookup;
using CddaSuite.Ripping;

namespace CddaSuite.Cli;

internal sealed class RepairCommand : CddaCommand
{
    private readonly Argument<string> _path = new("path") { Description = "A rip's folder, cue sheet or report" };

    private readonly Option<string?> _output = new("--output", "-o")
    {
        Description = "The folder for the mended rip; by default the original's with \" (repaired)\" added",
        HelpName = "folder",
    };

    public RepairCommand()
        : base("repair", "Write a mended copy of a damaged rip, using CTDB's parity")
    {
        Add(_path);
        Add(_output);
        Examples =
        [
            new("cdda repair \"Artist/Album\"", "Write \"Artist/Album (repaired)\" and leave the original"),
            new("cdda repair album.cue --output mended", "Mend another ripper's image"),
        ];
    }

    public override async Task<int> RunAsync(CommandContext context, CancellationToken cancellationToken)
    {
        string? output = context.Get(_output);
        if (output?.Length == 0)
        {
            throw new CddaException(ErrorCodes.Usage, "--output is empty. Name a folder.");
        }

        using var services = new ServiceClient(ServiceSettings.Read(context));
        var repair = new RipRepair(RipFinder.FindOne(context.Get(_path)!), services);
        string destination = Path.TrimEndingDirectorySeparator(Path.GetFullPath(output ?? repair.DefaultDestination));
        (RipReport report, bool isWritten) = await Activity.ShowAsync(
            context.Terminal, "Checking and mending", _ => repair.RunAsync(destination, cancellationToken));
        foreach (string warning in report.Warnings)
        {
            context.Terminal.Warn(warning);
        }

        if (context.IsJson)
        {
            context.Json.Write(report, ReportJson.Default.RipReport);
        }
        else
        {
            VerdictLines.Print(context.Terminal, report, withAdvice: false);
            context.Terminal.Print(
                isWritten ? $"The mended rip is in {destination}; the original is as it was."
                : report.IsDoubtful ? "Nothing was written. Restore the files from a backup, or rip the disc again."
                : report.Worst == Verdict.Unchecked ? "Nothing was written: a fault in an unchecked track cannot be found."
                : "There is nothing to repair.");
        }

        return report.IsDoubtful ? ExitStatus.Doubtful : ExitStatus.Done;
    }
}
