using System.IO.Compression;
using System.Text;
using CddaSuite.Disc;
using Microsoft.Extensions.Time.Testing;

namespace CddaSuite.Lookup.Tests;

public class ServiceClientTests
{
    private static readonly ServiceRequest Request = new(Service.Ctdb, "a/b?c=d", MaxBytes: 100);
    private static readonly ServiceRequest Cached = Request with { CacheFor = TimeSpan.FromDays(1) };

    private static CancellationToken Token => TestContext.Current.CancellationToken;

    [Fact]
    public async Task A_request_goes_below_the_base_url_and_names_the_program()
    {
        using var server = new LoopbackHttpServer(_ => HttpAnswer.Ok("hello"));

        var result = await GetAsync(server.Options.With(Service.Ctdb, server.Url + "mirror"), Request with { FirstBytes = 10 });

        Assert.Equal(new(LookupStatus.Found, "hello"), result);
        HttpCall call = Assert.Single(server.Calls);
        Assert.Equal("/mirror/a/b?c=d", call.Target);
        Assert.Equal("bytes=0-9", call.Headers["Range"]);
        Assert.Matches(@"^CddaSuite/\d+\.\d+\.\d+ \(.+\)$", call.Headers["User-Agent"]);
    }

    [Fact]
    public async Task A_service_that_is_off_is_not_asked()
    {
        using var server = new LoopbackHttpServer(_ => HttpAnswer.Ok("hello"));

        Assert.Equal(LookupStatus.Disabled, (await GetAsync(server.Options.With(Service.Ctdb, " OFF "), Request)).Status);
        Assert.Empty(server.Calls);
    }

    [Theory]
    [InlineData("ftp://localhost/")]
    [InlineData("/srv/mirror")]
    [InlineData("yes")]
    public void A_setting_that_is_no_url_names_its_variable(string setting) => Assert.Contains(
        "CDDA_CTDB_URL", Assert.Throws<CddaException>(() => new ServiceOptions().With(Service.Ctdb, setting)).Message);

    [Theory]
    [InlineData(404, null, 1)]
    [InlineData(403, "it answered HTTP 403", 1)]
    [InlineData(429, "it answered HTTP 429", 3)]
    [InlineData(503, "it answered HTTP 503", 3)]
    public async Task Only_passing_faults_are_retried(int status, string? reason, int calls)
    {
        using var server = new LoopbackHttpServer(_ => new HttpAnswer(status));

        var result = await GetAsync(server.Options, Request);

        Assert.Equal(new(reason is null ? LookupStatus.NotFound : LookupStatus.Unreachable, Reason: reason), result);
        Assert.Equal(calls, server.Calls.Count);
    }

    [Fact]
    public async Task A_cut_off_reply_is_fetched_again()
    {
        int calls = 0;
        using var server = new LoopbackHttpServer(_ => HttpAnswer.Ok("hello") with { CutAfter = ++calls == 1 ? 2 : null });

        Assert.Equal("hello", (await GetAsync(server.Options, Request)).Value);
    }

    [Fact]
    public async Task A_long_retry_after_is_not_waited_for()
    {
        using var server = new LoopbackHttpServer(_ => new HttpAnswer(503, "Retry-After: 3600"));

        Assert.Equal(LookupStatus.Unreachable, (await GetAsync(server.Options, Request)).Status);
        Assert.Single(server.Calls);
    }

    [Fact]
    public async Task A_silent_server_times_out()
    {
        using var server = new LoopbackHttpServer(_ => HttpAnswer.Stall);

        var result = await GetAsync(server.Options with { Silence = TimeSpan.FromMilliseconds(100) }, Request);

        Assert.Contains("timed out", result.Reason);
    }

    [Fact]
    public async Task Redirects_are_followed_but_not_for_ever_nor_to_files()
    {
        using var server = new LoopbackHttpServer(call => call.Path switch
        {
            "/start" => HttpAnswer.Redirect("end", 302),
            "/end" => HttpAnswer.Ok("there"),
            "/file" => HttpAnswer.Redirect("file:///no/such/file"),
            _ => HttpAnswer.Redirect("/loop"),
        });

        Assert.Equal("there", (await GetAsync(server.Options, Request with { Target = "start" })).Value);
        Assert.Contains("redirects", (await GetAsync(server.Options, Request with { Target = "loop" })).Reason);
        Assert.Contains("not followed", (await GetAsync(server.Options, Request with { Target = "file" })).Reason);
    }

