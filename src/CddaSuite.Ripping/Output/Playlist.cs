using System.Globalization;
using System.Text;
using CddaSuite.Disc;

namespace CddaSuite.Ripping;

/// <summary>Writes extended M3U, to be saved as UTF-8.</summary>
internal static class Playlist
{
    public const string Extension = ".m3u8";

    public static string Write(IEnumerable<(string RelativePath, TagList Tags, TimeSpan Duration)> entries)
    {
        var text = new StringBuilder("#EXTM3U\n");
        foreach ((string path, TagList tags, TimeSpan duration) in entries)
        {
            text.Append(CultureInfo.InvariantCulture, $"#EXTINF:{Math.Round(duration.TotalSeconds)},{Name(path, tags)}\n");
            text.Append(Entry(path)).Append('\n');
        }

        return text.ToString();
    }

    /// <summary>What a player shows for a file.</summary>
    public static string Name(string path, TagList tags) => PlainText.OneLine(
        tags[TagNames.Title] is not { } title ? Path.GetFileNameWithoutExtension(path)
        : tags[TagNames.Artist] is { } artist ? $"{artist} - {title}"
        : title);

    /// <summary>A line that begins with # would be taken for a comment.</summary>
    public static string Entry(string relativePath) => relativePath.StartsWith('#') ? $"./{relativePath}" : relativePath;
}
