using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using CddaSuite.Disc;

namespace CddaSuite.Ripping.Tests;

/// <summary>
/// Rips a track of a silent disc against replies recorded from the real services, and reads it with other programs.
/// </summary>
public sealed partial class RecordedReplyTests : IDisposable
{
    private readonly RipBench _bench = new();

    public void Dispose() => _bench.Dispose();

    [Theory]
    [InlineData("various-artists", 1, 7,
        "Various Artists/Paste Magazine Sampler #41 - April 2008/07 - China Forbes - Everybody Needs Somebody.flac",
        "ARTIST=China Forbes", "ALBUMARTIST=Various Artists", "COMPILATION=1", "LABEL=Paste", "DATE=2008-04", "TRACKTOTAL=20")]
    [InlineData("data-tracks", 1, 2,
        "Jay‐Z - Linkin Park/MTV Ultimate Mash‐Ups Presents - Collision Course/Disc 1/02 - Big Pimpin’ - Papercut.flac",
        "ARTIST=Jay‐Z / Linkin Park", "ARTISTS=Jay‐Z", "ARTISTS=Linkin Park", "TITLE=Big Pimpin’ / Papercut", "TRACKTOTAL=6",
        "RELEASETYPE=ep")]
    [InlineData("japanese", 1, 5, "椎名林檎/三毒史/05 - どん底まで.flac", "ALBUM=三毒史", "CATALOGNUMBER=00602577684647")]
    [InlineData("classical", 1, 3,
        "Beethoven; Berlin Philharmonic Orchestra, Herbert von Karajan/Symphony no. 5/"
        + "03 - Symphony no. 5 in C minor, op. 67 - III. Scherzo. Allegro.flac",
        "ARTIST=Ludwig van Beethoven", "LABEL=Deutsche Grammophon", "LABEL=Deutsche Grammophon Accolade")]
    [InlineData("two-discs", 2, 2,
        "Godspeed You Black Emperor!/Lift Yr. Skinny Fists Like Antennas to Heaven!/Disc 2/02 - Antennas to Heaven.flac",
        "DISCNUMBER=2", "DISCTOTAL=2", "MUSICBRAINZ_ALBUMID=6a76904c-0caf-34e1-8cc2-7d95e86a3824")]
    public async Task A_release_found_by_lengths_gives_its_tags(
        string name, int disc, int track, string path, params string[] tags)
    {
        JsonNode release = JsonNode.Parse(File.ReadAllBytes(OutsideData.Find($"musicbrainz/release-{name}.json")))!;

        // The track that is ripped is cut short, in the disc and the reply alike, to save encoding minutes of silence.
        JsonArray tracks = release["media"]![disc - 1]!["tracks"]!.AsArray();
        tracks[track - 1]!["length"] = 1000;

        string file = await RipAsync(
            OfLengths(0, tracks.Select(each => (int)each!["length"]!)), track, call => MadeUpRelease.Answer(call, release));

        Assert.Equal(path, Folders.Relative(_bench.Folder.Path, file));
        await AssertTagsAsync(file, tags);
    }

