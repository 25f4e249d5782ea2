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
    /// <summary>Null if the sheet names none of the rip's files.</summary>
    /// <param name="text">The sheet.</param>
    /// <param name="from">The folder that its names start from.</param>
    /// <param name="to">The folder that they will start from.</param>
    /// <param name="owner">The file that the sheet is embedded in, which it means whatever it calls it.</param>
    public string? EditCue(string text, string from, string to, FileChange? owner = null)
    {
        ILookup<int, string> titles = Sections(CueSheetWriter.Write(titled, "-", titled.AudioTracks))
            .Where(line => Keyword(line.Text) is not null).ToLookup(line => line.Track, line => line.Text);
        List<string> lines = [.. titles[0]];
        bool namesOurs = false;
        foreach ((int track, string line) in Sections(text))
        {
            if (FileLine().Match(line) is { Success: true } file
                && (owner ?? Find(file.Groups["name"].Value, from)) is { } change)
            {
                namesOurs = true;
                lines.Add($"FILE \"{Folders.Relative(to, change.NewPath).Replace('"', '\'')}\" {file.Groups["type"].Value}");
            }
            else if (Keyword(line) is not { } keyword || !titles[track].Any(title => Keyword(title) == keyword))
            {
                lines.AddRange([line, .. TrackLine().IsMatch(line) && track > 0 ? titles[track] : []]);
            }
        }

        return namesOurs ? string.Concat(lines.Select(line => line + "\r\n")) : null;
    }

    /// <summary>Null if the playlist names none of the rip's files.</summary>
    public string? EditPlaylist(string text, string from, string to)
    {
        string[] lines = Lines(text);
        bool namesOurs = false;
        for (int index = 0; index < lines.Length; index++)
        {
            if (lines[index].StartsWith('#') || Find(lines[index].Trim(), from) is not { } change)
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

    [GeneratedRegex("""^\s*FILE\s+"?(?<name>[^"]*[^"\s])"?\s+(?<type>\w+)\s*$""",
        RegexOptions.IgnoreCase | RegexOptions.NonBacktracking)]
    private static partial Regex FileLine();

    // Sheets go on naming the WAV files that were compressed long ago, in whatever case Windows let pass.
    private FileChange? Find(string name, string folder)
    {
        if (name.Length == 0 || name.Contains('\0'))
        {
            return null;
        }

        string path = Path.GetFullPath(name.Replace('\\', '/'), folder);
        string stem = Path.GetFileNameWithoutExtension(path);
        return changes.FirstOrDefault(change => File.Exists(path)
            ? change.File.Path.Equals(path, StringComparison.OrdinalIgnoreCase)
            : stem.Equals(Path.GetFileNameWithoutExtension(change.File.Path), StringComparison.OrdinalIgnoreCase));
    }
}
