using CddaSuite.Ripping;
using Spectre.Console;

namespace CddaSuite.Cli;

/// <summary>How a rip or a check ends on the terminal: a verdict for each track in plain words, then one for all.</summary>
internal static class VerdictLines
{
    private const int MaxTitleLength = 28;
    private const int MinReasonWidth = 20;

    public static void Print(Terminal terminal, RipReport report, bool withAdvice = true)
    {
        var text = new VerdictText(report);
        PrintTracks(terminal, report, report.Tracks);
        string advice = withAdvice ? RichConsoles.Escape(text.Advice) : "";
        terminal.Rich.Out.WriteLine();
        terminal.Rich.Out.MarkupLine($"[bold {Colour(report.Worst)}]{text.Headline}[/] {advice}".TrimEnd());
    }

    public static void PrintTracks(Terminal terminal, RipReport report, IEnumerable<ReportTrack> tracks)
    {
        var text = new VerdictText(report);
        IAnsiConsole console = terminal.Rich.Out;
        (ReportTrack Track, string Title)[] rows = [.. tracks.Select(track => (track, Shorten(text.Title(track))))];
        int titleWidth = rows.Select(row => row.Title.GetCellWidth()).DefaultIfEmpty().Max();
        int verdictWidth = rows.Select(row => VerdictText.Name(row.Track.Verdict).Length).DefaultIfEmpty().Max();
        int indent = titleWidth + verdictWidth + 9;
        foreach ((ReportTrack track, string title) in rows)
        {
            string reason =
                string.Join("\n" + new string(' ', indent), Wrap(text.Explain(track), console.Profile.Width - indent));
            console.MarkupLine(
                $"{track.Number,3}  {RichConsoles.Escape(title)}{new string(' ', titleWidth - title.GetCellWidth())}  "
                + $"[{Colour(track.Verdict)}]{VerdictText.Name(track.Verdict).PadRight(verdictWidth)}[/]  "
                + reason.EscapeMarkup());
        }
    }

    // Spectre's tables pad every line to the longest, which a file or pipe should not get.
    private static List<string> Wrap(string text, int width)
    {
        List<string> lines = [];
        foreach (string word in text.Split(' '))
        {
            if (lines.Count > 0 && (width < MinReasonWidth || lines[^1].Length + 1 + word.Length < width))
            {
                lines[^1] += " " + word;
            }
            else
            {
                lines.Add(word);
            }
        }

        return lines;
    }

    private static string Colour(Verdict verdict) => verdict switch
    {
        Verdict.Accurate or Verdict.Repaired => "green",
        Verdict.Consistent => "teal",
        Verdict.Suspect or Verdict.Mismatch => "red",
        _ => "default",
    };

    private static string Shorten(string title) =>
        title.EnumerateRunes().Count() > MaxTitleLength
            ? string.Concat(title.EnumerateRunes().Take(MaxTitleLength - 1)) + "…"
            : title;
}
