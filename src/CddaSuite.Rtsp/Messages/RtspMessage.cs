using System.Text;
using CddaSuite.Disc;

namespace CddaSuite.Rtsp;

/// <summary>The protocol named in a message's first line.</summary>
internal enum Protocol
{
    Rtsp1,
    Rtsp2,

    /// <summary>One half of an HTTP tunnel. Unless it is refused, what follows the head is not a body.</summary>
    Http,

    /// <summary>A version of RTSP that we do not speak.</summary>
    OtherRtsp,
}

/// <summary>What travels on an RTSP connection.</summary>
internal abstract record WireItem;

/// <summary>An RTP or RTCP packet between messages (RFC 2326 section 10.12).</summary>
internal sealed record InterleavedFrame(byte Channel, ReadOnlyMemory<byte> Data) : WireItem
{
    public const int HeaderSize = 4;
    public const byte Magic = (byte)'$';

    public static void WriteHeader(Span<byte> destination, byte channel, int length) =>
        (destination[0], destination[1], destination[2], destination[3]) = (Magic, channel, (byte)(length >> 8), (byte)length);

    public byte[] ToBytes()
    {
        byte[] bytes = [0, 0, 0, 0, .. Data.Span];
        WriteHeader(bytes, Channel, Data.Length);
        return bytes;
    }
}

internal abstract record RtspMessage : WireItem
{
    public Protocol Protocol { get; init; }

    public HeaderList Headers { get; init; } = [];

    public ReadOnlyMemory<byte> Body { get; init; }

    public string BodyText => Encoding.UTF8.GetString(Body.Span);

    /// <summary>Null if the header is missing or is not a number.</summary>
    public int? CSeq => WireText.ToInt(Headers[HeaderNames.CSeq]);

    protected abstract string StartLine { get; }

    protected string ProtocolText => Protocol switch
    {
        Protocol.Rtsp2 => "RTSP/2.0",
        Protocol.Http => "HTTP/1.0",
        _ => "RTSP/1.0",
    };

    /// <summary>The message as sent, with a Content-Length if it has a body. No value can start a line of its own.</summary>
    public byte[] ToBytes()
    {
        StringBuilder head = new StringBuilder(PlainText.OneLine(StartLine)).Append("\r\n");
        foreach ((string name, string value) in Headers)
        {
            if (Body.IsEmpty || !name.Is(HeaderNames.ContentLength))
            {
                head.Append(name).Append(": ").Append(PlainText.OneLine(value)).Append("\r\n");
            }
        }

        head.Append(Body.IsEmpty ? "\r\n" : $"{HeaderNames.ContentLength}: {Body.Length}\r\n\r\n");
        return [.. Encoding.UTF8.GetBytes(head.ToString()), .. Body.Span];
    }
}

/// <param name="Method">One of <see cref="RtspMethods"/>, or any other token.</param>
/// <param name="Target">The URL as written, or <c>*</c>.</param>
internal sealed record RtspRequest(string Method, string Target) : RtspMessage
{
    protected override string StartLine => $"{Method} {Target} {ProtocolText}";
}

internal sealed record RtspResponse(RtspStatus Status) : RtspMessage
{
    public string Reason { get => field ?? Status.Phrase(); init; }

    public bool IsSuccess => (int)Status is >= 200 and < 300;

    protected override string StartLine => $"{ProtocolText} {(int)Status} {Reason}";
}
