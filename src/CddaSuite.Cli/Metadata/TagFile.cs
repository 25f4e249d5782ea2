using CddaSuite.Disc;
using CddaSuite.Ripping;

namespace CddaSuite.Cli;

/// <summary>Reads a TOML file of tags: the album's at the top, and each track's in a table named by its number.</summary>
internal static class TagFile
{
    /// <summary>Merging tags takes time in the square of their number.</summary>
    public const int MaxNames = 256;

    public static List<TagOverride> Read(string path)
    {
        List<TagOverride> tags =
            [.. SettingsFile.Read(path).Where(value => value.Key != SettingsFile.VersionKey).SelectMany(Parse)];
        return tags.DistinctBy(tag => tag.Name).Count() <= MaxNames
            ? tags
            : throw new CddaException(ErrorCodes.Usage, $"{path} names over {MaxNames} different tags. Leave some out.");
    }

    private static IEnumerable<TagOverride> Parse(SettingValue value)
    {
        try
        {
            // [3], [track.3] and [tracks.3] all come naturally.
            string[] key = value.Path is [var first, _, _] && first.ToLowerInvariant() is "track" or "tracks"
                ? value.Path[1..]
                : value.Path;
            return TagOverride.Parse(string.Join('.', key), value.Items).SplitTotal();
        }
        catch (FormatException error)
        {
            throw value.Wrong(error.Message);
        }
    }
}
