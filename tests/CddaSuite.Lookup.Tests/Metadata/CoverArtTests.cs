namespace CddaSuite.Lookup.Tests;

public class CoverArtTests
{
    private const string Listing = """
        {"images": [{"front": false, "image": "http://example.org/release/r/1.jpg"},
                    {"front": true, "image": "http://example.org/release/r/2.png",
                     "thumbnails": {"large": "http://example.org/release/r/2-500.jpg"}}]}
        """;

    private static readonly Release Release = new(MadeUpRelease.Id(1)) { GroupId = MadeUpRelease.Id(2) };

    [Fact]
    public async Task The_front_is_fetched_from_the_same_server_through_redirects()
    {
        (LookupResult<byte[]> result, _) = await FetchAsync(Release, call => call.Path switch
        {
            "/release/r/2-500.jpg" => HttpAnswer.Redirect("/archive"),
            "/archive" => HttpAnswer.Redirect("/image", 302),
            "/image" => HttpAnswer.Ok(MadeUpRelease.Cover),
            _ => HttpAnswer.Ok(Listing),
        });

        Assert.Equal(MadeUpRelease.Cover, result.Value);
    }

    [Fact]
    public async Task An_edition_with_no_front_takes_the_albums()
    {
        (LookupResult<byte[]> result, string[] paths) =
            await FetchAsync(Release with { HasFrontCover = false }, _ => HttpAnswer.Ok(MadeUpRelease.Cover));

        Assert.Equal(LookupStatus.Found, result.Status);
        Assert.Equal([$"/release-group/{Release.GroupId}/front-500"], paths);
    }

    [Fact]
    public async Task A_page_in_place_of_the_image_is_an_outage_and_a_404_is_not()
    {
        Assert.Equal(LookupStatus.Unreachable, (await FetchAsync(Release, _ => HttpAnswer.Ok(Listing))).Result.Status);
        Assert.Equal(LookupStatus.NotFound, (await FetchAsync(Release, _ => null)).Result.Status);
    }

    [Fact]
    public void A_damaged_listing_is_read_or_refused() =>
        Damage.ReadsOrRefuses(Listing, bytes => CoverArtListing.FindFront(bytes));

    private static async Task<(LookupResult<byte[]> Result, string[] Paths)> FetchAsync(
        Release release, Func<HttpCall, HttpAnswer?> answer)
    {
        using var server = new LoopbackHttpServer(answer);
        using var services = new ServiceClient(server.Options);
        LookupResult<byte[]> result =
            await new CoverArtClient(services).GetFrontAsync(release, TestContext.Current.CancellationToken);
        return (result, [.. server.Calls.Select(call => call.Path)]);
    }
}
