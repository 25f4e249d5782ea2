using CddaSuite.Audio;
using CddaSuite.Disc;

namespace CddaSuite.Ripping;

/// <summary>An audio file of an existing rip, as it is now.</summary>
/// <param name="Path">Its full path.</param>
/// <param name="Format">Its format's name, for a path template.</param>
/// <param name="Tracks">The tracks that begin in it.</param>
/// <param name="Old">Its tags and cover.</param>
internal sealed record TaggedAudio(string Path, string Format, IReadOnlyList<Track> Tracks, FileTags Old)
{
    /// <summary>Whether its tags describe the album and not a track.</summary>
    public bool IsWholeDisc => Tracks.Count > 1 || Old.Tags[AlbumSheets.CueSheetTag] is not null;

    /// <summary>
    /// Every file of a rip: the lossless ones wherever they were found, and the lossy ones that its report names.
    /// </summary>
    /// <exception cref="CddaException">A file cannot hold tags, or they cannot be read.</exception>
    public static List<TaggedAudio> ReadAll(ExistingRip rip)
    {
        Track[] tracks = [.. rip.Toc.AudioTracks.Prepend(rip.Toc.HiddenTrack).OfType<Track>()];
        IEnumerable<(string Path, Track Track)> reported =
            rip.Report?.Tracks.SelectMany(
                entry => entry.Files.Where(File.Exists).Select(path => (path, rip.Toc.FindTrack(entry.Number)!))) ?? [];
        IEnumerable<(string Path, Track Track)> found = rip.Copies.SelectMany(copy => tracks
            .SelectMany(track => copy.Image.FilesOf(track with { SectorCount = 1 }).Select(path => (path, track))));
        List<TaggedAudio> files = [];
        foreach (IGrouping<string, Track> file in reported.Concat(found).GroupBy(part => part.Path, part => part.Track))
        {
            // In some rippers' files, the pregap of track 1 comes ahead of it without being a track.
            Track[] held = [.. file.DistinctBy(track => track.Number).OrderBy(track => track.Number)];
            held = held is [{ Number: 0 }, _, ..] ? held[1..] : held;
            files.Add(new TaggedAudio(file.Key, FormatOf(file.Key, rip), held, TagReader.Read(file.Key)));
        }

        return files.Count > 0
            ? files
            : throw new CddaException(ErrorCodes.NotFound, $"The audio files of {rip.Path} are gone. Put them back beside it.");
    }

    private static string FormatOf(string path, ExistingRip rip) => System.IO.Path.GetExtension(path).ToLowerInvariant() switch
    {
        var extension when !FileFormats.TaggableExtensions.Contains(extension) => throw new CddaException(
            ErrorCodes.Unsupported,
            $"{path} is of a kind that holds no tags. 'cdda rip --device' makes tagged files of an image."),
        ".m4a" when rip.AudioFiles.Contains(path) => FileFormat.Alac.Name(),
        ".ape" => "ape",
        var extension => FileFormats.Parse(extension).Name(),
    };
}
