using System.Text.RegularExpressions;

namespace CddaSuite.Disc;

/// <summary>The table of contents in a log of EAC, XLD or CUERipper, whose rows look the same in every language.</summary>
internal static partial class RipLogToc
{
    /// <summary>
    /// The logged addresses of the tracks that a sheet lists, or null if the log has none or is another disc's.
    /// </summary>
    public static TableOfContents? Find(string log, TableOfContents sheet)
    {
        int[][] rows = [.. Row().Matches(log).Take(sheet.Tracks.Count)
            .Select(row => row.Groups.Values.Skip(1).Select(group => SheetTime.Number(group.Value) ?? 0).ToArray())];
        bool isValid = rows.Select(row => row[0]).SequenceEqual(sheet.Tracks.Select(track => track.Number))
            && rows.All(row => row[1] <= row[2] && row[2] < TableOfContents.MaxSectors)
            && rows.Zip(rows.Skip(1)).All(pair => pair.First[2] < pair.Second[1]);
        return isValid
            ? new TableOfContents(
                sheet.Tracks.Zip(rows, (track, row) => track with { Start = new(row[1]), SectorCount = row[2] - row[1] + 1 }))
            : null;
    }

    // Track | start time | length | first sector | last sector
    [GeneratedRegex(
        @"^ {0,20}([0-9]{1,2}) {1,20}\|[ 0-9:.]{1,30}\|[ 0-9:.]{1,30}\| {1,20}([0-9]{1,6}) {1,20}\| {1,20}([0-9]{1,6})",
        RegexOptions.Multiline)]
    public static partial Regex Row();
}
