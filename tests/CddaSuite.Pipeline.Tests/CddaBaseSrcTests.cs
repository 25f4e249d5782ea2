using CddaSuite.Disc;
using static CddaSuite.Pipeline.Tests.Fixtures;

namespace CddaSuite.Pipeline.Tests;

public class CddaBaseSrcTests
{
    [Theory]
    [InlineData(null, 10, 100)]
    [InlineData(0, 0, 10)]
    [InlineData(8, 12_000, 75)]
    public async Task Normal_mode_plays_one_track_from_time_zero(int? track, int lba, int sectorCount)
    {
        CaptureSink sink = await CaptureSink.DrainAsync(new NoiseSource(OddDisc) { Track = track }, Cancellation);

        Assert.Equal(Sectors(lba, sectorCount), sink.Audio);
        AudioBuffer[] buffers = [.. sink.Items.OfType<AudioBuffer>()];
        Assert.Equal(
            buffers.Select(buffer => buffer.Timestamp),
            buffers[..^1].Select(buffer => buffer.Timestamp + buffer.Duration).Prepend(default));
    }

    [Theory]
    [InlineData(false, 10, 150)]
    [InlineData(true, 0, 160)]
    public async Task Continuous_mode_joins_the_audio_tracks(bool hidden, int lba, int sectorCount)
    {
        var source = new NoiseSource(OddDisc) { Mode = CddaMode.Continuous, IncludeHiddenTrack = hidden };

        CaptureSink sink = await CaptureSink.DrainAsync(source, Cancellation);

        Assert.Equal([.. Sectors(lba, sectorCount), .. Sectors(12_000, 75)], sink.Audio);
    }

    [Fact]
    public async Task Disc_tags_then_track_tags_go_ahead_of_each_tracks_audio()
    {
        var source = new NoiseSource(OddDisc) { Mode = CddaMode.Continuous, SectorsPerBuffer = 750 };

        CaptureSink sink = await CaptureSink.DrainAsync(source, Cancellation);

        Assert.Equal(
            "StreamStartEvent TocEvent SegmentEvent Disc Track 5 Disc Track 6 Disc Track 8 EndOfStreamEvent",
            string.Join(
                ' ',
                sink.Items.Select(
                    item =>
                        (item as TagEvent)?.Scope.ToString()
                            ?? $"{(object?)(item as AudioBuffer)?.Track ?? item.GetType().Name}")));
        TagList[] tags = [.. sink.Items.OfType<TagEvent>().Select(item => item.Tags)];
        Assert.Equal(
            ["album", "discid", "discid-full", "musicbrainz-discid", "musicbrainz-discid-full", "tracktotal"],
            tags[0].Select(tag => tag.Name));
        Assert.Equal<Tag>(
            [new("title", "Five"), new("tracknumber", "5"), new("tracktotal", "3"), new(
                "duration", "1.3333333"), new("isrc", "ZZA012600001")],
            tags[1]);
    }

    [Fact]
    public async Task Tags_only_reads_no_audio()
    {
        var source = new NoiseSource(OddDisc) { TagReading = TagReading.TagsOnly };

        CaptureSink sink = await CaptureSink.DrainAsync(source, Cancellation);

        Assert.Equal(0, source.SectorsRead);
        Assert.Equal([null, "5", "6", "8"], sink.Items.OfType<TagEvent>().Select(item => item.Tags[TagNames.TrackNumber]));
    }

    [Fact]
    public async Task Every_format_converts_to_every_other()
    {
        await using var source = new NoiseSource(OddDisc) { Mode = CddaMode.Continuous };
        await source.OpenAsync(Cancellation);
        Position[] trackEight =
            [Position.Track(8), Position.Sector(150), Position.Sample(88_200), new(Format.Byte, 352_800), Position.Time(
                TimeSpan.FromSeconds(2))];

        Assert.Equal(source.Ask(new FormatsQuery()), trackEight.Select(position => position.Format));
        Assert.All(
            trackEight,
            from => Assert.All(trackEight, to => Assert.Equal(to.Value, source.Ask(new ConvertQuery(from, to.Format)))));
        Assert.False(source.TryQuery(new ConvertQuery(Position.Track(7), Format.Time), out _));
    }

