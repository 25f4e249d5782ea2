using System.Globalization;

namespace CddaSuite.Disc;

/// <summary>
/// Reads cue sheets as programs write them and people edit them. What could move a track is never passed over silently.
/// </summary>
internal sealed class CueSheetParser
{
    /// <summary>A file for each track and each pregap.</summary>
    public const int MaxFiles = 2 * (TableOfContents.MaxTrackNumber + 1);

    private const int MaxIndexNumber = 99;

    private static readonly string[] RipperSignatures =
        ["ExactAudioCopy", "whipper", "morituri", "CUERipper", "CUETools", "XLD", "cyanrip"];

    private readonly CueSheet _sheet = new();
    private readonly SheetDiagnostics _diagnostics;
    private CueTrack? _track;
    private int _session = 1;

    private CueSheetParser(SheetDiagnostics diagnostics) => _diagnostics = diagnostics;

    public static CueSheet Parse(string text, SheetDiagnostics diagnostics)
    {
        var parser = new CueSheetParser(diagnostics);
        foreach (CueLine line in CueLine.Split(text))
        {
            parser.Read(line);
        }

        // Some rippers give hidden audio a TRACK 00; without it, that audio is the first track's pregap.
        CueSheet sheet = parser._sheet;
        sheet.Tracks.RemoveAll(track => track.Number == 0);
        CueIndexRules.Apply(sheet, diagnostics);
        return sheet;
    }

    private void Read(CueLine line)
    {
        switch (line.Keyword)
        {
            case "FILE":
                _sheet.Files.Add(line.ToFile() is { Name.Length: > 0 } file && _sheet.Files.Count < MaxFiles
                    ? file
                    : throw Error(line, $"FILE needs a name, and a sheet can have at most {MaxFiles}. Correct the line."));
                break;
            case "TRACK":
                _sheet.Tracks.Add(_track = ReadTrack(line));
                break;
            case "INDEX":
                TrackOf(line).Indexes.Add(ReadIndex(line));
                break;
            case "PREGAP":
                TrackOf(line).Pregap = SheetTime.Parse(string.Concat(line.Words), line.Number, _diagnostics);
                break;
            case "POSTGAP":
                TrackOf(line).Postgap = SheetTime.Parse(string.Concat(line.Words), line.Number, _diagnostics);
                break;
            case "FLAGS":
                ReadFlags(line);
                break;
            case "ISRC":
                TrackOf(line).Isrc = Code(line, DiscCodes.ToIsrc);
                break;
            case "CATALOG" or "UPC_EAN":
                _sheet.Mcn = Code(line, DiscCodes.ToMcn) ?? _sheet.Mcn;
                break;
            case "CDTEXTFILE":
                _sheet.CdTextFile = new SheetFile(line.Text, SheetFileKind.LittleEndian, line.Number);
                break;
            case "REM":
                ReadRemark(line.Remark());
                break;
            case var keyword when CdTextField.Find(keyword) is { } field:
                SetTag(field.TagName(_track is null ? 0 : 1) ?? field.DiscTag, line.Text);
                break;
            default:
                _diagnostics.Warn(
                    "command", line.Number, $"{SheetDiagnostics.Quote(line.Keyword)} is not a cue command and was ignored.");
                break;
        }
    }

    private CueTrack ReadTrack(CueLine line)
    {
        if (line.Words is not [var digits, .. var rest]
            || SheetTime.Number(digits) is not (<= TableOfContents.MaxTrackNumber and int number))
        {
            throw Error(line, "TRACK needs a number up to 99 and a type, as in TRACK 01 AUDIO. Correct the line.");
        }

        // Only a sheet that lists the whole disc in remarks may leave tracks out.
        if (_track is not null && (number <= _track.Number || (number > _track.Number + 1 && _sheet.DiscTracks.Count == 0)))
        {
            throw Error(line, $"track {number} follows track {_track.Number}. Number the tracks in order, one disc to a sheet.");
        }

        (bool isAudio, int sectorSize) = string.Concat(rest).ToUpperInvariant() switch
        {
            "AUDIO" or "" => (true, CdAudio.BytesPerSector),
            "CDG" => (true, 2448),
            var type when type.StartsWith("MODE", StringComparison.Ordinal) || type.StartsWith("CDI", StringComparison.Ordinal) =>
                (false, SheetTime.Number(type.Split('/')[^1]) is >= 2048 and <= 2448 and int size
                    ? size
                    : CdAudio.BytesPerSector),
            var type => throw Error(
                line, $"{SheetDiagnostics.Quote(type)} is not a track type. Write AUDIO, or a mode such as MODE1/2352."),
        };
        return new CueTrack(number, line.Number, isAudio, sectorSize, _session);
    }