    [Theory]
    [InlineData("TMXdzZkTcc9Jq24PD0w5J9_AXms-.json", null, "ALBUM=The Dark Side of the Moon", "DATE=1983-05-21",
        "RELEASECOUNTRY=JP")]
    [InlineData("rKs_PWM2y.8B7uVgxqJqzTDz7vs-.json", "0077774600125", "DATE=1985", "RELEASECOUNTRY=US")]
    [InlineData("XzPS7vW.HPHsYemQh0HBUGr8vuU-.json", null, "ALBUM=In It for the Money", "DATE=1997-04-21", "DISCTOTAL=1")]
    [InlineData("8jTZJTgjGGtKjwdt8UyAgK3DnbY-.json", "0077778055723", "ALBUM=Shine On", "DISCNUMBER=3", "DISCTOTAL=9")]
    [InlineData("f7agNZK1HMQ2WUWq9bwDymw9aHA-.xml", null, "ALBUM=Geräusch", "DISCSUBTITLE=Schwarzes Geräusch", "DATE=2003-09-29")]
    [InlineData("xp5tz6rE4OHrBafj0bLfDRMGK48-.xml", null, "ALBUM=Tales of Ephidrina", "RELEASECOUNTRY=GB")]
    public async Task A_disc_found_by_id_gives_its_tags(string name, string? mcn, params string[] tags)
    {
        string reply = File.ReadAllText(OutsideData.Find($"musicbrainz/discid-{name}"));
        int[] offsets = name.EndsWith("json", StringComparison.Ordinal)
            ? OffsetsOf(JsonNode.Parse(reply)!)
            : [.. Numbers(reply[..reply.IndexOf("<release-list", StringComparison.Ordinal)]).Order()];

        string file = await RipAsync(OfOffsets(offsets) with { Mcn = mcn }, track: null,
            call => call.Path.Contains("discid") ? HttpAnswer.Ok(reply) : null);

        await AssertTagsAsync(file, [$"MUSICBRAINZ_DISCID={Path.GetFileNameWithoutExtension(name)}", .. tags]);
    }

    [Fact]
    public async Task A_box_sets_disc_keeps_its_own_title()
    {
        JsonNode release = JsonNode.Parse(File.ReadAllBytes(OutsideData.Find("musicbrainz/release-five-media.json")))!;

        string file = await RipAsync(
            OfOffsets(OffsetsOf(release["media"]![1]!["discs"]![0]!)), null, call => MadeUpRelease.Answer(call, release));

        await AssertTagsAsync(
            file, "ALBUMARTIST=Pink Floyd", "DISCNUMBER=2", "DISCTOTAL=5", "DISCSUBTITLE=Unreleased Audio Tracks");
    }

    [Fact]
    public async Task A_pregap_names_track_0()
    {
        JsonNode medium = JsonNode.Parse(File.ReadAllBytes(OutsideData.Find("musicbrainz/medium-pregap.json")))!;
        TableOfContents toc = OfOffsets(OffsetsOf(medium["discs"]![0]!));
        JsonObject release = MadeUpRelease.For(toc).With("media", new JsonArray(medium));

        await AssertTagsAsync(
            await RipAsync(toc, 0, call => MadeUpRelease.Answer(call, release)),
            "TITLE=Sexy DVD", "ARTIST=Lemon Demon", "TRACKNUMBER=0", "MUSICBRAINZ_TRACKID=a6f68447-7810-4d1e-a5a2-d10ff0943aee");
    }

    [Theory]
    [InlineData("pregap", 0, "TITLE=[untitled]", "ALBUM=Sea of Cowards")]
    [InlineData("pregap", 4, "TITLE=I'm Mad", "BARCODE=093624966524")]
    [InlineData("data-tracks", 1, "ALBUM=Ramasser les morceaux : Le punk pour les nul-le-s", "TRACKTOTAL=11")]
    public async Task A_forced_release_in_xml_gives_its_tags(string name, int track, params string[] tags)
    {
        byte[] reply = File.ReadAllBytes(OutsideData.Find($"musicbrainz/release-{name}.xml"));

        string file = await RipAsync(
            OfLengths(75, Enumerable.Repeat(1000, 11)), track, call => call.Path.Contains("ws/2") ? HttpAnswer.Ok(reply) : null,
            new() { Release = MadeUpRelease.Id(1) });

        await AssertTagsAsync(file, tags);
    }

    [Fact]
    public async Task A_cddb_record_gives_its_tags()
    {
        string record = File.ReadAllText(OutsideData.Find("cddb/d50dd30f.xmcd"));
        TableOfContents toc = OfOffsets([.. Numbers(record), 3541 * 75]);

        string file = await RipAsync(toc, 12, call => !call.Path.Contains("cddb") ? null : HttpAnswer.Ok(
            call.Target.Contains("query+d50dd30f")
                ? "200 reggae d50dd30f Various / Ska Island\n"
                : $"210 reggae d50dd30f\n{record}\n.\n"));

        await AssertTagsAsync(
            file, "ALBUM=Ska Island", "TITLE=Shame and Scandal In The Family", "DATE=1997", "GENRE=Reggae", "COMPILATION=1");
    }

