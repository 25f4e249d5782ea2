using System.Net;
using System.Text;
using CddaSuite.Disc;

namespace CddaSuite.Rtsp.Tests;

public class HeaderTests
{
    [Theory]
    [InlineData("npt=123.45-125", 5_444_145L, 5_512_500L)]
    [InlineData("npt=12:05:35.3-", 1_919_906_730L, null)]
    [InlineData("npt=now-", null, null)]
    [InlineData("NPT = 1.-2;time=19970123T143720Z", 44_100L, 88_200L)]
    [InlineData("smpte-25=10:07:00-10:07:33:05.01", 1_606_122_000L, 1_607_586_138L)]
    [InlineData("smpte=0:01:00:02-0:10:00", 2_648_646L, 26_459_974L)] // Frames 1,800 and 17,982 of 1001/30000 s.
    [InlineData("smpte-30-drop=0:01:00-1:00:00:00", 2_648_646L, 158_759_841L)] // An hour is 107,892 frames.
    public void Range_is_read_to_the_nearest_sample(string text, long? start, long? stop)
    {
        MediaRange range = MediaRange.Parse(text);

        Assert.Equal((start, stop), (range.Start, range.Stop));
    }

    [Fact]
    public void Every_sample_survives_npt_and_every_time_code_survives_samples()
    {
        var random = new Random(5);
        for (int round = 0; round < 20_000; round++)
        {
            var range = new MediaRange(random.Next(320_000_000), random.Next(320_000_000));
            Assert.Equal(range, MediaRange.Parse(range.ToString()));

            string coded = (range with { Unit = (RangeUnit)random.Next(1, 4) }).ToString();
            Assert.Equal(coded, MediaRange.Parse(coded).ToString());
            Assert.InRange(MediaRange.Parse(coded).Start!.Value - range.Start!.Value, -9, 9);
        }
    }

    [Theory]
    [InlineData("RTP/AVP;unicast;client_port=4588-4589;server_port=6256-6257;ssrc=0D12F123", null)]
    [InlineData("RTP/AVP;multicast;destination=224.2.0.1;port=3456-3457;ttl=16", null)]
    [InlineData("RTP/AVP;unicast;dest_addr=\":4588\"/\":4589\";src_addr=\"[2001:db8::1]:6256\"/\"[2001:db8::1]:6257\"", null)]
    [InlineData("rtp/avp/tcp; interleaved=4; mode=\"PLAY\"; x=\"a,b;c\"", "RTP/AVP/TCP;unicast;interleaved=4-5")]
    [InlineData("RTP/AVP;ttl=127", "RTP/AVP;multicast;ttl=127")]
    public void Transport_is_read_and_written(string text, string? written) =>
        Assert.Equal(written ?? text, TransportSpec.ParseAll(text).Single().ToString());

    [Theory]
    [InlineData("url=rtsp://h/a;seq=45102;rtptime=12345678, url=rtsp://h/b;seq=1", Protocol.Rtsp1, null)]
    [InlineData("url=\"rtsp://h/a\" ssrc=0A13C760:seq=45102;rtptime=12345678,url=\"x\"", Protocol.Rtsp2, 0x0A13C760u)]
    internal void RtpInfo_is_read_and_written_in_both_versions(string text, Protocol protocol, uint? ssrc)
    {
        RtpInfo first = RtpInfo.ParseAll(text)[0];

        Assert.Equal(new RtpInfo("rtsp://h/a", 45102, 12345678, ssrc), first);
        Assert.Equal(text.Split(',')[0], first.ToString(protocol));
    }

    [Theory]
    [InlineData("rtsp://me:p%40ss@Host/a?b=1", "trackID=0", "rtsp://host:554/a?b=1/trackID=0")]
    [InlineData("rtsps://[::1]/disc/", "trackID=0", "rtsps://[::1]:322/disc/trackID=0")]
    [InlineData("rtsp://h:8554", "*", "rtsp://h:8554/")]
    [InlineData("rtsp://h/a", "/b", "rtsp://h:554/b")]
    [InlineData("rtsp://h/a", "rtsp://g:1/c", "rtsp://g:1/c")]
    public void Url_resolves_a_control_and_never_shows_its_password(string url, string control, string expected) =>
        Assert.Equal(expected, RtspUrl.Parse(url).Resolve(control).ToString());