    private CueIndex ReadIndex(CueLine line)
    {
        if (line.Words is not [var digits, _, ..] words || SheetTime.Number(digits) is not (<= MaxIndexNumber and int number))
        {
            throw Error(line, "INDEX needs a number up to 99 and a time, as in INDEX 01 03:25:40. Correct the line.");
        }

        if (TrackOf(line).Indexes is [.., var last] && number != last.Number + 1)
        {
            throw Error(
                line, $"INDEX {number:D2} follows INDEX {last.Number:D2}. Number them in order, or add the missing TRACK line.");
        }

        SheetFile file = _sheet.Files.LastOrDefault()
            ?? throw Error(line, "this INDEX comes before any FILE. Add a FILE line above it.");
        return new CueIndex(number, file, SheetTime.Parse(string.Concat(words[1..]), line.Number, _diagnostics), line.Number);
    }

    private void ReadFlags(CueLine line)
    {
        foreach (string word in line.Words.Select(word => word.ToUpperInvariant()).Where(word => word != "DATA"))
        {
            TrackControl flag = CueVocabulary.Flags.FirstOrDefault(entry => entry.Word == word).Flag;
            TrackOf(line).Control |= flag;
            if (flag == TrackControl.None)
            {
                _diagnostics.Warn("flag", line.Number, $"{SheetDiagnostics.Quote(word)} is not a flag and was ignored.");
            }
        }
    }

    private void ReadRemark(CueLine remark)
    {
        switch (remark.Keyword)
        {
            case "DISCID" when remark.Text.Length == 8
                && uint.TryParse(remark.Text, NumberStyles.AllowHexSpecifier, CultureInfo.InvariantCulture, out uint id):
                _sheet.DiscId = id;
                break;
            case "SESSION" when SheetTime.Number(remark.Text) is >= 1 and <= TableOfContents.MaxTrackNumber and int session:
                _session = Math.Max(_session, session);
                break;
            case "LEAD-OUT" when _track is not null:
                _track.LeadOut = SheetTime.TryParse(remark.Text);
                break;
            case "COMMENT" when RipperSignatures.Any(name => remark.Text.StartsWith(name, StringComparison.Ordinal)):
                break;
            case var word when word.StartsWith(DiscTrackRemark.Prefix, StringComparison.Ordinal):
                _sheet.DiscTracks.Add(DiscTrackRemark.Parse(word, remark.Words, remark.Number, _diagnostics));
                break;
            case var word when CueVocabulary.Remarks.FirstOrDefault(entry => entry.Word == word).Tag is { } tag:
                SetTag(tag, remark.Text);
                break;
        }
    }

    private void SetTag(string name, string text)
    {
        text = PlainText.OneLine(text).Trim();
        if (_track is null)
        {
            _sheet.Tags = _sheet.Tags.With(name, text);
        }
        else
        {
            _track.Tags = _track.Tags.With(name, text);
        }
    }

    private string? Code(CueLine line, Func<string, string?> check)
    {
        string text = string.Concat(line.Words), code = check(text) ?? "";
        if (code.Length == 0 && text.Any(digit => digit != '0'))
        {
            _diagnostics.Warn(
                line.Keyword, line.Number, $"{SheetDiagnostics.Quote(text)} is not a valid {line.Keyword} and was ignored.");
        }

        return code.Length > 0 ? code : null;
    }

    private CueTrack TrackOf(CueLine line) =>
        _track ?? throw Error(line, $"{line.Keyword} comes before any TRACK. Move it below its track.");

    private CddaException Error(CueLine line, string fault) => _diagnostics.Error(line.Number, fault);
}
