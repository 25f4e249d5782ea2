using System.Globalization;
using System.Text.Json.Nodes;
using CddaSuite.Disc;
using CddaSuite.Pipeline;

namespace CddaSuite.Rtsp;

/// <summary>A parameter in both of its forms. In <c>text/parameters</c> each line repeats the name.</summary>
internal sealed record ParameterValue(JsonNode? Json, params IEnumerable<string> Lines);

/// <summary>What GET_PARAMETER can tell about a presentation, seen from a position in it. Times are in seconds.</summary>
internal sealed class Parameters(Presentation presentation, long position, bool isPlaying)
{
    public const string Track = "track";
    public const string Position = "position";

    public static IReadOnlyList<string> Names { get; } =
        ["toc", "ids", "tags", "title", "artist", "album", Track, Position, "duration", "buffered", "state"];

    private OpenDisc Disc => presentation.Disc.Open;

    private TagList Tags => field ??= presentation.TagsAt(position);

    public async ValueTask<ParameterValue> GetAsync(string name) => name switch
    {
        "toc" => Toc(),
        "ids" => Pairs([new("cddb", Disc.Ids.Cddb), new("musicbrainz", Disc.Ids.MusicBrainz),
            new("accuraterip", Disc.Ids.AccurateRip), new("ctdb", Disc.Ids.Ctdb)]),
        "tags" => Pairs(Tags),
        "title" or "album" => Text(Tags[name]),
        "artist" => Text(Tags[TagNames.Artist] ?? Tags[TagNames.AlbumArtist]),
        Track => Number(presentation.Map.Locate(position).Track.Number),
        Position => Number(Seconds(position)),
        "duration" => Number(Seconds(presentation.Map.Length)),
        "state" => Text(isPlaying ? "playing" : "ready"),
        _ => await BufferedAsync().ConfigureAwait(false),
    };

    private static decimal Seconds(long samples) => decimal.Parse(MediaRange.FormatNpt(samples), CultureInfo.InvariantCulture);

    private static ParameterValue Text(string? text) => new(text, text ?? "");

    private static ParameterValue Number(decimal number) => new(number, number.ToString(CultureInfo.InvariantCulture));

    /// <summary>JSON has one string under each name, so several values are joined there.</summary>
    private static ParameterValue Pairs(IReadOnlyList<Tag> pairs) => new(
        new JsonObject(pairs.GroupBy(pair => pair.Name, pair => pair.Value)
            .Select(values => KeyValuePair.Create(values.Key, (JsonNode?)string.Join("; ", values)))),
        pairs.Select(pair => $"{pair.Name}={pair.Value}"));

    private ParameterValue Toc()
    {
        var wholeDisc = new StreamMap(Disc.AudioTracks);
        var tracks = Disc.Toc.Tracks
            .Select(track => (Track: track, Start: wholeDisc.ToSamples(Pipeline.Position.Track(track.Number)))).ToList();
        var json = new JsonObject
        {
            ["leadOut"] = Disc.Toc.LeadOut.Lba,
            ["title"] = Disc.DiscTags[TagNames.Album],
            ["artist"] = Disc.DiscTags[TagNames.AlbumArtist],
            ["tracks"] = new JsonArray([.. tracks.Select(each => new JsonObject
            {
                ["number"] = each.Track.Number,
                ["start"] = each.Track.Start.Lba,
                ["sectors"] = each.Track.SectorCount,
                ["audio"] = each.Track.IsAudio,
                ["preEmphasis"] = each.Track.HasPreEmphasis,
                ["title"] = each.Track.Tags[TagNames.Title],
                ["position"] = each.Start is { } start ? Seconds(start) : null,
                ["duration"] = each.Track.IsAudio ? Seconds(each.Track.SampleCount) : null,
            })]),
        };
        return new ParameterValue(json, tracks.Select(each => each.Start is { } start
            ? $"{each.Track.Number} {MediaRange.FormatNpt(start)} {MediaRange.FormatNpt(each.Track.SampleCount)} audio"
            : $"{each.Track.Number} - - data"));
    }

    private async Task<ParameterValue> BufferedAsync()
    {
        CddaBaseSrc share = await presentation.OpenShareAsync().ConfigureAwait(false);
        IReadOnlyList<StreamRange> ranges = share.TryQuery(new BufferingQuery(Format.Sample), out var known) ? known : [];
        await share.DisposeAsync().ConfigureAwait(false);
        return new ParameterValue(
            new JsonArray(
                [.. ranges.Select(range => new JsonObject { ["start"] = Seconds(range.Start), ["stop"] = Seconds(range.Stop) })]),
            string.Join(' ', ranges.Select(range => $"{MediaRange.FormatNpt(range.Start)}-{MediaRange.FormatNpt(range.Stop)}")));
    }
}
