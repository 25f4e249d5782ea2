using System.Text.Json.Nodes;
using CddaSuite.Disc;

namespace CddaSuite.TestSupport;

/// <summary>Builds MusicBrainz replies, in the service's JSON, for a disc that no one has submitted.</summary>
public static class MadeUpRelease
{
    /// <summary>A PNG of one grey pixel.</summary>
    public static byte[] Cover { get; } = Convert.FromBase64String(
        "iVBORw0KGgoAAAANSUhEUgAAAAEAAAABCAAAAAA6fptVAAAACklEQVR4nGNoAAAAggCBd81ytgAAAABJRU5ErkJggg==");

    public static Guid Id(int number) => new($"00000000-0000-4000-8000-{number:D12}");

    /// <summary>A release by "The Band" whose one medium has the disc's ID, and tracks called "Song 1" and so on.</summary>
    public static JsonObject For(TableOfContents toc, int number = 1, string title = "The Album") => new()
    {
        ["id"] = Id(number).ToString(),
        ["title"] = title,
        ["status"] = "Official",
        ["date"] = "1999-09-09",
        ["artist-credit"] = Credit("The Band"),
        ["media"] = new JsonArray(Medium(toc, 1)),
    };

    public static JsonObject Medium(TableOfContents toc, int position) => new()
    {
        ["position"] = position,
        ["format"] = "CD",
        ["discs"] = new JsonArray(new JsonObject { ["id"] = new DiscIds(toc).MusicBrainz }),
        ["tracks"] = new JsonArray([.. toc.AudioTracks.Select(track =>
            new JsonObject { ["title"] = $"Song {track.Number}", ["length"] = (int)track.Duration.TotalMilliseconds })]),
    };

    public static JsonArray Credit(string name) => new(new JsonObject { ["name"] = name });

    public static JsonObject With(this JsonObject node, string name, JsonNode? value)
    {
        node[name] = value;
        return node;
    }

    /// <summary>The reply to a lookup of a disc.</summary>
    public static string DiscReply(params IEnumerable<JsonNode> releases) =>
        new JsonObject { ["releases"] = new JsonArray([.. releases.Select(release => release.DeepClone())]) }.ToJsonString();

    /// <summary>Answers as MusicBrainz and the Cover Art Archive would if they had only these releases.</summary>
    internal static HttpAnswer? Answer(HttpCall call, params JsonNode[] releases) => call.Path.Split('/') switch
    {
        ["", "ws", "2", "discid", _] => HttpAnswer.Ok(DiscReply(releases)),
        ["", "ws", "2", "release", var id] when releases.FirstOrDefault(release => (string?)release["id"] == id) is { } release =>
            HttpAnswer.Ok(release.ToJsonString()),
        ["", "release", _, "front"] => HttpAnswer.Ok(Cover),
        _ => null,
    };
}