    [Theory]
    [InlineData("http://db.example/", "http://parity.example/1", true)]
    [InlineData("http://db.example/", "http://127.0.0.1/", false)]
    [InlineData("http://db.example/", "http://localhost/", false)]
    [InlineData("http://db.example/", "http://192.0.2.1/", false)]
    [InlineData("http://192.0.2.1/", "http://192.0.2.1:81/", true)]
    [InlineData("http://127.0.0.1/", "http://localhost:81/", true)]
    [InlineData("http://127.0.0.1/", "http://parity.example/", false)]
    public void Links_do_not_cross_between_this_machine_and_the_network(string service, string link, bool expected) =>
        Assert.Equal(expected, HttpExchange.MayFollow(new(service), new(link)));

    [Fact]
    public async Task The_size_limit_holds_after_decompression()
    {
        using var packed = new MemoryStream();
        using (var zip = new GZipStream(packed, CompressionLevel.SmallestSize))
        {
            zip.Write(new byte[10_000]);
        }

        using var server = new LoopbackHttpServer(_ => new HttpAnswer(200, "Content-Encoding: gzip") { Body = packed.ToArray() });

        Assert.Contains("limit of 100 bytes", (await GetAsync(server.Options, Request)).Reason);
    }

    [Fact]
    public async Task The_cache_answers_while_fresh_and_afterwards_only_in_an_outage()
    {
        using var folder = new TemporaryFolder();
        var time = new FakeTimeProvider();
        HttpAnswer answer = HttpAnswer.Ok("one");
        using var server = new LoopbackHttpServer(_ => answer);
        ServiceOptions options = server.Options with { CacheFolder = folder.Path, Time = time };
        await GetAsync(options, Cached);

        answer = HttpAnswer.Ok("two");
        Assert.Equal("one", (await GetAsync(options, Cached)).Value);
        time.Advance(TimeSpan.FromDays(2));
        Assert.Equal("two", (await GetAsync(options, Cached)).Value);
        answer = HttpAnswer.Ok("newer");
        Assert.Equal("newer", (await GetAsync(options with { AskedAfresh = Cached.Service }, Cached)).Value);
        time.Advance(TimeSpan.FromDays(2));
        answer = new HttpAnswer(500);
        Assert.Equal("newer", (await GetAsync(options, Cached)).Value);
        File.WriteAllText(folder[Assert.Single(folder.Files())], "damaged");
        Assert.Equal(LookupStatus.Unreachable, (await GetAsync(options, Cached)).Status);
    }

    [Fact]
    public async Task A_malformed_reply_is_an_outage_and_is_not_cached()
    {
        using var folder = new TemporaryFolder();
        using var server = new LoopbackHttpServer(_ => HttpAnswer.Ok("<html>"));
        using var client = new ServiceClient(server.Options with { CacheFolder = folder.Path });

        var result = await client.GetAsync<string>(Cached, _ => throw new FormatException("no\u001b good."), Token);

        Assert.Equal(new(LookupStatus.Unreachable, Reason: "its reply is malformed (no  good)"), result);
        Assert.Empty(folder.Files());
    }

    [Fact]
    public async Task A_service_that_keeps_failing_is_left_alone_for_a_while()
    {
        var time = new FakeTimeProvider();
        using var server = new LoopbackHttpServer(_ => new HttpAnswer(403));
        using var client = new ServiceClient(server.Options with { Time = time });
        for (int request = 0; request < 10; request++)
        {
            Assert.Equal("it answered HTTP 403", (await client.GetAsync(Request, Encoding.UTF8.GetString, Token)).Reason);
        }

        Assert.Equal(ServiceClient.FailuresBeforeRest, server.Calls.Count);
        time.Advance(ServiceClient.Rest);
        await client.GetAsync(Request, Encoding.UTF8.GetString, Token);
        Assert.Equal(ServiceClient.FailuresBeforeRest + 1, server.Calls.Count);
    }

    [Fact]
    public async Task Musicbrainz_is_asked_once_a_second_by_all_clients_together()
    {
        var time = new FakeTimeProvider();
        List<DateTimeOffset> arrivals = [];
        using var server = new LoopbackHttpServer(_ =>
        {
            arrivals.Add(time.GetUtcNow());
            return null;
        });

        Task all = Task.WhenAll(Enumerable.Range(0, 3).Select(_ => GetAsync(
            server.Options with { Time = time, Silence = TimeSpan.FromDays(9), Deadline = TimeSpan.FromDays(9) },
            Request with { Service = Service.MusicBrainz })));
        while (await Task.WhenAny(all, Task.Delay(5, Token)) != all)
        {
            time.Advance(TimeSpan.FromMilliseconds(100));
        }

        Assert.Equal(3, arrivals.Count);
        Assert.All(arrivals.Zip(arrivals.Skip(1)), pair => Assert.True(pair.Second - pair.First >= TimeSpan.FromSeconds(1)));
    }

    private static async Task<LookupResult<string>> GetAsync(ServiceOptions options, ServiceRequest request)
    {
        using var client = new ServiceClient(options);
        return await client.GetAsync(request, Encoding.UTF8.GetString, Token);
    }
}
