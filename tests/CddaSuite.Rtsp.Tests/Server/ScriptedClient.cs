using System.Buffers.Binary;
using System.Net;
using System.Net.Sockets;
using System.Text;

namespace CddaSuite.Rtsp.Tests;

/// <summary>Sends requests as they are spelt, and takes packets apart by the RFC's offsets.</summary>
internal sealed class ScriptedClient(Socket socket, string version) : IDisposable
{
    public const string Interleaved = "RTP/AVP/TCP;unicast;interleaved=0-1";
    public static readonly TimeSpan Patience = TimeSpan.FromMinutes(2);

    private readonly CancellationTokenSource _patience = new(Patience);
    private readonly RtspParser _parser = new();
    private readonly byte[] _received = new byte[65536];

    public Socket Socket => socket;

    public Stream Stream { get; set; } = new NetworkStream(socket);

    /// <summary>Where requests go instead, in base64, if this is a tunnel's GET.</summary>
    public ScriptedClient? Post { get; set; }

    public string? Session { get; set; }

    public int CSeq { get; private set; }

    public List<Packet> Packets { get; } = [];

    public List<RtcpContents> Reports { get; } = [];

    public List<RtspRequest> Notices { get; } = [];

    public byte[] Audio => Packet.Join(Packets);

    public static async Task<ScriptedClient> ConnectAsync(IPEndPoint server, string version, IPAddress? from)
    {
        var socket = new Socket(server.AddressFamily, SocketType.Stream, ProtocolType.Tcp) { NoDelay = true };
        socket.Bind(new IPEndPoint(from ?? server.Address, 0));
        await socket.ConnectAsync(server);
        return new ScriptedClient(socket, version);
    }

    public async Task WriteAsync(string text) => await Stream.WriteAsync(Encoding.UTF8.GetBytes(text), _patience.Token);

    public string Format(string method, string url, string headers = "", string body = "") =>
        $"{method} {url} RTSP/{version}\r\nCSeq: {++CSeq}\r\n" + (Session is null ? "" : $"Session: {Session}\r\n")
        + (headers.Length == 0 ? "" : headers + "\r\n")
        + (body.Length == 0 ? "" : $"Content-Length: {Encoding.UTF8.GetByteCount(body)}\r\n") + $"\r\n{body}";

    public async Task<RtspResponse> AskAsync(string method, string url, string headers = "", string body = "")
    {
        string request = Format(method, url, headers, body);
        await (Post?.WriteAsync(Convert.ToBase64String(Encoding.UTF8.GetBytes(request))) ?? WriteAsync(request));
        return await ReadResponseAsync();
    }

    public async Task<int> StatusAsync(string method, string url, string headers = "", string body = "") =>
        (int)(await AskAsync(method, url, headers, body)).Status;

    public async Task<RtspResponse> DoAsync(string method, string url, string headers = "", string body = "")
    {
        RtspResponse response = await AskAsync(method, url, headers, body);
        Assert.True(response.Status == RtspStatus.Ok, $"{method}: {response.Status} {response.BodyText}");
        Assert.Equal(CSeq, response.CSeq);
        Session ??= response.Headers["Session"]?.Split(';')[0];
        return response;
    }

    public Task<RtspResponse> SetUpAsync(string url, string transport = Interleaved) =>
        DoAsync("SETUP", url + "/trackID=0", $"Transport: {transport}");

    public async Task<RtspResponse> PlayAsync(string url, string headers = "")
    {
        await SetUpAsync(url);
        return await DoAsync("PLAY", url, headers);
    }

    public async Task<RtspResponse> ReadResponseAsync()
    {
        while (true)
        {
            if ((await ReadAsync()
                ?? throw new EndOfStreamException("The server closed the connection.")) is RtspResponse response)
            {
                return response;
            }
        }
    }

    public async Task ReadUntilAsync(Func<bool> condition)
    {
        while (!condition())
        {
            Assert.NotNull(await ReadAsync());
        }
    }

    /// <summary>Reads to the next BYE, and gives all the audio so far.</summary>
    public async Task<byte[]> ReadToByeAsync()
    {
        int earlier = Reports.Count;
        await ReadUntilAsync(() => Reports.Count > earlier && Reports[^1].HasBye);
        return Audio;
    }

    /// <summary>Null once the server has closed the connection.</summary>
    public async Task<WireItem?> ReadAsync()
    {
        WireItem? item;
        while ((item = _parser.Next()) is null)
        {
            int count = await Stream.ReadAsync(_received, _patience.Token);
            if (count == 0)
            {
                return null;
            }

            _parser.Append(_received.AsSpan(0, count));
        }

        switch (item)
        {
            case InterleavedFrame frame when frame.Channel % 2 == 0:
                Packets.Add(new Packet(frame.Data.ToArray()));
                break;
            case InterleavedFrame frame:
                Reports.Add(Assert.NotNull(Rtcp.Read(frame.Data.Span)));
                break;
            case RtspRequest notice:
                Notices.Add(notice);
                break;
        }

        return item;
    }

    public void Dispose()
    {
        Stream.Dispose();
        socket.Dispose();
        _patience.Dispose();
    }
}

internal sealed record Packet(byte[] Bytes)
{
    public ushort Sequence => BinaryPrimitives.ReadUInt16BigEndian(Bytes.AsSpan(2));

    public uint Timestamp => BinaryPrimitives.ReadUInt32BigEndian(Bytes.AsSpan(4));

    public uint Ssrc => BinaryPrimitives.ReadUInt32BigEndian(Bytes.AsSpan(8));

    public uint SampleCount => (uint)(Bytes.Length - 12) / 4;

    public static byte[] Join(IEnumerable<Packet> packets) =>
        [.. packets.SelectMany(packet => packet.Bytes[12..].Select((_, index) => packet.Bytes[12 + (index ^ 1)]))];

    public static void AssertUnbroken(IReadOnlyList<Packet> packets) =>
        Assert.All(packets.Zip(packets.Skip(1)), pair => Assert.Equal(
            ((ushort)(pair.First.Sequence + 1), pair.First.Timestamp + pair.First.SampleCount, pair.First.Ssrc),
            (pair.Second.Sequence, pair.Second.Timestamp, pair.Second.Ssrc)));
}
