using CddaSuite.Disc;

namespace CddaSuite.Rtsp;

/// <summary>What a server has agreed to play.</summary>
/// <param name="Start">The place in the stream of the first sample that it will send.</param>
/// <param name="Stop">The sample after the last, if known.</param>
/// <param name="First">The first packet's numbers, if the server gave them.</param>
internal sealed record PlayedRange(long Start, long? Stop, RtpInfo? First)
{
    /// <summary>Servers that round a range do so to the millisecond.</summary>
    public const int RoundingSamples = CdAudio.SampleRate / 500;

    public static PlayedRange From(RtspResponse reply, MediaRange asked, long? length, bool isLive)
    {
        if (isLive)
        {
            return new PlayedRange(0, null, null);
        }

        MediaRange given = reply.Headers[HeaderNames.Range] is { } text ? MediaRange.Parse(text) : asked;
        RtpInfo? first = RtpInfo.ParseAll(reply.Headers[HeaderNames.RtpInfo] ?? "").FirstOrDefault();
        return new PlayedRange(given.Start ?? asked.Start ?? 0, given.Stop ?? asked.Stop ?? length, first);
    }
}
