using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;
using CddaSuite.Disc;
using CddaSuite.Storage;

namespace CddaSuite.Ripping;

/// <summary>A ripper's log, such as EAC's or XLD's. Only what reads the same in every language is used.</summary>
internal sealed partial class RipperLog(string text)
{
    /// <summary>Each checksum that follows the letters CRC, whichever track it is of.</summary>
    public IEnumerable<uint> Crcs => Crc().Matches(text)
        .Select(match => uint.Parse(match.Groups[1].ValueSpan, NumberStyles.HexNumber, CultureInfo.InvariantCulture));

    /// <summary>Null if the file cannot be read or is no log: a rip can be checked without.</summary>
    public static RipperLog? Read(string path)
    {
        try
        {
            return InputFile.LengthOf(path) is > 0 and <= SheetText.MaxBytes
                ? new(SheetText.Decode(File.ReadAllBytes(path), Encoding.Latin1).Text)
                : null;
        }
        catch (Exception error) when (error is CddaException || FileErrors.IsFileError(error))
        {
            return null;
        }
    }

    /// <summary>The logged disc, if it has tracks of these numbers and lengths in samples.</summary>
    public TableOfContents? FindToc(IReadOnlyDictionary<int, long> lengths)
    {
        // A log of several attempts repeats the table.
        List<Track> tracks = [];
        foreach (Match row in RipLogToc.Row().Matches(text))
        {
            int[] fields =
                [.. row.Groups.Values.Skip(1).Select(group => int.Parse(group.ValueSpan, CultureInfo.InvariantCulture))];
            if (tracks.Count > 0 && fields[0] <= tracks[^1].Number)
            {
                break;
            }

            // Data tracks are not marked. A session's gap shows trailing ones, and a leading one was not ripped.
            bool isLater = tracks is [.., var last]
                && (last.Session > 1 || fields[1] - last.End.Lba >= TableOfContents.SessionGap);
            bool isData = isLater || (fields[0] == 1 && !lengths.ContainsKey(1) && !FirstTrackHeading().IsMatch(text));
            tracks.Add(
                new(fields[0], new(fields[1]), fields[2] - fields[1] + 1)
                {
                    Control = isData ? TrackControl.Data : 0,
                    Session = isLater ? 2 : 1,
                });
        }

        try
        {
            var toc = new TableOfContents(tracks);
            return lengths.All(file => toc.FindTrack(file.Key) is { IsAudio: true } track && track.SampleCount == file.Value)
                ? toc
                : null;
        }
        catch (CddaException)
        {
            return null;
        }
    }

    [GeneratedRegex(@"CRC[^\n]{1,40}?\b([0-9A-F]{8})\b")]
    private static partial Regex Crc();

    [GeneratedRegex(@"^\w{1,20} {1,3}0?1 {0,3}$", RegexOptions.Multiline)]
    private static partial Regex FirstTrackHeading();
}
