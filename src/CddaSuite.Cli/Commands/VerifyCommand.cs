using System.CommandLine;
using CddaSuite.Disc;
using CddaSuite.Lookup;
using CddaSuite.Ripping;

namespace CddaSuite.Cli;

internal sealed class VerifyCommand : CddaCommand
{
    private readonly Argument<string> _path = new("path")
    {
        Description = "A rip's folder, cue sheet or report, or a folder of many rips",
    };

    private readonly SettingOption<int?> _jobs = new("verify.jobs", "--jobs")
    {
        Description = "How many rips to check at once; by default one for each processor core, up to 8",
        HelpName = "count",
    };

    public VerifyCommand()
        : base("verify", "Check rips against AccurateRip, CTDB and their own reports")
    {
        Add(_path);
        Add(_jobs);
        Examples =
        [
            new("cdda verify \"Artist/Album\"", "Check one rip, ours or another ripper's"),
            new("cdda verify ~/Music", "Check a whole library"),
            new("cdda verify ~/Music --offline", "Only look for files that have changed since they were ripped"),
        ];
    }

    public override async Task<int> RunAsync(CommandContext context, CancellationToken cancellationToken)
    {
        string path = context.Get(_path)!;
        int jobs = context.Get(_jobs) ?? Math.Min(Environment.ProcessorCount, 8);
        if (jobs is < 1 or > LibraryCheck.MaxJobs)
        {
            throw new CddaException(
                ErrorCodes.Usage, $"--jobs {jobs} is out of range. Choose a number from 1 to {LibraryCheck.MaxJobs}.");
        }

        using var services = new ServiceClient(ServiceSettings.Read(context));
        var view = new LibraryView(context, path);
        IEnumerable<FoundRip> rips = RipFinder.FindAll(path);
        IReadOnlyList<RipOutcome> outcomes = await Activity.ShowAsync(
            context.Terminal,
            view.Status,
            update => LibraryCheck.RunAsync(rips, services, jobs, outcome => update(view.Add(outcome)), cancellationToken));
        switch (outcomes.Where(outcome => !outcome.IsSkipped).ToArray())
        {
            case []:
                throw outcomes is [{ Error: { } reason }] ? reason : RipFinder.NothingIn(path);
            case [{ Error: { } error }]:
                throw error;
            case [{ Report: { } report }]:
                view.ShowOne(report, outcomes);
                break;
            default:
                view.ShowAll(outcomes);
                break;
        }

        return outcomes.Any(outcome => outcome.Report?.IsDoubtful == true) ? ExitStatus.Doubtful
            : outcomes.Any(outcome => outcome is { Report: null, IsSkipped: false }) ? ExitStatus.Failed
            : ExitStatus.Done;
    }
}
