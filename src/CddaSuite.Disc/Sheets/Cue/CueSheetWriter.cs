using System.Globalization;

namespace CddaSuite.Disc;

/// <summary>
/// A file of a rip, by its path from the sheet, and the whole tracks that it holds. A name given twice running is one file.
/// </summary>
internal sealed record CueFile(string Name, SectorRange Sectors);

/// <summary>Writes a rip's cue sheet. A pregap stays at the end of the track before it, as in EAC's usual style.</summary>
internal sealed class CueSheetWriter
{
    /// <summary>At three bytes a character, this fits the 1,024-byte buffers of cuetools and libcue.</summary>
    public const int MaxTextLength = 255;

    private readonly List<string> _lines = [];
    private readonly IReadOnlyList<CueFile> _files;
    private string? _currentFile;

    private CueSheetWriter(IReadOnlyList<CueFile> files) => _files = files;

    /// <summary>The sheet for one file that holds some tracks end to end.</summary>
    public static string Write(TableOfContents toc, string fileName, IEnumerable<Track> tracks) =>
        Write(toc, [.. tracks.Select(track => new CueFile(fileName, track.Sectors))]);

    /// <summary>
    /// The sheet for files in the disc's order, to be saved as UTF-8 with no byte-order mark, which cuetools rejects.
    /// </summary>
    public static string Write(TableOfContents toc, IReadOnlyList<CueFile> files)
    {
        var writer = new CueSheetWriter(files);
        List<Track> ripped = [.. toc.AudioTracks.Where(track => writer.Holds(track.Start))];
        if (ripped.Count == 0)
        {
            // A sheet cannot hold a pregap alone, so hidden audio ripped by itself stands as a disc of its own.
            Track hidden = toc.HiddenTrack is { } track && writer.Holds(track.Start)
                ? track
                : throw new ArgumentException("The files hold no track.", nameof(files));
            return Write(new TableOfContents([hidden with { Number = 1 }]) { Tags = toc.Tags }, files);
        }

        writer.AddDisc(toc, isWhole: ripped.Count == toc.Tracks.Count && toc.AudioExtents().Count == 1);
        foreach (Track track in ripped)
        {
            writer.AddTrack(track, toc.Tracks.FirstOrDefault(previous => previous.Number == track.Number - 1));
        }

        return string.Concat(writer._lines.Select(line => line + "\r\n"));
    }

    private static string Quote(string text)
    {
        text = PlainText.OneLine(text).Replace('"', '\'').Trim();
        text = text.Length <= MaxTextLength
            ? text
            : text[..(MaxTextLength - (char.IsHighSurrogate(text[MaxTextLength - 1]) ? 1 : 0))];

        // Some readers take a backslash before the closing quote for an escape.
        return text.EndsWith('\\') ? $"\"{text} \"" : $"\"{text}\"";
    }

    private bool Holds(SectorAddress sector) => _files.Any(file => file.Sectors.Contains(sector));

    private void AddDisc(TableOfContents toc, bool isWhole)
    {
        AddRemarks("", toc.Tags);
        _lines.Add($"REM DISCID {new DiscIds(toc).Cddb.ToUpperInvariant()}");
        _lines.AddRange(isWhole ? [] : toc.Tracks.Select(DiscTrackRemark.Format));
        AddIfAny("CATALOG", DiscCodes.ToMcn(toc.Mcn));
        AddTexts("", toc.Tags, owner: 0);
    }

    private void AddTrack(Track track, Track? previous)
    {
        // A pregap that swallowed the track before it, or that track's last index, would make the sheet invalid.
        SectorAddress floor = previous is null ? default : previous.Indexes.Prepend(previous.Start).Max() + 1;
        int pregap = previous is null ? track.Start.Lba : Math.Clamp(track.Pregap ?? 0, 0, Math.Max(0, track.Start - floor));
        bool isGapHeld = pregap > 0 && Holds(track.Start - pregap) && Holds(track.Start - 1);
        AddFile(isGapHeld ? track.Start - pregap : track.Start);
        _lines.Add(string.Create(CultureInfo.InvariantCulture, $"  TRACK {track.Number:D2} AUDIO"));
        AddTexts("    ", track.Tags, track.Number);
        AddRemarks("    ", track.Tags);
        AddIfAny(
            "    FLAGS",
            string.Join(' ', CueVocabulary.Flags.Where(flag => track.Control.HasFlag(flag.Flag)).Select(flag => flag.Word)));
        AddIfAny("    ISRC", DiscCodes.ToIsrc(track.Isrc));
        AddIfAny("    PREGAP", pregap > 0 && !isGapHeld ? SheetTime.Format(pregap) : null);
        if (isGapHeld)
        {
            AddIndex(0, track.Start - pregap);
        }

        IEnumerable<SectorAddress> indexes = track.Indexes.Where(track.Sectors.Contains).Prepend(track.Start).Distinct().Order();
        foreach ((int index, SectorAddress sector) in indexes.Index())
        {
            AddIndex(index + 1, sector);
        }
    }

    private void AddIndex(int number, SectorAddress sector)
    {
        int position = AddFile(sector);
        _lines.Add(string.Create(CultureInfo.InvariantCulture, $"    INDEX {number:D2} {SheetTime.Format(position)}"));
    }

    /// <summary>
    /// Names the file that holds a sector, unless it was the last one named, and gives the sector's place in it.
    /// </summary>
    private int AddFile(SectorAddress sector)
    {
        CueFile file = _files.First(file => file.Sectors.Contains(sector));
        if (file.Name != _currentFile)
        {
            if (file.Name.Contains('"') || PlainText.OneLine(file.Name) != file.Name)
            {
                throw new CddaException(
                    ErrorCodes.Usage,
                    $"A cue sheet cannot name {SheetDiagnostics.Quote(file.Name)}. Use a name without quotes or control codes.");
            }

            string type = Path.GetExtension(file.Name).ToUpperInvariant() switch
            {
                ".MP3" => "MP3",
                ".AIF" or ".AIFF" => "AIFF",
                _ => "WAVE",
            };
            _lines.Add($"FILE \"{_currentFile = file.Name}\" {type}");
        }

        return _files.TakeWhile(other => other != file).Where(other => other.Name == file.Name).Sum(other => other.Sectors.Count)
            + (sector - file.Sectors.Start);
    }

    private void AddTexts(string indent, TagList tags, int owner)
    {
        foreach (string keyword in (string[])["PERFORMER", "TITLE", "SONGWRITER"])
        {
            AddText(indent + keyword, tags, CdTextField.Find(keyword)!.TagName(owner)!);
        }
    }

    private void AddRemarks(string indent, TagList tags)
    {
        foreach ((string word, string tag) in CueVocabulary.Remarks)
        {
            AddText($"{indent}REM {word}", tags, tag);
        }
    }

    private void AddText(string command, TagList tags, string name)
    {
        string text = string.Join("; ", tags.GetAll(name));
        bool isBare = command.Contains("REM ", StringComparison.Ordinal)
            && text.Length <= 10 && text.All(each => char.IsAsciiDigit(each) || each == '-');
        AddIfAny(command, isBare || text.Length == 0 ? text : Quote(text));
    }

    private void AddIfAny(string command, string? value)
    {
        if (!string.IsNullOrEmpty(value))
        {
            _lines.Add($"{command} {value}");
        }
    }
}
