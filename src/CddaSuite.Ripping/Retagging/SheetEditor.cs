using System.Globalization;
using System.Text.RegularExpressions;
using CddaSuite.Disc;

namespace CddaSuite.Ripping;

/// <summary>
/// Puts new titles and file names into a cue sheet or playlist and leaves its other lines alone, so that another ripper's
/// sheet keeps its gap style and remarks.
/// </summary>
/// <param name="titled">The disc with its new titles.</param>
/// <param name="changes">What becomes of each audio file.</param>
internal sealed partial class SheetEditor(TableOfContents titled, IReadOnlyList<FileChange> changes)
{
    public IReadOnlyList<FileChange> Changes => changes;

    /// <param name="text">The sheet.</param>
    /// <param name="rename">Gives a file's new name or null, and is told whether the sheet names no other audio.</param>
    public string EditCue(string text, Func<SheetFile, bool, string?> rename)
    {
        ILookup<int, string> titles = Sections(CueSheetWriter.Write(titled, "-", titled.AudioTracks))
            .Where(line => Keyword(line.Text) is not null).ToLookup(line => line.Track, line => line.Text);
        List<string> lines = [.. titles[0]];
        bool hasOneFile = Lines(text).SelectMany(CueLine.Split).Count(line => line.Keyword == "FILE") == 1;
        foreach ((int track, string line) in Sections(text))
        {
            if (CueLine.Split(line).FirstOrDefault() is { Keyword: "FILE" or "CDTEXTFILE" } command
                && rename(command.ToFile(), hasOneFile && command.Keyword == "FILE") is { } name)
            {
                string type = command.Keyword != "FILE" ? ""
                    : FileType().Match(command.Rest) is { Success: true } written ? $" {written.Groups[1].Value}"
                    : " WAVE";
                lines.Add($"{command.Keyword} \"{name.Replace('"', '\'')}\"{type}");
            }
            else if (Keyword(line) is not { } keyword || !titles[track].Any(title => Keyword(title) == keyword))
            {
                lines.AddRange([line, .. TrackLine().IsMatch(line) && track > 0 ? titles[track] : []]);
            }
        }

        return string.Concat(lines.Select(line => line + "\r\n"));
    }

    public bool NamesOtherFiles(string playlist, string folder) => Lines(playlist).Select(line => line.Trim())
        .Any(line => line is not ([] or ['#', ..]) && SheetFiles.Find(changes, line, folder) is null);

    /// <summary>Null if the playlist names none of the rip's files.</summary>
    public string? EditPlaylist(string text, string from, string to)
    {
        string[] lines = Lines(text);
        bool namesOurs = false;
        for (int index = 0; index < lines.Length; index++)
        {
            if (lines[index].StartsWith('#') || SheetFiles.Find(changes, lines[index].Trim(), from) is not { } change)
            {
                continue;
            }

            namesOurs = true;
            lines[index] = Playlist.Entry(Folders.Relative(to, change.NewPath));
            if (index > 0 && lines[index - 1].StartsWith("#EXTINF:", StringComparison.Ordinal))
            {
                lines[index - 1] = $"{lines[index - 1].Split(',')[0]},{Playlist.Name(change.NewPath, change.NewTags)}";
            }
        }

        return namesOurs ? string.Concat(lines.Select(line => line + "\n")) : null;
    }

    private static string[] Lines(string text) => text.ReplaceLineEndings("\n").TrimEnd('\n').Split('\n');

    /// <summary>Each line, with the track that it belongs to; 0 for the disc.</summary>
    private static IEnumerable<(int Track, string Text)> Sections(string sheet)
    {
        int track = 0;
        foreach (string line in Lines(sheet))
        {
            track = TrackLine().Match(line) is { Success: true } match
                ? int.Parse(match.Groups[1].ValueSpan, CultureInfo.InvariantCulture)
                : track;
            yield return (track, line);
        }
    }

    private static string? Keyword(string line) =>
        TitleLine().Match(line) is { Success: true } match ? match.Groups[1].Value.ToUpperInvariant() : null;

    [GeneratedRegex(
        @"^\s*(?:REM\s+)?(TITLE|PERFORMER|SONGWRITER|COMPOSER|DATE|GENRE|DISCNUMBER|TOTALDISCS)\s", RegexOptions.IgnoreCase)]
    private static partial Regex TitleLine();

    [GeneratedRegex(@"^\s*TRACK\s+([0-9]{1,2})\s", RegexOptions.IgnoreCase)]
    private static partial Regex TrackLine();

    [GeneratedRegex(@"[\s""”]([A-Z0-9]{2,8})$", RegexOptions.IgnoreCase | RegexOptions.RightToLeft)]
    private static partial Regex FileType();
}
