using System.Net;
using System.Net.Security;

namespace CddaSuite.Rtsp.Tests;

public class AuthenticationTests
{
    private const string RightBasic = "Authorization: Basic QWxhZGRpbjpvcGVuIHNlc2FtZQ=="; // RFC 7617 section 2.
    private static readonly NetworkCredential Right = new("Aladdin", "open sesame"), Wrong = new("Aladdin", "open barley");

    [Theory]
    [InlineData(RtspAuthentication.Default, "MD5")]
    [InlineData(RtspAuthentication.DigestSha256, "SHA-256")]
    public async Task Only_the_right_password_by_an_offered_scheme_is_let_in(RtspAuthentication schemes, string algorithm)
    {
        await using TestServer server = await TestServer.StartAsync(new() { Credential = Right, Authentication = schemes });
        using ScriptedClient client = await server.ConnectAsync();
        await client.DoAsync("OPTIONS", "*");

        RtspResponse challenge = await client.AskAsync("DESCRIBE", "/disc");

        AuthenticationHeader offer =
            AuthenticationHeader.ParseAll(challenge.Headers.GetAll("WWW-Authenticate").Single()).Single();
        Assert.Equal((401, "Digest", algorithm), ((int)challenge.Status, offer.Scheme, offer["algorithm"] ?? "MD5"));
        Assert.Equal(401, await client.StatusAsync("DESCRIBE", "/disc", RightBasic));
        Assert.Equal(401, await client.StatusAsync("DESCRIBE", "/disc", Answer(challenge, Wrong)));
        Assert.Equal(401, await client.StatusAsync("DESCRIBE", "/disc", Answer(challenge, new("Ali", Right.Password))));
        Assert.Equal(401, await client.StatusAsync("DESCRIBE", "/live", Answer(challenge, Right)));
        await client.DoAsync("DESCRIBE", server.Url("/disc"), Answer(challenge, Right));
        foreach (string method in new[] { "DESCRIBE", "SETUP", "PLAY", "PAUSE", "TEARDOWN", "GET_PARAMETER", "SET_PARAMETER" })
        {
            Assert.Equal(401, await client.StatusAsync(method, "/live"));
        }
    }

    [Fact]
    public async Task A_nonce_is_stale_when_replayed_used_elsewhere_or_old()
    {
        await using TestServer server =
            await TestServer.StartAsync(new() { Credential = Right, SessionTimeout = TimeSpan.FromHours(1) });
        using ScriptedClient client = await server.ConnectAsync(), other =
            await server.ConnectAsync(from: IPAddress.Parse("127.0.0.2"));
        var authenticator = ClientAuthenticator.Choose(await client.AskAsync("DESCRIBE", "/disc"), Right, allowBasic: false)!;
        string first = Next();
        await client.DoAsync("DESCRIBE", "/disc", first);
        await client.DoAsync("DESCRIBE", "/disc", Next());

        await AssertStaleAsync(client, first);
        await AssertStaleAsync(other, Next());
        server.Time.Advance(NonceIssuer.Lifetime + TimeSpan.FromSeconds(1));
        await client.DoAsync("DESCRIBE", "/disc", Answer(await AssertStaleAsync(client, Next()), Right));

        string Next() => "Authorization: " + authenticator.Authorize("DESCRIBE", "/disc");

        static async Task<RtspResponse> AssertStaleAsync(ScriptedClient client, string header)
        {
            RtspResponse response = await client.AskAsync("DESCRIBE", "/disc", header);
            Assert.EndsWith("stale=true", response.Headers["WWW-Authenticate"]);
            return response;
        }
    }

    [Fact]
    public async Task Guessing_is_slowed_without_troubling_those_who_are_in()
    {
        await using TestServer server =
            await TestServer.StartAsync(new() { Credential = Right, Authentication = RtspAuthentication.Basic });
        using ScriptedClient guesser = await server.ConnectAsync(), listener = await server.ConnectAsync();
        await listener.DoAsync("DESCRIBE", "/disc", RightBasic);
        for (int count = 1; count < GuessBrake.FreeGuesses; count++)
        {
            Assert.Equal(401, await guesser.StatusAsync("DESCRIBE", "/disc", "Authorization: Basic eDp5"));
        }

        foreach (int seconds in new[] { 1, 2, 4, 8, 16, 30, 30 })
        {
            Assert.Equal(401, await guesser.StatusAsync("DESCRIBE", "/disc", "Authorization: Basic eDp5"));
            RtspResponse refusal = await guesser.AskAsync("DESCRIBE", "/disc", RightBasic);
            Assert.Equal((503, $"{seconds}"), ((int)refusal.Status, refusal.Headers["Retry-After"]));
            await listener.DoAsync("DESCRIBE", "/disc", RightBasic);
            server.Time.Advance(TimeSpan.FromSeconds(seconds));
        }

        await guesser.DoAsync("DESCRIBE", "/disc", RightBasic);
    }

    [Fact]
    public async Task TLS_allows_Basic_and_keeps_audio_off_UDP()
    {
        SslStreamCertificateContext certificate = TestCertificate.Create();
        await using TestServer server = await TestServer.StartAsync(new() { Credential = Right, Certificate = certificate });
        using ScriptedClient client = await server.ConnectAsync();
        using var ports = UdpPair.Bind(IPAddress.Loopback);
        var secure = new SslStream(client.Stream, false, (_, shown, _, _) => certificate.TargetCertificate.Equals(shown));
        await secure.AuthenticateAsClientAsync("localhost");
        client.Stream = secure;

        await client.DoAsync("DESCRIBE", "/disc", RightBasic);

        Assert.Equal(461, await client.StatusAsync(
            "SETUP", "/disc", $"{RightBasic}\r\nTransport: RTP/AVP;unicast;client_port={ports.Ports}"));
    }

    private static string Answer(RtspResponse challenge, NetworkCredential credential) =>
        "Authorization: " + ClientAuthenticator.Choose(challenge, credential, allowBasic: false)!.Authorize("DESCRIBE", "/disc");
}
