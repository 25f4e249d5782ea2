using System.Text.Json;
using CddaSuite.Ripping;
using Spectre.Console;

namespace CddaSuite.Cli;

/// <summary>
/// What <c>verify</c> shows: every track of one rip, or of a library a line for each rip and then what needs attention.
/// </summary>
internal sealed class LibraryView(CommandContext context, string root)
{
    private const string Failed = "failed";
    private const string Skipped = "skipped";

    private int _finished;
    private int _doubtful;
    private RipOutcome? _first;

    public string Status => _finished == 0 ? "Checking" : $"Checked {Phrases.Count(_finished, "rip")}, {_doubtful} in doubt";

    /// <summary>
    /// Shows progress on standard error, once it is clear that there is more than one rip. Returns the new status.
    /// </summary>
    public string Add(RipOutcome outcome)
    {
        if (!outcome.IsSkipped)
        {
            _doubtful += outcome.Report?.IsDoubtful == true ? 1 : 0;
            _first ??= outcome;
            foreach (RipOutcome shown in ++_finished switch { 1 => [], 2 => [_first, outcome], _ => (RipOutcome[])[outcome] })
            {
                context.Terminal.Info($"{StateOf(shown),-11}{NameOf(shown)}");
            }
        }

        return Status;
    }

    public void ShowOne(RipReport report, IEnumerable<RipOutcome> outcomes)
    {
        foreach (string warning in outcomes.Select(outcome => outcome.Error?.Message).OfType<string>().Concat(report.Warnings))
        {
            context.Terminal.Warn(warning);
        }

        if (context.IsJson)
        {
            context.Json.Write(report, ReportJson.Default.RipReport);
        }
        else
        {
            context.Terminal.Print(new VerdictText(report).Album);
            VerdictLines.Print(context.Terminal, report);
        }
    }

    public void ShowAll(IReadOnlyList<RipOutcome> outcomes)
    {
        // An outage is the same for every rip, and is said once.
        var warnings = outcomes.SelectMany(outcome => outcome.Report?.Warnings ?? [], (outcome, warning) => (outcome, warning));
        foreach (var same in warnings.GroupBy(pair => pair.warning, pair => pair.outcome))
        {
            context.Terminal.Warn($"{Phrases.List(same.Select(NameOf), most: 2)}: {same.Key}");
        }

        (string State, int Count)[] summary =
        [
            .. VerdictText.WorstFirst.Reverse().Select(VerdictText.Name).Concat([Failed, Skipped])
                .Select(state => (state, outcomes.Count(outcome => StateOf(outcome) == state))),
        ];
        if (context.IsJson)
        {
            context.Json.Write(writer => WriteJson(writer, outcomes, summary));
            return;
        }

        foreach (RipOutcome outcome in outcomes)
        {
            ShowTrouble(outcome);
        }

        IEnumerable<string> counts = summary.Where(part => part.Count > 0).Select(part => $"{part.Count} {part.State}");
        context.Terminal.Print($"{Phrases.Count(outcomes.Count, "rip")}: {string.Join(", ", counts)}.");
    }

    private static string StateOf(RipOutcome outcome) =>
        outcome.Report is { } report ? VerdictText.Name(report.Worst) : outcome.IsSkipped ? Skipped : Failed;

    private static void WriteJson(Utf8JsonWriter writer, IReadOnlyList<RipOutcome> outcomes, (string State, int Count)[] summary)
    {
        writer.WriteStartObject();
        writer.WriteStartObject("summary");
        Array.ForEach(summary, part => writer.WriteNumber(part.State, part.Count));
        writer.WriteEndObject();
        writer.WriteStartArray("rips");
        foreach (RipOutcome outcome in outcomes)
        {
            writer.WriteStartObject();
            writer.WriteString("path", outcome.Path);
            writer.WriteString("verdict", StateOf(outcome));
            writer.WriteString("title", outcome.Report?.Disc.Title);
            writer.WriteString("artist", outcome.Report?.Disc.Artist);
            writer.WriteString("reason", outcome.Error?.Message);
            writer.WriteEndObject();
        }

        writer.WriteEndArray();
        writer.WriteNull("offset");
        writer.WriteStartArray("tracks");
        foreach (ReportTrack track in outcomes.SelectMany(outcome => outcome.Report?.Tracks ?? []))
        {
            JsonSerializer.Serialize(writer, track, ReportJson.Default.ReportTrack);
        }

        writer.WriteEndArray();
        writer.WriteEndObject();
    }

    private void ShowTrouble(RipOutcome outcome)
    {
        if (outcome.IsSkipped)
        {
            context.Terminal.Detail($"{Skipped,-11}{outcome.Error!.Message}");
        }
        else if (outcome.Report?.IsDoubtful != false)
        {
            IAnsiConsole console = context.Terminal.Rich.Out;
            console.MarkupLine($"[bold]{RichConsoles.Escape(outcome.Path)}[/]");
            if (outcome.Report is { } report)
            {
                VerdictLines.PrintTracks(context.Terminal, report, report.Tracks.Where(track => track.IsDoubtful));
            }
            else
            {
                console.MarkupLine($"  [red]{Failed}[/]  {RichConsoles.Escape(outcome.Error!.Message)}");
            }

            console.WriteLine();
        }
    }

    private string NameOf(RipOutcome outcome) => Path.GetRelativePath(root, outcome.Path);
}
