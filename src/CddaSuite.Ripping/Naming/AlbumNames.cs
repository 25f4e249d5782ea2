using CddaSuite.Disc;

namespace CddaSuite.Ripping;

/// <summary>Gives each file of one disc a path below the output folder that no other of its files has.</summary>
/// <param name="root">The output folder, as a full path.</param>
/// <param name="template">The user's pattern.</param>
/// <param name="toc">The disc.</param>
/// <param name="metadata">Its tags.</param>
/// <param name="setApart">Whether to add part of the disc's ID, because another disc has taken these names.</param>
internal sealed class AlbumNames(string root, PathTemplate template, TableOfContents toc, AlbumMetadata metadata, bool setApart)
{
    private const int IdCharacters = 8;

    private readonly DiscIds _ids = new(toc);

    // Windows and macOS do not tell names apart by case.
    private readonly HashSet<string> _taken = new(StringComparer.OrdinalIgnoreCase);
    private string? _wholeDiscName;

    public string DiscId => _ids.MusicBrainz;

    /// <summary>Whether the album's folder is meant for this disc alone. The discs of a set may share one.</summary>
    public bool ClaimsFolder => template.HasAlbumFolder && (DiscNumber is null || template.HasDiscFolder);

    private string? DiscNumber => AlbumFields("").ValueOf("disc");

    private string Mark => setApart ? $" [{_ids.MusicBrainz[..IdCharacters]}]" : "";

    /// <summary>The deepest folder that holds all of some files.</summary>
    public static string CommonFolder(IEnumerable<string> paths)
    {
        string[] folders = [.. paths.Select(path => Path.GetDirectoryName(path)!)];
        string common = folders[0];
        while (!folders.All(folder => Folders.Holds(common, folder)) && Path.GetDirectoryName(common) is { } parent)
        {
            common = parent;
        }

        return common;
    }

    /// <summary>The path of a track's file.</summary>
    /// <param name="track">The track.</param>
    /// <param name="format">The format's name.</param>
    /// <param name="extension">With its dot.</param>
    public string ForTrack(Track track, string format, string extension) =>
        Take(template.Render(new NameFields(metadata.TrackTags(toc, track), _ids, format).ValueOf), extension);

    /// <summary>The path of a file that holds the whole disc. A template made for tracks gives only the folder.</summary>
    public string ForWholeDisc(string format, string extension)
    {
        string[] components = template.Render(AlbumFields(format).ValueOf);
        _wholeDiscName = template.NamesTracks ? null : _wholeDiscName ?? components[^1];
        return Take(template.NamesTracks ? [.. components[..^1], Title + Volume] : components, extension);
    }

    /// <summary>The path of a cue sheet, report or the like, named after the album or after the one file that holds it.</summary>
    public string ForAlbumFile(string folder, string suffix) =>
        Path.Combine(folder,
            _wholeDiscName is null ? FileNames.Component(Title, Volume + suffix) : FileNames.Component(_wholeDiscName, suffix));

    /// <summary>Players look for <c>cover</c>, but in a folder of many albums that would be every album's.</summary>
    public string ForCover(string folder, string extension) =>
        template.HasAlbumFolder ? Path.Combine(folder, "cover" + extension) : ForAlbumFile(folder, extension);

    private string Title => FileNames.CleanValue(
        (template.HasAlbumFolder ? "" : $"{AlbumFields("").ValueOf("albumartist")} - ") + AlbumFields("").ValueOf("album"));

    private string Volume => int.TryParse(DiscNumber, out int number) ? $" (Disc {number})" : "";

    private NameFields AlbumFields(string format) => new(metadata.AlbumTags(toc), _ids, format);

    private string Take(string[] components, string extension)
    {
        bool marksFolder = template.HasAlbumFolder && components.Length > 1;
        string folder = Path.Combine([root, .. components[..^1].Select((name, index) =>
            FileNames.Component(name, marksFolder && index == components.Length - 2 ? Mark : ""))]);
        return Enumerable.Range(1, int.MaxValue)
            .Select(copy => $"{(marksFolder ? "" : Mark)}{(copy == 1 ? "" : $" ({copy})")}{extension}")
            .Select(suffix => Path.Combine(folder, FileNames.Component(components[^1], suffix)))
            .First(_taken.Add);
    }
}
