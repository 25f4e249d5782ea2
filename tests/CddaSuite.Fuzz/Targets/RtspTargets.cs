using System.Net;
using System.Text;
using CddaSuite.Rtsp;

namespace CddaSuite.Fuzz;

internal static class RtspTargets
{
    /// <summary>A connection's bytes must mean the same wherever the network cuts them.</summary>
    public static bool Messages(byte[] input)
    {
        (List<string> items, bool refused) = Read([input]);
        (List<string> itemsOfPieces, bool refusedPieces) = Read(input.Chunk(1 + (input.Length % 7)));
        Assert.Equal(items, itemsOfPieces);
        Assert.Equal(refused, refusedPieces);
        return items.Count > 0 && !refused;

        static (List<string>, bool) Read(IEnumerable<byte[]> pieces)
        {
            var parser = new RtspParser();
            List<string> items = [];
            bool accepted = Target.Succeeds(() =>
            {
                foreach (byte[] piece in pieces)
                {
                    for (parser.Append(piece); parser.Next() is { } item;)
                    {
                        items.Add(Convert.ToHexString((item as RtspMessage)?.ToBytes() ?? ((InterleavedFrame)item).ToBytes()));
                    }
                }

                return true;
            });
            return (items, !accepted);
        }
    }

    /// <summary>The input is one header's value, given to the parser of every header.</summary>
    public static bool Headers(byte[] input)
    {
        string text = Encoding.UTF8.GetString(input);
        var request = new RtspRequest(RtspMethods.Play, "*") { Headers = { { HeaderNames.Accept, text } } };
        var refusal = new RtspResponse((RtspStatus)401) { Headers = { { HeaderNames.WwwAuthenticate, text } } };
        Func<bool>[] parsers =
        [
            () => MediaRange.Parse(text).ToString().Length > 0,
            () => TransportSpec.ParseAll(text).ConvertAll(transport => transport.ToString()).Count > 0,
            () => RtpInfo.ParseAll(text).ConvertAll(info => info.ToString(Protocol.Rtsp2)).Count > 0,
            () => SessionHeader.Parse(text) is { Timeout: not null } session && session.ToString().Length > 0,
            () => TextParameters.Parse(text).Count > 0,
            () => ContentNegotiation.ResponseType(request, "text/parameters", "application/sdp") == "application/sdp",
            () => ClientAuthenticator.Choose(refusal, new("u", "secret"), allowBasic: true)?.Authorize("PLAY", "*") is not null,
            () => RtspUrl.Parse(text) is var url && MediaPath.Parse(url.Resolve(url.Path).Path) is not null,
        ];
        return Array.FindAll(parsers, Target.Succeeds).Length > 0;
    }

    public static bool Tunnel(byte[] input)
    {
        var decoder = new TunnelDecoder();
        byte[] whole = new TunnelDecoder().Decode(input).ToArray();
        Assert.Equal(whole, input.Chunk(3).SelectMany(piece => decoder.Decode(piece).ToArray()).ToArray());
        return whole.Length > 0;
    }

    public static bool Sdp(byte[] input)
    {
        var description = SessionDescription.Parse(Encoding.UTF8.GetString(input));
        var layout = new RemoteLayout(description, description.Range?.Stop);
        Assert.All(layout.Tracks, track => Assert.Equal(track.Start, layout.TrackAt(track.Start)!.Start));

        var again = SessionDescription.Parse(Encoding.UTF8.GetString(description.ToBytes(IPAddress.Loopback, 1)));
        Assert.Equal(description.PayloadType, again.PayloadType);
        return true;
    }

    public static bool Packets(byte[] input)
    {
        bool isRtp = RtpHeader.TryRead(input, out _, out ReadOnlySpan<byte> payload);
        Assert.InRange(payload.Length, 0, isRtp ? input.Length - RtpHeader.Size : 0);
        return isRtp | Rtcp.Read(input) is not null | NetworkTimePacket.Read(input)?.ProviderTime is not null;
    }
}
