using CddaSuite.Ripping;
using Spectre.Console;

namespace CddaSuite.Cli;

/// <summary>How a rip or a check ends on the terminal: a verdict for each track in plain words, then one for all.</summary>
internal static class VerdictLines
{
    private const int MaxTitleLength = 32;

    public static void Print(Terminal terminal, RipReport report)
    {
        var text = new VerdictText(report);
        Grid grid = new Grid().AddColumn(new GridColumn().RightAligned().NoWrap()).AddColumn(new GridColumn().NoWrap())
            .AddColumn(new GridColumn().NoWrap()).AddColumn();
        foreach (ReportTrack track in report.Tracks)
        {
            grid.AddRow($"{track.Number,2}", RichConsoles.Escape(Shorten(text.Title(track))), Badge(track.Verdict), RichConsoles.Escape(text.Explain(track)));
        }

        IAnsiConsole console = terminal.Rich.Out;
        console.Write(grid);
        console.WriteLine();
        console.MarkupLine($"[bold {Colour(text.Worst)}]{text.Headline}[/] {RichConsoles.Escape(text.Advice)}".TrimEnd());
    }

    /// <summary>A verdict's name, as markup in its colour.</summary>
    public static string Badge(Verdict verdict) => $"[{Colour(verdict)}]{VerdictText.Name(verdict)}[/]";

    private static string Colour(Verdict verdict) => verdict switch
    {
        Verdict.Accurate or Verdict.Repaired => "green",
        Verdict.Consistent => "teal",
        Verdict.Suspect or Verdict.Mismatch => "red",
        _ => "default",
    };

    private static string Shorten(string title) =>
        title.EnumerateRunes().Count() > MaxTitleLength ? string.Concat(title.EnumerateRunes().Take(MaxTitleLength - 1)) + "…" : title;
}
