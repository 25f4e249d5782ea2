using CddaSuite.Disc;
using CddaSuite.Pipeline;

namespace CddaSuite.Ripping;

/// <summary>
/// Gives an existing rip's files their new paths. An album moves only within a library that is named, or that can be told
/// because the album's folders are what the template made of its old tags.
/// </summary>
internal sealed class Renaming
{
    private readonly Dictionary<string, string> _paths;
    private readonly string? _oldRoot;

    public Renaming(
        TableOfContents toc, AlbumMetadata metadata, List<TaggedAudio> files, RetagOptions options, Action<Message> tell)
    {
        _paths = files.ToDictionary(file => file.Path, file => file.Path);

        // "Track 01" would replace a name that may be all that is known of the track.
        bool hasTitles = metadata.AlbumTags(toc)[TagNames.Album] is not null
            || files.TrueForAll(file => metadata.TrackTags(toc, file.Tracks[0])[TagNames.Title] is not null);
        if (options.Template is not { } template || !hasTitles)
        {
            return;
        }

        _oldRoot = FindRoot(toc, files[0], template);
        string? root = options.OutputFolder is { } named ? Path.TrimEndingDirectorySeparator(Path.GetFullPath(named)) : _oldRoot;
        foreach (bool setApart in (bool[])[false, true])
        {
            Names = new AlbumNames(root ?? Path.GetDirectoryName(files[0].Path)!, template, toc, metadata, setApart);
            _paths = files.ToDictionary(file => file.Path, file => Choose(file, NameOf(file, toc, Names)));
            if (root is null || !RipLibrary.IsTakenByAnother(Path.GetDirectoryName(_paths[files[0].Path])!, _paths.Values, Names))
            {
                break;
            }
        }

        if (root is null && template.HasAlbumFolder)
        {
            tell(new InfoMessage("The album stays in its folder. Pass --output to file it in a library."));
        }

        string Choose(TaggedAudio file, string path)
        {
            bool isUntitled = !file.IsWholeDisc && metadata.TrackTags(toc, Current(file, toc))[TagNames.Title] is null;
            return Path.Combine(
                Path.GetDirectoryName(root is null ? file.Path : path)!, Path.GetFileName(isUntitled ? file.Path : path));
        }
    }

    /// <summary>Null if nothing is renamed.</summary>
    public AlbumNames? Names { get; }

    public string PathOf(TaggedAudio file) => _paths[file.Path];

    public void RemoveEmptyFolders()
    {
        foreach (string folder in _paths.Keys.Select(path => Path.GetDirectoryName(path)!).Distinct())
        {
            Folders.Prune(folder, _oldRoot ?? Path.GetDirectoryName(folder) ?? folder);
        }
    }

    private static Track Current(TaggedAudio file, TableOfContents toc) =>
        file.Tracks[0] with { Tags = toc.FindTrack(file.Tracks[0].Number)!.Tags.With(file.Old.Tags) };

    private static string NameOf(TaggedAudio file, TableOfContents toc, AlbumNames names)
    {
        string extension = Path.GetExtension(file.Path).ToLowerInvariant();
        return file.IsWholeDisc
            ? names.ForWholeDisc(file.Format, extension)
            : names.ForTrack(Current(file, toc), file.Format, extension);
    }

    private static string? FindRoot(TableOfContents toc, TaggedAudio file, PathTemplate template)
    {
        string folder = Path.GetDirectoryName(file.Path)!;
        for (string? root = folder; root is not null; root = Path.GetDirectoryName(root))
        {
            if (Fits(root, setApart: false) || Fits(root, setApart: true))
            {
                return root;
            }
        }

        return null;

        bool Fits(string root, bool setApart)
        {
            var oldNames = new AlbumNames(root, template, toc, new AlbumMetadata(Listing.Of(toc), []), setApart);
            return Path.GetDirectoryName(NameOf(file, toc, oldNames)) == folder;
        }
    }
}
