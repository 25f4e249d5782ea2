using System.Net;
using System.Net.Sockets;
using System.Text;
using CddaSuite.Disc;

namespace CddaSuite.Rtsp;

/// <summary>A track's place in a stream, in samples.</summary>
internal sealed record DescribedTrack(int Number, long Start, long Length, string? Title)
{
    public override string ToString() => $"{Number} {MediaRange.FormatNpt(Start)} {MediaRange.FormatNpt(Length)} {Title}";
}

/// <summary>Where a time provider listens, and its clock's reading when the description was made.</summary>
internal sealed record DescribedClock(string Host, int Port, TimeSpan Now)
{
    public override string ToString() =>
        $"GstNetTimeProvider GstSystemClock {Host}:{Port} {Now.Ticks * TimeSpan.NanosecondsPerTick}";
}

/// <summary>The SDP (RFC 4566) of a presentation, as far as it concerns one stream of CD audio.</summary>
internal sealed record SessionDescription
{
    /// <summary>RFC 3551's static type for L16 stereo at 44.1 kHz.</summary>
    public const int CdPayloadType = 10;

    public string? Title { get; init; }

    public string? Artist { get; init; }

    /// <summary>With no start if the stream is live.</summary>
    public MediaRange? Range { get; init; }

    /// <summary>The URL for PLAY, maybe relative.</summary>
    public string? Control { get; init; }

    /// <summary>The URL for SETUP, maybe relative.</summary>
    public string? StreamControl { get; init; }

    public int PayloadType { get; init; } = CdPayloadType;

    /// <summary>The album, the disc IDs and the like.</summary>
    public TagList Tags { get; init; } = TagList.Empty;

    public IReadOnlyList<DescribedTrack> Tracks { get; init; } = [];

    /// <summary>The clock that sender reports are stamped with.</summary>
    public DescribedClock? Clock { get; init; }

    /// <summary>How long after the time that sender reports give it each sample is to be heard.</summary>
    public TimeSpan? Latency { get; init; }

    /// <exception cref="CddaException">The text describes no L16/44100/2 stream.</exception>
    public static SessionDescription Parse(string text) => SdpReader.Read(text);

    public byte[] ToBytes(IPAddress origin, uint sessionId)
    {
        bool v6 = origin.AddressFamily == AddressFamily.InterNetworkV6;
        string?[] lines =
        [
            "v=0",
            $"o=- {sessionId} 1 IN {(v6 ? "IP6" : "IP4")} {new IPAddress(origin.GetAddressBytes())}",
            $"s={Title ?? "-"}",
            Line("i=", Artist),
            v6 ? "c=IN IP6 ::" : "c=IN IP4 0.0.0.0",
            "t=0 0",
            Line("a=control:", Control),
            Line("a=range:", Range),
            Line("a=x-gst-clock:", Clock),
            Line("a=x-cdda-latency:", (int?)Latency?.TotalMilliseconds),
            .. Tags.Select(tag => $"a=x-cdda-tag:{tag.Name}={tag.Value}"),
            .. Tracks.Select(track => $"a=x-cdda-track:{track}"),
            $"m=audio 0 RTP/AVP {PayloadType}",
            "b=AS:1500",
            $"a=rtpmap:{PayloadType} L16/44100/2",
            Line("a=control:", StreamControl),
        ];
        return Encoding.UTF8.GetBytes(
            string.Concat(lines.OfType<string>().Select(line => PlainText.OneLine(line).TrimEnd() + "\r\n")));

        static string? Line(string prefix, object? value) => value is null ? null : $"{prefix}{value}";
    }
}