    [Theory]
    [InlineData("MD5", "8ca523f5e9506fed4657c9700eebdbec")]
    [InlineData("SHA-256", "753927fa0e85d155564e2e272a28d1802ca10daf4496794697cf8db5856cb6c1")]
    public void Digest_gives_the_responses_of_RFC_7616(string algorithm, string expected)
    {
        var digest = new DigestResponse(
            algorithm, "Mufasa", "http-auth@example.org", "7ypf/xlj9XXwfDPEoM4URrv/xwf94BcCAzFZH4GiTo0v", "GET",
                "/dir/index.html")
        {
            Protection = ("00000001", "f2/wE4q74E6zIJEtWaHKaf5wv/H5QzzpXusqGemxURZJ"),
        };

        Assert.Equal(expected, digest.Compute("Circle of Life"));
    }

    [Fact]
    public void Several_challenges_may_share_a_header()
    {
        List<AuthenticationHeader> all = AuthenticationHeader.ParseAll(
            """Newauth realm="apps", type = 1, title="Login, to \"apps\"", Basic realm="simple" """);

        Assert.Equal(["Newauth", "Basic"], all.Select(challenge => challenge.Scheme));
        Assert.Equal(("1", "Login, to \"apps\"", "simple"), (all[0]["type"], all[0]["Title"], all[1]["realm"]));
    }

    [Fact]
    public void Description_picks_the_stream_of_CD_audio()
    {
        SessionDescription sdp = SessionDescription.Parse(
            "v=0\ns= \na=control:*\na=range:npt=0-2\nm=video 0 RTP/AVP 10\na=control:v\n"
            + "m=audio 0 RTP/AVP 0 97\na=rtpmap:97 l16/44100/2\na=control:s=1\n");

        Assert.Equal(
            (null, 97, "*", "s=1", 88_200), (sdp.Title, sdp.PayloadType, sdp.Control, sdp.StreamControl, sdp.Range?.Stop));
        Assert.Throws<CddaException>(() => SessionDescription.Parse("m=audio 0 RTP/AVP 10\na=rtpmap:10 L16/48000/2"));
    }

    [Fact]
    public void Mutated_text_is_read_or_refused()
    {
        var sdp = new SessionDescription
        {
            Range = new(0, 5),
            Clock = new("::1", 9, TimeSpan.FromDays(1)),
            Latency = TimeSpan.FromSeconds(1),
            Tracks = [new(1, 0, 588, "a b")],
            Tags = new([new("album", "x=y")]),
        };
        string written = Encoding.UTF8.GetString(sdp.ToBytes(IPAddress.Loopback, 1));
        SessionDescription read = SessionDescription.Parse(written);
        Assert.Equal(sdp with { Tracks = read.Tracks }, read);
        Assert.Equal(sdp.Tracks, read.Tracks);
        (string Text, Func<string, object?> Parse)[] cases =
        [
            (written, SessionDescription.Parse),
            ("npt=99999999:59:59.999-999999999999.5", MediaRange.Parse),
            ("smpte=99:59:59:29.99-1:2:3", MediaRange.Parse),
            ("RTP/AVP;unicast;dest_addr=\"[::1]:65534\"/\":5\";client_port=2147483647;ssrc=F,RTP/AVP/TCP;interleaved=0-1",
                TransportSpec.ParseAll),
            ("url=\"a\" ssrc=0A13C760:seq=45102;rtptime=4294967295", RtpInfo.ParseAll),
            ("rtsp://a:b%20@[::1]:554/c?d", RtspUrl.Parse),
            ("abc;timeout=2147483647", SessionHeader.Parse),
            ("a: b\r\nc\r\n", TextParameters.Parse),
            ("Digest realm=\"a\\\"\", nonce=b, Basic c==", text =>
                AuthenticationHeader.ParseAll(text).ConvertAll(header => header["realm"])),
        ];
        var random = new Random(2);

        Assert.All(cases, each =>
        {
            for (int round = 0; round < 2000; round++)
            {
                string text = Encoding.UTF8.GetString(Mutation.Of(Encoding.UTF8.GetBytes(each.Text), random));
                Assert.True(Record.Exception(() => each.Parse(text)?.ToString()) is null or CddaException, text);
            }
        });
    }
}