    [Theory]
    [InlineData("front-only.json", "26116721147-1200.jpg")]
    [InlineData("front-not-first.json", "28819846237-1200.jpg")]
    [InlineData("string-ids.json", "14955061405-500.jpg")]
    [InlineData("404.html", null)]
    public async Task A_listings_front_is_embedded_and_saved(string listing, string? image)
    {
        byte[] reply = File.ReadAllBytes(OutsideData.Find($"coverart/{listing}"));
        TableOfContents toc = OfLengths(0, [1000]);

        string file = await RipAsync(toc, 1, call =>
            call.Path.Contains("ws/2") ? MadeUpRelease.Answer(call, MadeUpRelease.For(toc))
            : image is null ? new HttpAnswer(404) { Body = reply }
            : call.Path.EndsWith(image, StringComparison.Ordinal) ? HttpAnswer.Redirect("/archive")
            : HttpAnswer.Ok(call.Path == "/archive" ? MadeUpRelease.Cover : reply));

        string saved = Path.Combine(Path.GetDirectoryName(file)!, "cover.png");
        Assert.Equal(
            image is null ? [] : MadeUpRelease.Cover, (await Tool.RunAsync("metaflac", "--export-picture-to=-", file)).Bytes);
        Assert.Equal(image is null ? null : MadeUpRelease.Cover, File.Exists(saved) ? File.ReadAllBytes(saved) : null);
        Assert.Equal(image is null, _bench.Told.Any(text => text.Contains("no front cover")));
    }

    private static int[] OffsetsOf(JsonNode disc) =>
        [.. disc["offsets"]!.AsArray().Append(disc["sectors"]).Select(offset => (int)offset!)];

    private static IEnumerable<int> Numbers(string text) =>
        BareNumber().Matches(text).Select(match => int.Parse(match.Groups[1].Value, null));

    private static TableOfContents OfOffsets(int[] offsets) =>
        TableOfContents.FromStarts(
            1, [.. offsets[..^1].Select(offset => (new SectorAddress(offset - 150), TrackControl.None))], new(offsets[^1] - 150));

    private static TableOfContents OfLengths(int start, IEnumerable<int> milliseconds) =>
        OfOffsets(
            [.. milliseconds.Aggregate(
                new List<int> { start + 150 }, (offsets, length) => [.. offsets, offsets[^1] + (length * 75 / 1000)])]);

    private static async Task AssertTagsAsync(string file, params string[] expected)
    {
        string[] comments =
            (await Tool.RunAsync("metaflac", "--no-utf8-convert", "--export-tags-to=-", file)).Succeeded().Output.Split('\n');
        string probed = (await Tool.RunAsync("ffprobe", "-v", "error", "-show_entries", "format_tags", "-of", "default", file))
            .Succeeded().Output;
        Assert.All(expected, tag => Assert.Contains(tag, comments));
        Assert.All(expected, tag => Assert.Contains(tag.Split('=', 2)[1], probed));
    }

    [GeneratedRegex(@"(?:>|#\s+)(\d+)(?=<|\r?\n)")]
    private static partial Regex BareNumber();

    private async Task<string> RipAsync(
        TableOfContents toc, int? track, Func<HttpCall, HttpAnswer?> answer, MetadataOptions? metadata = null)
    {
        _bench.Answer = answer;
        RipResult result = await _bench.RipAsync(new SilentSource(toc), _bench.Options with
        {
            Tracks = [track ?? toc.Tracks.MinBy(each => each.SectorCount)!.Number],
            Metadata = metadata ?? new(),
            ReplayGain = false,
        });
        return Assert.Single(Assert.Single(result.Tracks).Files);
    }

    private sealed class SilentSource(TableOfContents toc) : NoiseSource(toc)
    {
        protected override ValueTask<int> ReadSectorsAsync(
            SectorAddress start, Memory<byte> destination, CancellationToken cancellationToken)
        {
            destination.Span.Clear();
            return new(destination.Length / CdAudio.BytesPerSector);
        }
    }
}
