using CddaSuite.Audio;
using CddaSuite.Disc;

namespace CddaSuite.Ripping;

/// <summary>What describes a rip's audio files: their tags, cue sheets and playlists.</summary>
/// <param name="toc">The disc, flagged as the files' audio is.</param>
/// <param name="metadata">Its tags.</param>
internal sealed class AlbumSheets(TableOfContents toc, AlbumMetadata metadata)
{
    public const string CueExtension = ".cue";

    /// <summary>Holds a single file's cue sheet, which makes the file an image by itself.</summary>
    public const string CueSheetTag = "cuesheet";

    /// <summary>Marks audio that a player should de-emphasise. Picard has no name for it.</summary>
    public const string PreEmphasisTag = "pre_emphasis";

    private readonly TableOfContents _titled = metadata.ApplyTo(toc);

    public static TableOfContents WithoutEmphasis(TableOfContents toc) =>
        toc with { Tracks = [.. toc.Tracks.Select(track => track with { Control = track.Control & ~TrackControl.PreEmphasis })] };

    public TagList TagsOf(PlannedFile file, bool isWholeDisc)
    {
        Track[] tracks = [.. file.Tracks.Select(track => toc.FindTrack(track.Number)!)];
        TagList tags = (isWholeDisc ? metadata.AlbumTags(toc) : metadata.TrackTags(toc, tracks[0])).With(CueSheetTag);
        if (isWholeDisc)
        {
            tags = TagList.Empty.With(TagNames.Title, tags[TagNames.Album]).With(TagNames.Artist, tags[TagNames.AlbumArtist])
                .With(tags)
                .With(CueSheetTag,
                    file.Format is FileFormat.Flac or FileFormat.WavPack ? Cue(Path.GetDirectoryName(file.Path)!, [file]) : null);
        }

        return tags.With(PreEmphasisTag, tracks.All(track => track.HasPreEmphasis) ? "1" : null);
    }

    /// <summary>
    /// A single file gets a cue sheet. Tracks get a playlist for each format, and one cue sheet a folder, for lossless files
    /// if there are any. A second sheet in a folder carries its format's name.
    /// </summary>
    public IEnumerable<(string Folder, string Suffix, string Text)> For(IEnumerable<PlannedFile> files, bool isWholeDisc)
    {
        HashSet<string> folders = [];
        foreach (IGrouping<FileFormat, PlannedFile> format in files.GroupBy(file => file.Format)
            .OrderBy(format => !format.Key.IsLossless()))
        {
            string folder = AlbumNames.CommonFolder(format.Select(file => file.Path));
            string mark = folders.Add(folder) ? "" : $" ({format.Key.Name()})";
            if (isWholeDisc || mark.Length == 0)
            {
                yield return (folder, mark + CueExtension, Cue(folder, format));
            }

            if (!isWholeDisc)
            {
                yield return (folder, mark + Playlist.Extension, List(folder, format));
            }
        }
    }

    public string Cue(string folder, IEnumerable<PlannedFile> files) => CueSheetWriter.Write(
        _titled,
        [.. files.SelectMany(
            file => file.Tracks.Select(track => new CueFile(Folders.Relative(folder, file.Path), track.Sectors)))]);

    public string List(string folder, IEnumerable<PlannedFile> files) => Playlist.Write(files.Select(file =>
        (Folders.Relative(folder, file.Path), metadata.TrackTags(toc, toc.FindTrack(file.Tracks[0].Number)!),
            file.Tracks[0].Duration)));
}
