using System.Globalization;
using System.Text.RegularExpressions;
using CddaSuite.Audio;
using CddaSuite.Disc;

namespace CddaSuite.Ripping;

/// <summary>An audio file that no report or sheet accounts for.</summary>
internal sealed record LooseFile(string Path, long SampleCount, TagList Tags);

/// <summary>Works out which discs some track files are, from their tags, their names and the ripper's log.</summary>
internal static partial class TrackFolder
{
    /// <summary>The numbers in a name such as "03 - Title", "2-03 Title", "track03" or "Artist - Album - 03 - Title".</summary>
    public static (int? Disc, int Track)? NumberInName(string path) =>
        NumberedName().Match(Path.GetFileNameWithoutExtension(path)) is { Success: true } match
            ? (Number(match.Groups["disc"].Value), Number(match.Groups["track"].Value) ?? 0)
            : null;

    /// <summary>Parts files by format and disc number, and by album only if track numbers would otherwise clash.</summary>
    public static IEnumerable<IReadOnlyList<LooseFile>> SplitIntoDiscs(IReadOnlyList<LooseFile> files)
    {
        // One name such as "02-99 Problems" does not make a set of discs.
        bool namesTellDiscs = files.All(file => NumberInName(file.Path)?.Disc is not null);
        return
            from disc in files.GroupBy(file => (Path.GetExtension(file.Path).ToUpperInvariant(), DiscOf(file)))
            let hasClash = Numbers([.. disc]) is null
            from album in disc.GroupBy(file => hasClash ? file.Tags[TagNames.Album] : null)
            select album.ToArray();

        int DiscOf(LooseFile file) =>
            Number(file.Tags[TagNames.DiscNumber]) ?? (namesTellDiscs ? NumberInName(file.Path)?.Disc : null) ?? 1;
    }

    public static ExistingRip Open(string folder, IReadOnlyList<LooseFile> files, IEnumerable<RipperLog> logs)
    {
        if (files.FirstOrDefault(file => file.SampleCount == 0 || file.SampleCount % CdAudio.SamplesPerSector != 0) is { } odd)
        {
            // With a ripper's log beside it, this is no download to be passed over.
            throw new CddaException(
                logs.Any(log => log.Crcs.Any()) ? ErrorCodes.InvalidData : ErrorCodes.Unsupported,
                $"{odd.Path} is not a whole number of CD sectors long, so it was edited or is not from a CD.");
        }

        List<string> warnings = [];
        int[]? numbers = Numbers(files);
        if (numbers is null && files.Count > 1)
        {
            warnings.Add("Neither tags nor names number the files, so they are taken in the order of their names.");
        }

        (int Number, LooseFile File)[] numbered = [.. (numbers ?? Enumerable.Range(1, files.Count)).Zip(files)];
        Dictionary<int, long> lengths = numbered.ToDictionary(track => track.Number, track => track.File.SampleCount);
        TableOfContents? logged = logs.Select(log => log.FindToc(lengths)).FirstOrDefault(toc => toc is not null);
        DiscImage image = TrackFilesImage.Build([.. numbered.Select(track => (track.Number, track.File.Path))], logged);
        int tracksOnDisc = Math.Max(numbered.Max(track => track.Number), Number(files[0].Tags[TagNames.TrackCount]) ?? 0);
        if (logged is null && tracksOnDisc > image.Toc.Tracks.Count)
        {
            warnings.Add(
                $"There are files for {image.Toc.Tracks.Count} of {tracksOnDisc} tracks and no log or cue sheet, "
                + "so databases may not find the disc.");
        }

        TagList first = files[0].Tags;
        TableOfContents titled = image.Toc with
        {
            Tags = new TagList(first.Where(tag => tag.Name is TagNames.Album or TagNames.Date))
                .With(TagNames.AlbumArtist, first[TagNames.AlbumArtist] ?? first[TagNames.Artist]),
            Tracks = [.. image.Toc.Tracks.Select(track => track with { Tags = TitlesOf(track) })],
        };
        return new(folder, titled, [new(image with { Toc = titled })]) { Warnings = warnings };

        TagList TitlesOf(Track track) => new(
            numbered.Where(file => file.Number == track.Number)
                .SelectMany(file => file.File.Tags)
                .Where(tag => tag.Name is TagNames.Title or TagNames.Artist));
    }

    /// <summary>From the tags or else the names, if those give each file a number of its own.</summary>
    private static int[]? Numbers(IReadOnlyList<LooseFile> files)
    {
        return Distinct(file => Number(file.Tags[TagNames.TrackNumber])) ?? Distinct(file => NumberInName(file.Path)?.Track);

        int[]? Distinct(Func<LooseFile, int?> numberOf) =>
            files.Select(numberOf).OfType<int>().Distinct().ToArray() is var numbers && numbers.Length == files.Count
                ? numbers
                : null;
    }

    /// <summary>Reads "3", "03" and "3/12".</summary>
    private static int? Number(string? text) =>
        int.TryParse(text?.Split('/')[0].Trim(), NumberStyles.None, CultureInfo.InvariantCulture, out int number) ? number : null;

    // In order of preference: at the start, where "103" is disc 1; after "track"; set off by hyphens or brackets; at the end.
    [GeneratedRegex(
        """
        ^(?: (?:(?<disc>[0-9]{1,2})[-.](?=[0-9]{2}\b) | (?<disc>[1-9])(?=[0-9]{2}\b))? (?<track>[0-9]{1,2})(?![0-9])
           | .*?track[\ _-]*(?<track>[0-9]{1,2})(?![0-9])
           | .*?[-(\[_][\ _]*(?<track>[0-9]{1,2})[\ _]*[-)\]._]
           | .*?(?<![0-9])(?<track>[0-9]{1,2})$ )
        """,
        RegexOptions.IgnoreCase | RegexOptions.IgnorePatternWhitespace | RegexOptions.CultureInvariant)]
    private static partial Regex NumberedName();
}
