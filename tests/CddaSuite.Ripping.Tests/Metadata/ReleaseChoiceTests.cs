using System.Text.Json.Nodes;
using CddaSuite.Disc;
using CddaSuite.Lookup;
using CddaSuite.Pipeline;

namespace CddaSuite.Ripping.Tests;

public class ReleaseChoiceTests
{
    private static readonly TableOfContents Toc = new([new Track(1, new(0), 9000), new Track(2, new(9000), 6000)]);
    private static readonly TableOfContents Longer = new([new Track(1, new(0), 9150), new Track(2, new(9150), 6000)]);
    private static readonly TableOfContents Other = new([new Track(1, new(0), 6000), new Track(2, new(6000), 9000)]);

    private readonly List<string> _told = [];

    [Theory]
    [InlineData("barcode", "123456789012", "its barcode is the disc's")]
    [InlineData("country", "SE", "it is from a preferred country")]
    [InlineData("date", "1999-09-08", "it is the earliest")]
    public async Task Rules_choose_and_say_why(string field, string value, string reason)
    {
        AlbumMetadata found = await FindAsync(
            Toc with { Mcn = "0123456789012" }, new() { Countries = ["se"] }, MadeUpRelease.For(Toc, 1),
            MadeUpRelease.For(Toc, 2).With(field, value));

        Assert.Equal(MadeUpRelease.Id(2).ToString(), found.Listing.Album["musicbrainz_albumid"]);
        Assert.Contains(_told, text => text.Contains(reason));
        Assert.Contains(_told, text => text.Contains($"--release {MadeUpRelease.Id(1)}"));
    }

    [Fact]
    public async Task A_person_is_offered_the_best_guess_first_and_may_take_none()
    {
        List<string?> offered = [];
        var options = new MetadataOptions
        {
            Ask = (candidates, _, _) =>
            {
                offered.AddRange(candidates.Select(candidate => candidate.Release.Title));
                return Task.FromResult<Candidate?>(null);
            },
        };

        AlbumMetadata found = await FindAsync(
            Toc, options, MadeUpRelease.For(Toc, 1, "Copy").With("status", "Bootleg"), MadeUpRelease.For(Toc, 2, "Real"));

        Assert.Equal(["Real", "Copy"], offered);
        Assert.Equal(MetadataOrigin.None, found.Listing.Origin);
    }

    [Theory]
    [InlineData(null, "2")]
    [InlineData("3", "3")]
    public async Task Of_a_set_one_disc_is_taken_even_if_two_share_the_id(string? asked, string expected)
    {
        JsonObject set = MadeUpRelease.For(Toc).With("media", new JsonArray(
            MadeUpRelease.Medium(Other, 1), MadeUpRelease.Medium(Toc, 2).With("title", "Mono"),
            MadeUpRelease.Medium(Toc, 3).With("title", "Mono")));

        AlbumMetadata found =
            await FindAsync(Toc, new() { Overrides = asked is null ? [] : [TagOverride.Parse("disc", [asked])] }, set);

        TagList tags = found.Listing.Album;
        Assert.Equal((expected, "3", "Mono", 2),
            (tags["discnumber"], tags["disctotal"], tags["discsubtitle"], found.Listing.Tracks.Count));
    }

    [Fact]
    public async Task A_search_by_lengths_takes_the_medium_that_fits_and_warns()
    {
        JsonObject set =
            MadeUpRelease.For(Toc).With("media", new JsonArray(MadeUpRelease.Medium(Other, 1), MadeUpRelease.Medium(Longer, 2)));

        AlbumMetadata found = await FindAsync(Toc, new(), set);

        Assert.Equal("2", found.Listing.Album["discnumber"]);
        Assert.Contains(_told, text => text.Contains("matched by its track lengths") && text.Contains("cdtoc/attach"));
    }

    [Fact]
    public async Task A_release_with_other_lengths_is_used_only_when_forced()
    {
        Assert.Equal(MetadataOrigin.None, (await FindAsync(Toc, new(), MadeUpRelease.For(Other))).Listing.Origin);

        AlbumMetadata forced = await FindAsync(Toc, new() { Release = MadeUpRelease.Id(1) }, MadeUpRelease.For(Other));

        Assert.Equal("The Album", forced.Listing.Album["album"]);
        Assert.Contains(_told, text => text.Contains("are not the disc's"));
    }

    [Theory]
    [InlineData(true, true, "Text")]
    [InlineData(false, true, "Cddb")]
    [InlineData(false, false, "Stub")]
    public async Task Cd_text_comes_before_cddb_and_cddb_before_a_stub(bool hasText, bool inCddb, string album)
    {
        TableOfContents toc = hasText ? Toc with { Tags = TagList.Empty.With("album", "Text") } : Toc;

        AlbumMetadata found = await FindAsync(toc, new(), call =>
            call.Target.Contains(inCddb ? "cdstubs=no" : "cddb") ? null : HttpAnswer.Ok(
                call.Target.Contains("discid") ? """{"title": "Stub", "tracks": []}"""
                : call.Target.Contains("query") ? "200 rock 00000000 x"
                : "210\nDTITLE=A / Cddb\nTTITLE0=\nTTITLE1=\n.\n"));

        Assert.Equal(album, found.AlbumTags(toc)["album"]);
    }

    private Task<AlbumMetadata> FindAsync(TableOfContents toc, MetadataOptions options, params JsonNode[] releases) =>
        FindAsync(toc, options, call => MadeUpRelease.Answer(call, releases));

    private async Task<AlbumMetadata> FindAsync(TableOfContents toc, MetadataOptions options, Func<HttpCall, HttpAnswer?> answer)
    {
        using var server = new LoopbackHttpServer(answer);
        using var services = new ServiceClient(server.Options with { Time = new NoPauses() });
        var search = new MetadataSearch(
            services, options, message => _told.Add((message as WarningMessage)?.Text ?? ((InfoMessage)message).Text));
        return await search.FindAsync(toc, TestContext.Current.CancellationToken);
    }
}