    [Fact]
    public async Task Queries_describe_the_stream()
    {
        await using var source = new PartlyCachedSource { Mode = CddaMode.Continuous, Device = "/dev/sr1", Track = 6 };
        await source.OpenAsync(Cancellation);

        Assert.Equal(3, source.Ask(new DurationQuery(Format.Track)));
        Assert.Equal(TimeSpan.FromSeconds(3).Ticks, source.Ask(new DurationQuery(Format.Time)));
        Assert.Equal(6, source.Ask(new PositionQuery(Format.Track)));
        Assert.Equal(new StreamRange(5, 8), source.Ask(new SeekingQuery(Format.Track)));
        Assert.Equal(new StreamRange(100, 225), source.Ask(new SegmentQuery(Format.Sector)));
        Assert.Equal([new(0, 20), new(90, 160)], source.Ask(new BufferingQuery(Format.Sector)));
        Assert.Equal("cdda:///dev/sr1#6", source.Ask(new UriQuery()));
        Assert.Equal(new AudioFormat(44_100, 2, 16), source.Ask(new AudioFormatQuery()));
        Assert.Equal(1_411_200, source.Ask(new BitrateQuery()));
        Assert.Equal(TimeSpan.Zero, source.Ask(new LatencyQuery()));
    }

    [Theory]
    [InlineData(7, "Track 7 holds data")]
    [InlineData(1, "no track 1")]
    public async Task A_track_that_cannot_play_is_named_and_the_device_is_closed(int track, string message)
    {
        var source = new NoiseSource(OddDisc) { Track = track };

        Assert.Contains(message, (await Assert.ThrowsAsync<CddaException>(() => source.OpenAsync(Cancellation))).Message);
        Assert.Equal((State.Ready, 1), (source.State, source.Closes));
    }

    [Fact]
    public async Task Shares_have_their_own_positions_and_leave_the_device_open()
    {
        await using var source = new NoiseSource(OddDisc);
        await source.OpenAsync(Cancellation);
        CddaBaseSrc six = source.Share(), eight = source.Share();
        (six.Track, eight.Track) = (6, 8);

        CaptureSink[] sinks =
            await Task.WhenAll(CaptureSink.DrainAsync(six, Cancellation), CaptureSink.DrainAsync(eight, Cancellation));

        Assert.Equal([Sectors(110, 50), Sectors(12_000, 75)], sinks.Select(sink => sink.Audio));
        Assert.Equal((1, 0), (source.Opens, source.Closes));
    }

    [Theory]
    [InlineData("cdda://3", null, 3)]
    [InlineData("cdda://", null, null)]
    [InlineData("cdda:///dev/sr1#3", "/dev/sr1", 3)]
    [InlineData("CDDA:///dev/sr1", "/dev/sr1", null)]
    [InlineData("cdda://D:#12", "D:", 12)]
    [InlineData("cdda://No.%20%231.cue#0", "No. #1.cue", 0)]
    public void Uris_parse_and_print(string text, string? device, int? track)
    {
        var uri = new CddaUri(device, track);

        Assert.Equal(uri, CddaUri.Parse(text));
        Assert.Equal(uri, CddaUri.Parse(uri.ToString()));
    }

    [Theory]
    [InlineData("cdda://100")]
    [InlineData("cdda:///dev/sr0#-1")]
    [InlineData("cdda://99999999999")]
    [InlineData("file:///a")]
    public void A_bad_uri_is_quoted_in_the_error(string text) =>
        Assert.Contains(text, Assert.Throws<CddaException>(() => CddaUri.Parse(text)).Message);

    private sealed class PartlyCachedSource() : NoiseSource(OddDisc)
    {
        protected override IReadOnlyList<SectorRange> CachedSectors => [new(new(12_000), 10), new(new(0), 30), new(new(100), 60)];
    }
}
