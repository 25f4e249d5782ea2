using System.Net;
using CddaSuite.Disc;

namespace CddaSuite.Rtsp;

/// <summary>Finds the first stream of CD audio in an SDP text. Unknown and malformed attributes are passed over.</summary>
internal static class SdpReader
{
    private const int MaxLatencyMilliseconds = 10_000;

    public static SessionDescription Read(string text)
    {
        List<List<string>> sections = [[]];
        foreach (string line in text.Split(['\r', '\n'], StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries))
        {
            if (line.StartsWith("m=", StringComparison.Ordinal))
            {
                sections.Add([]);
            }

            sections[^1].Add(line);
        }

        List<string> session = sections[0];
        List<string> media = sections.Skip(1).FirstOrDefault(section => FindPayloadType(section) is not null)
            ?? throw new CddaException(
                ErrorCodes.Unsupported, "The server offers no CD audio (L16/44100/2). Use another player.");
        List<string> both = [.. media, .. session];
        return new SessionDescription
        {
            Title = Values(session, "s=").FirstOrDefault(title => title is not ("" or "-")),
            Artist = Values(session, "i=").FirstOrDefault(),
            Range = Values(both, "a=range:").Select(ParseRange).FirstOrDefault(),
            Control = Values(session, "a=control:").FirstOrDefault(),
            StreamControl = Values(media, "a=control:").FirstOrDefault(),
            PayloadType = FindPayloadType(media)!.Value,
            Tags = new(Values(session, "a=x-cdda-tag:").Select(tag => WireText.Cut(tag, '='))
                .Select(tag => new Tag(tag.Name, tag.Value ?? ""))),
            Tracks = [.. Values(session, "a=x-cdda-track:").Select(ParseTrack).OfType<DescribedTrack>()],
            Clock = Values(both, "a=x-gst-clock:").Select(ParseClock).FirstOrDefault(),
            Latency = Values(both, "a=x-cdda-latency:").Select(ParseLatency).FirstOrDefault(),
        };
    }

    private static IEnumerable<string> Values(List<string> lines, string prefix) =>
        lines.Where(line => line.StartsWith(prefix, StringComparison.Ordinal)).Select(line => line[prefix.Length..].Trim());

    private static int? FindPayloadType(List<string> media)
    {
        string[] words = media[0].Split(' ', StringSplitOptions.RemoveEmptyEntries);
        if (words is not ["m=audio", _, "RTP/AVP" or "RTP/AVP/TCP", .. var types])
        {
            return null;
        }

        ILookup<int?, string?> maps = Values(media, "a=rtpmap:").Select(map => WireText.Cut(map, ' '))
            .ToLookup(map => WireText.ToInt(map.Name), map => map.Value);
        return types.Select(WireText.ToInt).FirstOrDefault(type => type < 128
            && (maps[type].FirstOrDefault()?.Is("L16/44100/2") ?? type == SessionDescription.CdPayloadType));
    }

    private static MediaRange? ParseRange(string text)
    {
        try
        {
            return MediaRange.Parse(text);
        }
        catch (RtspException)
        {
            return null;
        }
    }

    private static TimeSpan? ParseLatency(string text) =>
        WireText.ToInt(text) is <= MaxLatencyMilliseconds and int latency ? TimeSpan.FromMilliseconds(latency) : null;

    private static DescribedTrack? ParseTrack(string text) =>
        text.Split(' ', 4) is [var first, var second, var third, .. var title]
        && (WireText.ToInt(first), MediaRange.ParseNpt(second), MediaRange.ParseNpt(third)) is ({ } number, { } start, { } length)
            ? new DescribedTrack(number, start, length, title.FirstOrDefault())
            : null;

    private static DescribedClock? ParseClock(string text) =>
        text.Split(' ') is ["GstNetTimeProvider", _, var address, var reading]
        && address.LastIndexOf(':') is > 0 and int colon
        && WireText.ToInt(address[(colon + 1)..]) is > 0 and <= IPEndPoint.MaxPort and int port
        && long.TryParse(reading, out long nanoseconds)
            ? new DescribedClock(address[..colon].Trim('[', ']'), port, new TimeSpan(nanoseconds / TimeSpan.NanosecondsPerTick))
            : null;
}
