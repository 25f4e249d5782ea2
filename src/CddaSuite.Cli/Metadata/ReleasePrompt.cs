using System.Globalization;
using CddaSuite.Disc;
using CddaSuite.Lookup;
using CddaSuite.Ripping;
using Spectre.Console;

namespace CddaSuite.Cli;

/// <summary>Asks at the terminal which release a disc is, showing what is printed on the case.</summary>
internal static class ReleasePrompt
{
    private const int PageSize = 12;
    private const int NoneOfThem = -1;

    public static async Task<Candidate?> AskAsync(
        IAnsiConsole console, string title, IReadOnlyList<Candidate> candidates, string? mcn, CancellationToken cancellationToken)
    {
        string[][] rows = [.. candidates.Select(candidate => Cells(candidate, showName: candidates.Any(other => other.Name != candidate.Name)))];
        string[] headings = ["Date", "Country", "Label", "Catalogue no.", "Barcode", ""];
        int[] widths = [.. headings.Select((heading, column) => rows.Select(row => row[column]).Append(heading).Max(cell => cell.GetCellWidth()))];
        SelectionPrompt<int> prompt = new SelectionPrompt<int>()
            .Title($"[bold]{RichConsoles.Escape(candidates[0].Name)}[/]: {title} [dim](↑ ↓ Enter)[/]\n\n  [dim]{Line(headings)}[/]")
            .PageSize(PageSize)
            .HighlightStyle(new Style(Color.Aqua, decoration: Decoration.Bold))
            .AddChoices(Enumerable.Range(0, candidates.Count).Append(NoneOfThem))
            .UseConverter(index => index == NoneOfThem
                ? "None of these"
                : Line(rows[index]) + (candidates[index].HasBarcode(mcn) ? " [green]the disc's barcode[/]" : ""));
        try
        {
            int chosen = await prompt.ShowAsync(console, cancellationToken);
            return chosen == NoneOfThem ? null : candidates[chosen];
        }
        finally
        {
            console.Cursor.Show();
        }

        string Line(string[] cells) => RichConsoles.Escape(
            string.Join("  ", cells.Select((cell, column) => cell + new string(' ', widths[column] - cell.GetCellWidth()))).TrimEnd());
    }

    private static string[] Cells(Candidate candidate, bool showName)
    {
        (Release release, _, _) = candidate;
        string?[] notes = [showName ? candidate.Name : null, candidate.Place, release.Disambiguation, release.Status is "Official" ? null : release.Status];
        return
        [
            Short(release.Date, 10), Short(release.Country, 7), Short(string.Join(", ", release.Labels), 22),
            Short(string.Join(", ", release.CatalogueNumbers), 18), Short(release.Barcode, 14), Short(string.Join(", ", notes.OfType<string>()), 70),
        ];
    }

    private static string Short(string? text, int length) => new StringInfo(PlainText.OneLine(text ?? "")) is var whole
        && whole.LengthInTextElements > length ? whole.SubstringByTextElements(0, length - 1) + "…" : whole.String;
}
