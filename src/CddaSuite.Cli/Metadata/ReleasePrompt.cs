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
    private const int CursorWidth = 3, MinWidth = 20;

    public static async Task<Candidate?> AskAsync(
        IAnsiConsole console, string title, IReadOnlyList<Candidate> candidates, string? mcn, CancellationToken cancellationToken)
    {
        string[][] rows = [.. candidates.Select(candidate => Cells(candidate, candidates[0].Name, mcn))];
        string[] headings = ["Date", "Country", "Label", "Catalogue no.", "Barcode", ""];
        int[] widths = [.. headings.Select(
            (heading, column) => rows.Select(row => row[column]).Append(heading).Max(cell => cell.GetCellWidth()))];
        SelectionPrompt<int> prompt = new SelectionPrompt<int>()
            .Title($"\n[bold]{RichConsoles.Escape(candidates[0].Name)}[/]\n"
                + $"{title} [dim]↑ ↓ Enter[/]\n\n  [dim]{Line(headings)}[/]")
            .PageSize(PageSize)
            .HighlightStyle(new Style(Color.Aqua, decoration: Decoration.Bold))
            .AddChoices(Enumerable.Range(0, candidates.Count).Append(NoneOfThem))
            .UseConverter(index => index == NoneOfThem ? "None of these" : Line(rows[index]));
        try
        {
            int chosen = await prompt.ShowAsync(console, cancellationToken);
            return chosen == NoneOfThem ? null : candidates[chosen];
        }
        finally
        {
            console.Cursor.Show();
        }

        string Line(string[] cells) => RichConsoles.Escape(Short(
            string.Join("  ", cells.Select((cell, column) => cell + new string(' ', widths[column] - cell.GetCellWidth())))
                .TrimEnd(),
            Math.Max(MinWidth, console.Profile.Width - CursorWidth)));
    }

    private static string[] Cells(Candidate candidate, string commonName, string? mcn)
    {
        Release release = candidate.Release;
        string?[] notes =
        [
            candidate.HasBarcode(mcn) ? "✓ the disc's barcode" : null, candidate.Name == commonName ? null : candidate.Name,
            candidate.Place,
            release.Disambiguation, release.Status is "Official" ? null : release.Status,
        ];
        return
        [
            Short(release.Date, 10), Short(release.Country, 7), Short(string.Join(", ", release.Labels), 22),
            Short(string.Join(", ", release.CatalogueNumbers), 18), Short(release.Barcode, 14),
            Short(string.Join(", ", notes.OfType<string>()), 70),
        ];
    }

    /// <summary>Cuts text to a width in the terminal's cells, of which a Japanese character takes two.</summary>
    private static string Short(string? text, int width)
    {
        string whole = PlainText.OneLine(text ?? "");
        int used = 0;
        return whole.GetCellWidth() <= width
            ? whole
            : string.Concat(whole.EnumerateRunes().TakeWhile(rune => (used += rune.ToString().GetCellWidth()) < width)) + "…";
    }
}
