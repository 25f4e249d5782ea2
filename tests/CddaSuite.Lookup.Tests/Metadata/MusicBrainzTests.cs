using System.Text;
using CddaSuite.Disc;

namespace CddaSuite.Lookup.Tests;

public class MusicBrainzTests
{
    private const string Json = """
        {"id": "00000000-0000-4000-8000-000000000001", "title": "Lieder", "barcode": "", "asin": null,
         "artist-credit": [{"name": "Ann", "joinphrase": " & ", "artist": {"name": "Anna A", "sort-name": "A, Anna"}},
                           {"artist": {"name": "Bo"}}],
         "label-info": [{"catalog-number": "X 1", "label": {"name": "Ex"}}, {"catalog-number": "X 2", "label": {"name": "Ex"}}],
         "genres": [{"name": "lied", "count": 1}],
         "release-group": {"primary-type": "Album", "secondary-types": ["Live"], "genres": [{"name": "classical", "count": 4}]},
         "media": [{"position": 2, "tracks": [{"length": 1500,
           "recording": {"title": "Eins", "isrcs": ["ZZA012600001"], "relations": [
           {"type": "conductor", "artist": {"name": "Cy"}},
           {"type": "performance", "work": {"title": "Op. 1",
             "relations": [{"type": "composer", "artist": {"name": "Di"}}]}}]}}]}]}
        """;

    private const string Xml = """
        <metadata xmlns="http://musicbrainz.org/ns/mmd-2.0#">
        <release id="00000000-0000-4000-8000-000000000001"><title>Lieder</title><barcode/>
        <artist-credit><name-credit joinphrase=" &amp; "><name>Ann</name>
        <artist><name>Anna A</name><sort-name>A, Anna</sort-name></artist></name-credit>
        <name-credit><artist><name>Bo</name></artist></name-credit></artist-credit>
        <label-info-list><label-info><catalog-number>X 1</catalog-number><label><name>Ex</name></label></label-info>
        <label-info><catalog-number>X 2</catalog-number><label><name>Ex</name></label></label-info></label-info-list>
        <genre-list><genre count="1"><name>lied</name></genre></genre-list>
        <release-group><primary-type>Album</primary-type>
        <secondary-type-list><secondary-type>Live</secondary-type></secondary-type-list>
        <genre-list><genre count="4"><name>classical</name></genre></genre-list></release-group>
        <medium-list><medium><position>2</position><track-list><track><length>1500</length><recording><title>Eins</title>
        <isrc-list><isrc id="ZZA012600001"/></isrc-list>
        <relation-list target-type="artist"><relation type="conductor"><artist><name>Cy</name></artist></relation></relation-list>
        <relation-list target-type="work"><relation type="performance"><work><title>Op. 1</title>
        <relation-list><relation type="composer"><artist><name>Di</name></artist></relation></relation-list></work>
        </relation></relation-list>
        </recording></track></track-list></medium></medium-list></release></metadata>
        """;

    private const string Stub = """{"id": "x", "title": "Demo", "artist": "Us", "tracks": [{"title": "One", "artist": null}]}""";

    private static readonly TableOfContents Toc = new([new Track(1, new(0), 1000), new Track(2, new(1000), 500)]);

    private static CancellationToken Token => TestContext.Current.CancellationToken;

    [Theory]
    [InlineData(Json)]
    [InlineData(Xml)]
    public void Both_syntaxes_give_one_release(string reply)
    {
        Release release = MusicBrainzParser.ParseRelease(Encoding.UTF8.GetBytes(reply));

        Assert.Equal(("Lieder", "Ann & Bo", "A, Anna & Bo", null),
            (release.Title, release.Artist.Name, release.Artist.SortName, release.Barcode));
        Assert.Equal(["Ex", "X 1", "X 2", "classical", "lied", "Album", "Live"],
            [.. release.Labels, .. release.CatalogueNumbers, .. release.Genres, .. release.Types]);
        ReleaseTrack track = Assert.Single(Assert.Single(release.Media).Tracks);
        Assert.Equal(("Eins", 1.5, 2), (track.Title, track.Length!.Value.TotalSeconds, release.Media[0].Position));
        Assert.Equal(["ZZA012600001", "Op. 1",
             "Di", "Cy"],
            [.. track.Isrcs, .. track.Works, track.Composers[0].Name, track.Conductors[0].Name]);
    }

