using System.Net;
using System.Net.Security;
using System.Net.Sockets;
using System.Text;
using System.Threading.Channels;

namespace CddaSuite.Rtsp.Tests;

/// <summary>Answers each method with fixed text, as servers other than ours might. A null answer closes the connection.</summary>
internal sealed class CannedServer : IDisposable
{
    private const string Sdp = "v=0\r\ns=Canned\r\na=range:npt=0-0.1\r\nm=audio 0 RTP/AVP 10\r\na=control:audio\r\n";

    private readonly TcpListener _listener = new(IPAddress.Loopback, 0);

    public CannedServer()
    {
        _listener.Start();
        _ = AcceptAsync();
    }

    public string Url => $"rtsp://{_listener.LocalEndpoint}/canned";

    /// <summary>Latin-1 text, in which <c>CSEQ</c> stands for the request's number.</summary>
    public Dictionary<string, Func<RtspRequest, string?>> Answers { get; } = new()
    {
        ["OPTIONS"] = _ => Ok("Public: DESCRIBE, SETUP, PLAY, GET_PARAMETER\r\n"),
        ["DESCRIBE"] = _ => Ok($"Content-Length: {Sdp.Length}\r\n") + Sdp,
        ["SETUP"] = _ => Ok("Session: 1234;timeout=1\r\nTransport: RTP/AVP/TCP;unicast;interleaved=6-7\r\n"),
        ["PLAY"] = _ => Playing + Packets(0, 1, 2, 3, 4, 5, 6, 7, 8, 9),
    };

    public Channel<RtspRequest> Requests { get; } = Channel.CreateUnbounded<RtspRequest>();

    /// <summary>Whether the connection is closed as soon as PLAY is answered.</summary>
    public bool HangsUp { get; init; }

    public SslStreamCertificateContext? Certificate { get; init; }

    public static string Playing => Ok("Range: npt=0-0.1\r\nRTP-Info: url=audio;seq=100;rtptime=0\r\n");

    public static string Ok(string headers = "") => $"RTSP/1.0 200 OK\r\nCSeq: CSEQ\r\n{headers}\r\n";

    /// <summary>Interleaved packets of a hundredth of a second of <see cref="NoiseSource"/>.</summary>
    public static string Packets(params int[] indexes) => string.Concat(indexes.Select(index =>
    {
        byte[] packet = new byte[RtpHeader.Size + (441 * 4)];
        new RtpHeader(10, false, (ushort)(100 + index), (uint)(441 * index), 9).Write(packet);
        L16.Swap(NoiseSource.Audio(441 * index, 441), packet.AsSpan(RtpHeader.Size));
        return Encoding.Latin1.GetString(new InterleavedFrame(6, packet).ToBytes());
    }));

    public void Dispose() => _listener.Dispose();

    private async Task AcceptAsync()
    {
        while (true)
        {
            _ = ServeAsync(await _listener.AcceptSocketAsync());
        }
    }

    private async Task ServeAsync(Socket socket)
    {
        await using Stream plain = new NetworkStream(socket, ownsSocket: true);
        await using Stream stream = Certificate is null ? plain : new SslStream(plain);
        if (stream is SslStream secure)
        {
            await secure.AuthenticateAsServerAsync(new SslServerAuthenticationOptions { ServerCertificateContext = Certificate });
        }

        var parser = new RtspParser();
        byte[] bytes = new byte[4096];
        while (await stream.ReadAsync(bytes) is > 0 and int length)
        {
            parser.Append(bytes.AsSpan(0, length));
            while (parser.Next() is { } item)
            {
                if (item is RtspRequest request)
                {
                    Requests.Writer.TryWrite(request);
                    string? answer = Answers.GetValueOrDefault(request.Method, _ => Ok())(request);
                    await stream.WriteAsync(Encoding.Latin1.GetBytes(answer?.Replace("CSEQ", $"{request.CSeq}") ?? ""));
                    if (answer is null || (HangsUp && request.Method == "PLAY"))
                    {
                        socket.Shutdown(SocketShutdown.Send);
                    }
                }
            }
        }
    }
}
