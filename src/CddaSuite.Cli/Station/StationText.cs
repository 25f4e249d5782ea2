using CddaSuite.Drives;
using CddaSuite.Pipeline;
using CddaSuite.Ripping;

namespace CddaSuite.Cli;

/// <summary>The lines that the station leaves on a terminal or in a log.</summary>
internal static class StationText
{
    public static void Show(Terminal terminal, StationEvent news)
    {
        switch (news)
        {
            case DiscEvent { Outcome: var outcome }:
                terminal.Info(
                    $"{news.Device}: {Name(outcome)}: {Words(outcome.Status)}. {outcome.Problem ?? outcome.Folder}".TrimEnd());
                break;
            case ActivityEvent { Reason: { } reason }:
                terminal.Info($"{news.Device}: {reason}");
                break;
            case ActivityEvent { Activity: DriveActivity.Waiting } when !terminal.CanAnimate:
                terminal.Info($"{news.Device}: Waiting for a disc.");
                break;
            case MessageEvent { Message: WarningMessage warning }:
                terminal.Show(warning with { Text = $"{news.Device}: {warning.Text}" });
                break;
            case MessageEvent { Message: InfoMessage info }:
                terminal.Show(info with { Text = $"{news.Device}: {info.Text}" });
                break;
        }
    }

    public static void Show(Terminal terminal, StationSummary summary)
    {
        int total = summary.Counts.Values.Sum();
        IEnumerable<string> counts = summary.Counts.Where(count => count.Value > 0).OrderBy(count => count.Key)
            .Select(count => $"{count.Value} {Words(count.Key)}");
        terminal.Print(total == 0 ? "No discs." : $"{total} {(total == 1 ? "disc" : "discs")}: {string.Join(", ", counts)}.");
        if (summary.Attention.Count + summary.DriveProblems.Count > 0)
        {
            terminal.Print();
            terminal.Print("Needing attention:");
        }

        foreach (DiscOutcome outcome in summary.Attention)
        {
            string place = outcome.Bin == LoaderBin.Reject
                ? $"reject bin, number {outcome.RejectNumber} from the bottom"
                : outcome.Device;
            terminal.Print($"  {Name(outcome)} ({place})");
            foreach (string line in new[] { outcome.Problem, outcome.Folder }.OfType<string>())
            {
                terminal.Print($"    {line}");
            }
        }

        foreach ((string device, string problem) in summary.DriveProblems)
        {
            terminal.Print($"  The drive {device}");
            terminal.Print($"    {problem}");
        }
    }

    public static string Name(DiscOutcome outcome) =>
        outcome.Title is not null ? string.Join(" - ", new[] { outcome.Artist, outcome.Title }.OfType<string>())
        : outcome.DiscId is { } id ? $"Disc {id}"
        : "Unknown disc";

    public static string Words(DiscStatus status) => status switch
    {
        DiscStatus.Skipped => "already ripped",
        DiscStatus.NoAudio => "without audio",
        _ => status.Word(),
    };
}
