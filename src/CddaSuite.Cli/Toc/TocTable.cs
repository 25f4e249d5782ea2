using System.Globalization;
using CddaSuite.Disc;
using Spectre.Console;

namespace CddaSuite.Cli;

/// <summary>A disc for people to read. Columns that would be empty are left out.</summary>
internal static class TocTable
{
    public static void Show(Terminal terminal, TableOfContents toc)
    {
        IAnsiConsole console = terminal.Rich.Out;
        string name = string.Join(" - ", new[] { toc.Tags[TagNames.AlbumArtist], toc.Tags[TagNames.Album] }.OfType<string>());
        if (name.Length > 0)
        {
            console.MarkupLine($"[bold]{RichConsoles.Escape(name)}[/]");
        }

        int audio = toc.AudioTracks.Count, data = toc.Tracks.Count - audio;
        terminal.Print(
            $"{Count(audio, "audio track")}, {Length(toc.AudioTracks.Sum(track => track.SectorCount))}"
            + (data > 0 ? $", and {Count(data, "data track")}" : ""));
        terminal.Print();
        console.Write(Tracks(toc));
        terminal.Print();

        // Printed as plain lines, so that no ID or address is ever wrapped.
        var ids = new DiscIds(toc);
        (string Label, string? Value)[] facts =
        [
            ("Lead-out", toc.LeadOut.ToString()),
            ("MCN", toc.Mcn),
            ("CD-Text", toc.CdText is { } text
                ? string.Join(", ", text.Blocks.Select(block => block.Language ?? "unnamed language"))
                : null),
            ("CDDB", ids.Cddb),
            ("MusicBrainz", ids.MusicBrainz),
            ("AccurateRip", ids.AccurateRip),
            ("CTDB", ids.Ctdb),
            ("Submit at", ids.MusicBrainzSubmissionUrl.OriginalString),
        ];
        foreach ((string label, string? value) in facts.Where(fact => fact.Value is not null))
        {
            terminal.Print($"{label,-12} {value}");
        }
    }

    private static Table Tracks(TableOfContents toc)
    {
        (string Heading, bool IsFigure, Func<Track, string?> Cell)[] columns =
        [
            ("Track", true, track => track.Number.ToString(CultureInfo.InvariantCulture)),
            ("Start", true, track => track.Start.ToString()),
            ("Sectors", true, track => track.SectorCount.ToString(CultureInfo.InvariantCulture)),
            ("Length", true, track => Length(track.SectorCount)),
            ("Pregap", true, track =>
                track.Pregap is > 0 and int sectors ? sectors.ToString(CultureInfo.InvariantCulture) : null),
            ("ISRC", true, track => track.Isrc),
            ("Title", false, track => track.Tags[TagNames.Title]),
            ("Artist", false, track =>
                track.Tags[TagNames.Artist] is var artist && artist != toc.Tags[TagNames.AlbumArtist] ? artist : null),
            ("Notes", false, Notes),
        ];
        Track[] tracks = [.. toc.Tracks.Prepend(toc.HiddenTrack).OfType<Track>()];
        columns = [.. columns.Where(column => tracks.Any(track => !string.IsNullOrEmpty(column.Cell(track))))];
        Table table = new Table().NoBorder();
        foreach ((string heading, bool isFigure, _) in columns)
        {
            table.AddColumn(new TableColumn($"[dim]{heading}[/]")
            {
                Alignment = isFigure && heading != "ISRC" ? Justify.Right : Justify.Left,
                NoWrap = isFigure,
                Padding = new Padding(0, 0, 2, 0),
            });
        }

        foreach (Track track in tracks)
        {
            table.AddRow([.. columns.Select(column => RichConsoles.Escape(column.Cell(track)))]);
        }

        return table;
    }

    private static string Notes(Track track) => track.Number == 0 ? "hidden, may be silent" : string.Join(", ", new[]
    {
        track.IsAudio ? null : "data",
        track.Session > 1 ? $"session {track.Session}" : null,
        track.HasPreEmphasis ? "pre-emphasis" : null,
        track.IsAudio && track.Control.HasFlag(TrackControl.FourChannels) ? "four channels" : null,
        track.Control.HasFlag(TrackControl.CopyPermitted) ? "copy permitted" : null,
        track.Indexes.Count > 0
            ? $"{(track.Indexes.Count > 1 ? "indexes" : "index")} at {string.Join(' ', track.Indexes)}"
            : null,
    }.OfType<string>());

    /// <summary>Minutes, seconds and frames, as 3:25.40.</summary>
    private static string Length(int sectors)
    {
        (int seconds, int frames) = Math.DivRem(sectors, CdAudio.SectorsPerSecond);
        return string.Create(CultureInfo.InvariantCulture, $"{seconds / 60}:{seconds % 60:D2}.{frames:D2}");
    }

    private static string Count(int count, string noun) => $"{count} {noun}{(count == 1 ? "" : "s")}";
}