    [Theory]
    [InlineData("TMXdzZkTcc9Jq24PD0w5J9_AXms-", "json", 1, 9)]
    [InlineData("rKs_PWM2y.8B7uVgxqJqzTDz7vs-", "json", 3, 9)]
    [InlineData("f7agNZK1HMQ2WUWq9bwDymw9aHA-", "xml", 2, 13)]
    public void A_recorded_disc_reply_names_the_medium_with_the_id(string id, string syntax, int releases, int tracks)
    {
        DiscReply reply = MusicBrainzParser.ParseDisc(File.ReadAllBytes(OutsideData.Find($"musicbrainz/discid-{id}.{syntax}")));

        Assert.Equal(releases, reply.Releases.Count);
        Assert.All(reply.Releases,
            release => Assert.Equal(tracks, Assert.Single(release.Media, medium => medium.DiscIds.Contains(id)).TrackCount));
    }

    [Fact]
    public async Task A_disc_is_asked_for_by_its_id_and_its_toc()
    {
        using var server = new LoopbackHttpServer(_ => HttpAnswer.Ok("""{"release-count": 0, "releases": []}"""));
        using var services = new ServiceClient(server.Options);

        LookupResult<DiscReply> result = await new MusicBrainzClient(services).LookUpAsync(new DiscIds(Toc), Token);

        Assert.Equal(LookupStatus.NotFound, result.Status);
        Assert.Equal($"/ws/2/discid/{new DiscIds(Toc).MusicBrainz}", Assert.Single(server.Calls).Path);
        Assert.EndsWith("&toc=1+2+1650+150+1150", server.Calls[0].Target);
    }

    [Fact]
    public async Task A_toc_that_the_server_would_refuse_is_not_sent()
    {
        using var server = new LoopbackHttpServer(_ => null);
        using var services = new ServiceClient(server.Options);

        await new MusicBrainzClient(services).LookUpAsync(new DiscIds(new([new Track(5, new(0), 1000)])), Token);

        Assert.DoesNotContain("toc=", Assert.Single(server.Calls).Target);
    }

    [Fact]
    public async Task A_stub_does_not_hide_a_release_with_the_same_lengths()
    {
        using var server = new LoopbackHttpServer(call =>
            HttpAnswer.Ok(call.Target.Contains("cdstubs=no") ? MadeUpRelease.DiscReply(MadeUpRelease.For(Toc)) : Stub));
        using var services = new ServiceClient(server.Options);

        DiscReply reply = (await new MusicBrainzClient(services).LookUpAsync(new DiscIds(Toc), Token)).Value!;

        Assert.Equal(("The Album", "Demo", ("One", null)), (reply.Releases[0].Title, reply.Stub!.Title, reply.Stub.Tracks[0]));
    }

    [Theory]
    [InlineData("{}")]
    [InlineData("[1]")]
    [InlineData("""{"error": "busy"}""")]
    [InlineData("<html><body>Sign in to the hotel's network</body></html>")]
    [InlineData("""<!DOCTYPE a [<!ENTITY b "c">]><metadata><release-list/></metadata>""")]
    [InlineData("""{"tracks": [{"title": "\ud800"}]}""")]
    public void Anything_else_is_refused(string reply) =>
        Assert.Throws<CddaException>(() => MusicBrainzParser.ParseDisc(Encoding.UTF8.GetBytes(reply)));

    [Theory]
    [InlineData("<a>")]
    [InlineData("[")]
    public void Endless_nesting_is_refused(string opening) => Assert.Throws<CddaException>(() =>
        MusicBrainzParser.ParseDisc(Encoding.UTF8.GetBytes(string.Concat(Enumerable.Repeat(opening, 200_000)))));

    [Theory]
    [InlineData("<metadata><release-list>", "<a/>", "</release-list></metadata>")]
    [InlineData("{\"releases\": [", "{},", "{}]}")]
    public void A_reply_of_countless_values_is_refused(string start, string value, string end)
    {
        byte[] reply = Encoding.UTF8.GetBytes(start + string.Concat(Enumerable.Repeat(value, ReplyNode.MaxValues)) + end);

        Assert.Contains("values", Assert.Throws<CddaException>(() => MusicBrainzParser.ParseDisc(reply)).Message);
    }

    [Theory]
    [InlineData(Json)]
    [InlineData(Xml)]
    public void A_damaged_reply_is_read_or_refused(string reply) =>
        Damage.ReadsOrRefuses(reply, bytes => MusicBrainzParser.ParseRelease(bytes));
}
