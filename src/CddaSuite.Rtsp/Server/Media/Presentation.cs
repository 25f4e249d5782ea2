using CddaSuite.Disc;
using CddaSuite.Pipeline;

namespace CddaSuite.Rtsp;

/// <summary>What a path stands for on one disc.</summary>
internal sealed record Presentation(ServedDisc Disc, MediaPath Path, StreamMap Map)
{
    /// <summary>
    /// How long after its instant a sample of <c>/live</c> is heard: room for the network and the sound device.
    /// </summary>
    private static readonly TimeSpan LiveLatency = TimeSpan.FromMilliseconds(500);

    /// <summary>Players read an SDP into 16 KiB, so text is cut to fit even with 99 tracks.</summary>
    private const int MaxTextBytes = 200, MaxTrackListBytes = 8000;

    private static readonly string[] DescribedTags =
    [
        TagNames.Album, TagNames.AlbumArtist, TagNames.Title, TagNames.Artist, TagNames.TrackNumber, TagNames.TrackCount,
        TagNames.Date, TagNames.Isrc, TagNames.CddbId, TagNames.MusicBrainzId,
    ];

    public MediaRange Range => Path.IsLive ? new MediaRange(null) : new MediaRange(0, Map.Length);

    /// <summary>What RTSP 2.0 says of media in a SETUP response (RFC 7826 section 13.3).</summary>
    public IEnumerable<(string Name, string Value)> MediaHeaders =>
    [
        (HeaderNames.AcceptRanges, Path.IsLive ? "npt" : string.Join(", ", MediaRange.UnitNames)),
        (HeaderNames.MediaRange, Range.ToString()),
        (HeaderNames.MediaProperties,
            Path.IsLive ? "No-Seeking, Time-Progressing, Time-Duration=0.0" : "Random-Access, Immutable, Unlimited"),
    ];

    /// <summary>The disc's tags, with those of the track that holds a sample.</summary>
    public TagList TagsAt(long sample) => Disc.Open.DiscTags.With(Disc.Open.TrackTags(Map.Locate(sample).Track.Number));

    /// <summary>A source of its own on the disc, open at this presentation's start.</summary>
    public async Task<CddaBaseSrc> OpenShareAsync()
    {
        CddaBaseSrc share = Disc.Source.Share();
        (share.Mode, share.Track) = (Path.Track is null ? CddaMode.Continuous : CddaMode.Normal, Path.Track);
        await share.OpenAsync().ConfigureAwait(false);
        return share;
    }

    public SessionDescription Describe(DescribedClock? clock)
    {
        OpenDisc disc = Disc.Open;
        TagList tags = Path.Track is null ? disc.DiscTags : TagsAt(0);
        int titleBytes = Math.Min(MaxTextBytes, MaxTrackListBytes / Map.Tracks.Count);
        return new SessionDescription
        {
            Title = Cut(
                Path.Track is { } number ? tags[TagNames.Title] ?? $"Track {number}" : tags[TagNames.Album] ?? "Audio CD"),
            Artist = Cut(tags[TagNames.Artist] ?? tags[TagNames.AlbumArtist]),
            Range = Range,
            Control = "*",
            StreamControl = MediaPath.StreamControl,
            Clock = clock,
            Latency = Path.IsLive ? LiveLatency : null,
            Tags = new TagList(
            [
                .. DescribedTags.Select(name => new Tag(name, Cut(tags[name]) ?? "")),
                new Tag("accuraterip-discid", disc.Ids.AccurateRip),
                new Tag("ctdb-discid", disc.Ids.Ctdb),
            ]),
            Tracks =
            [
                .. Map.Tracks.Select(track => new DescribedTrack(
                    track.Number,
                    Map.ToSamples(Position.Track(track.Number))!.Value,
                    track.SampleCount,
                    Cut(disc.TrackTags(track.Number)[TagNames.Title], titleBytes))),
            ],
        };
    }

    private static string? Cut(string? text, int maxBytes = MaxTextBytes) =>
        text is null ? null : string.Concat(text.EnumerateRunes().TakeWhile(rune => (maxBytes -= rune.Utf8SequenceLength) >= 0));
}
