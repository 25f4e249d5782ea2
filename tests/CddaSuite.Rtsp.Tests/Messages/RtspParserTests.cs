using System.Text;

namespace CddaSuite.Rtsp.Tests;

public class RtspParserTests
{
    private static readonly byte[] Conversation = Encoding.UTF8.GetBytes(
        "\r\nSET_PARAMETER rtsp://h/a RTSP/2.0\r\nCSeq: 7\r\nA: one,\r\n\t two\r\na:\"x,y\"\r\ncontent-length:  6\r\n\r\né: \r\n"
        + "$\u0001\0\u0003\r\n$" + "RTSP/1.0 454 Session Not Found\nCSeq: 8\n\n");

    [Fact]
    public void Items_are_the_same_wherever_the_bytes_are_cut()
    {
        for (int cut = 0; cut <= Conversation.Length; cut++)
        {
            AssertConversation(Parse(Conversation[..cut], Conversation[cut..]));
        }

        AssertConversation(Parse([.. Conversation.Chunk(1)]));

        static void AssertConversation(List<WireItem> items)
        {
            var (request, frame, response) = ((RtspRequest)items[0], (InterleavedFrame)items[1], (RtspResponse)items[2]);
            Assert.Equal(("SET_PARAMETER", "rtsp://h/a", Protocol.Rtsp2, 7),
                (request.Method, request.Target, request.Protocol, request.CSeq));
            Assert.Equal(["one", "two", "\"x,y\""], request.Headers.GetList("A"));
            Assert.Equal("é: \r\n", request.BodyText);
            Assert.Equal("$\u0001\0\u0003\r\n$"u8.ToArray(), frame.ToBytes());
            Assert.Equal((454, "Session Not Found", 8, 3), ((int)response.Status, response.Reason, response.CSeq, items.Count));
        }
    }

    [Fact]
    public void A_value_cannot_start_a_header_of_its_own()
    {
        var response = new RtspResponse(RtspStatus.Ok) { Headers = { { "A", "b\r\nC: d" } }, Body = "xy"u8.ToArray() };

        Assert.Equal("RTSP/1.0 200 OK\r\nA: b  C: d\r\nContent-Length: 2\r\n\r\nxy", Encoding.UTF8.GetString(response.ToBytes()));
    }

    [Fact]
    public void Mutated_input_is_parsed_or_refused_alike_whole_and_in_pieces()
    {
        var random = new Random(1);
        for (int round = 0; round < 5000; round++)
        {
            byte[] bytes = Mutation.Of(Conversation, random);
            Assert.Equal(Outcome([bytes]), Outcome([.. bytes.Chunk(random.Next(1, 9))]));
        }

        static string Outcome(byte[][] pieces)
        {
            try
            {
                return string.Concat(Parse(pieces)
                    .Select(item => Convert.ToHexString((item as RtspMessage)?.ToBytes() ?? ((InterleavedFrame)item).ToBytes())));
            }
            catch (RtspException refusal)
            {
                return refusal.Message;
            }
        }
    }

    private static List<WireItem> Parse(params byte[][] pieces)
    {
        var parser = new RtspParser();
        List<WireItem> items = [];
        foreach (byte[] piece in pieces)
        {
            parser.Append(piece);
            while (parser.Next() is { } item)
            {
                items.Add(item is InterleavedFrame frame ? frame with { Data = frame.Data.ToArray() } : item);
            }
        }

        return items;
    }
}
