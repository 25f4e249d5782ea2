using System.Text;

namespace CddaSuite.Rtsp;

/// <summary>
/// Turns a connection's bytes, cut anywhere, into requests, responses and interleaved frames. After it has thrown,
/// the place of the next message is unknown and the connection must be closed.
/// </summary>
internal sealed class RtspParser(int maxBodyBytes = RtspParser.DefaultMaxBodyBytes)
{
    public const int MaxLineBytes = 4096;
    public const int MaxHeadBytes = 16 * 1024;
    public const int MaxHeaders = 64;
    public const int DefaultMaxBodyBytes = 1024 * 1024;

    private byte[] _buffer = [];
    private int _start;
    private int _end;
    private int _headBytes;
    private int? _bodyBytes;
    private (string Name, string Value)? _foldable;

    /// <summary>The message being read, as far as it has come, so that a refusal can echo its version and CSeq.</summary>
    public RtspMessage? Partial { get; private set; }

    /// <summary>Whether part of a message or frame has arrived.</summary>
    public bool IsMidItem => Partial is not null || _end > _start;

    private Span<byte> Unread => _buffer.AsSpan(_start, _end - _start);

    /// <summary>Adds bytes. Call <see cref="Next"/> until it gives null before adding more.</summary>
    public void Append(ReadOnlySpan<byte> bytes)
    {
        if (bytes.Length > _buffer.Length - _end)
        {
            int unread = Unread.Length;
            byte[] target = unread + bytes.Length <= _buffer.Length ? _buffer : new byte[(2 * unread) + bytes.Length];
            Unread.CopyTo(target);
            (_buffer, _start, _end) = (target, 0, unread);
        }

        bytes.CopyTo(_buffer.AsSpan(_end));
        _end += bytes.Length;
    }

    /// <summary>The next whole item, or null if more bytes are needed. A frame's data lasts until the next append.</summary>
    /// <exception cref="RtspException">The bytes are malformed or past a limit.</exception>
    public WireItem? Next()
    {
        if (Partial is null)
        {
            _start = _end - Unread.TrimStart("\r\n"u8).Length;
            if (Unread is [InterleavedFrame.Magic, ..])
            {
                return NextFrame();
            }

            // Such as a TLS handshake on a plain port, which would otherwise wait for a line's end.
            if (Unread is [< (byte)'!' or > (byte)'~', ..])
            {
                throw new RtspException(RtspStatus.BadRequest, "The data is not RTSP. Check the URL's scheme and port.");
            }
        }

        while (_bodyBytes is null && NextLine() is { } line)
        {
            if (Partial is null)
            {
                Partial = ParseStartLine(line);
            }
            else
            {
                AddHeaderLine(Partial.Headers, line);
                _bodyBytes = line.Length == 0 ? BodyLength(Partial) : null;
            }
        }

        if (_bodyBytes is not { } length || Unread.Length < length)
        {
            return null;
        }

        RtspMessage message = Partial! with { Body = Unread[..length].ToArray() };
        (_start, _headBytes, _bodyBytes, Partial) = (_start + length, 0, null, null);
        return message;
    }

    /// <summary>Hands over the bytes after the last item: those that follow a tunnel's HTTP head.</summary>
    public byte[] TakeUnread()
    {
        byte[] rest = Unread.ToArray();
        _start = _end;
        return rest;
    }

    private static RtspMessage ParseStartLine(string line)
    {
        string[] words = line.Split(' ', 3, StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries);
        if (words.Length >= 2 && ParseProtocol(words[0]) is { } answered
            && WireText.ToInt(words[1]) is >= 100 and <= 999 and int code)
        {
            return new RtspResponse((RtspStatus)code) { Protocol = answered, Reason = words.ElementAtOrDefault(2) ?? "" };
        }

        return words.Length == 3 && WireText.IsToken(words[0]) && ParseProtocol(words[2]) is { } asked
            ? new RtspRequest(words[0], words[1]) { Protocol = asked }
            : throw RtspException.Malformed("first line", line);
    }

    private static Protocol? ParseProtocol(string text) => text switch
    {
        "RTSP/1.0" => Protocol.Rtsp1,
        "RTSP/2.0" => Protocol.Rtsp2,
        "HTTP/1.0" or "HTTP/1.1" => Protocol.Http,
        ['R', 'T', 'S', 'P', '/', >= '0' and <= '9', ..] => Protocol.OtherRtsp,
        _ => null,
    };

    private InterleavedFrame? NextFrame()
    {
        if (Unread is not [_, byte channel, byte high, byte low, .. var data] || data.Length < ((high << 8) | low))
        {
            return null;
        }

        var frame = new InterleavedFrame(channel, _buffer.AsMemory(_start + InterleavedFrame.HeaderSize, (high << 8) | low));
        _start += InterleavedFrame.HeaderSize + frame.Data.Length;
        return frame;
    }

    private string? NextLine()
    {
        int length = Unread.IndexOf((byte)'\n');
        ReadOnlySpan<byte> line = length < 0 ? Unread : Unread[..length];
        line = line is [.. var text, (byte)'\r'] ? text : line;
        if (line.Length > MaxLineBytes)
        {
            RtspStatus status = Partial is null ? RtspStatus.UriTooLong : RtspStatus.BadRequest;
            throw new RtspException(status, $"A line is longer than {MaxLineBytes} bytes.");
        }

        if (length < 0)
        {
            return null;
        }

        (_start, _headBytes) = (_start + length + 1, _headBytes + length + 1);
        if (_headBytes > MaxHeadBytes)
        {
            throw new RtspException(RtspStatus.BadRequest, $"The headers are longer than {MaxHeadBytes} bytes.");
        }

        return line.ContainsAnyInRange((byte)0, (byte)('\t' - 1)) || line.ContainsAnyInRange((byte)('\t' + 1), (byte)(' ' - 1))
            ? throw new RtspException(RtspStatus.BadRequest, "A line holds a control character.")
            : Encoding.UTF8.GetString(line);
    }

    private void AddHeaderLine(HeaderList headers, string line)
    {
        if (line is [' ' or '\t', ..] && _foldable is var (foldedName, foldedValue))
        {
            _foldable = (foldedName, $"{foldedValue} {line.Trim()}".Trim());
            return;
        }

        if (_foldable is var (earlierName, earlierValue))
        {
            headers.Add(earlierName, earlierValue);
        }

        _foldable = line.Length == 0 ? null
            : headers.Count == MaxHeaders ? throw new RtspException(RtspStatus.BadRequest, $"Over {MaxHeaders} headers came.")
            : WireText.Cut(line, ':') is (var name, { } value) && WireText.IsToken(name) ? (name, value)
            : throw RtspException.Malformed("header", line);
    }

    private int BodyLength(RtspMessage message)
    {
        string[] lengths = [.. message.Headers.GetAll(HeaderNames.ContentLength).Distinct()];
        if (lengths.Length == 0 || message is { Protocol: Protocol.Http } and not RtspResponse { IsSuccess: false })
        {
            return 0;
        }

        if (lengths is not [{ Length: > 0 } digits] || !digits.All(char.IsAsciiDigit))
        {
            throw RtspException.Malformed(HeaderNames.ContentLength, string.Join(", ", lengths));
        }

        return WireText.ToInt(digits) is { } length && length <= maxBodyBytes
            ? length
            : throw new RtspException(RtspStatus.BodyTooLarge, $"The body is longer than {maxBodyBytes} bytes.");
    }
}
