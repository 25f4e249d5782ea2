namespace CddaSuite.Rtsp.Tests;

public class PacketTests
{
    // Padding, an extension and one contributing source, laid out as in RFC 3550 sections 5.1 and 5.3.1.
    private static readonly byte[] Elaborate = Hex("B18A0102 03040506 0708090A 11111111 BEDE0001 22222222 AABBCCDD 00000004");

    // SR at 1.5 s, SDES with the CNAME "ab", and BYE (sections 6.4.1, 6.5 and 6.6).
    private static readonly byte[] Goodbye = Hex(
        "80C80006 00000009 00000001 80000000 00000005 00000006 00000007"
        + "81CA0003 00000009 01026162 00000000" + "81CB0001 00000009");

    [Fact]
    public void RTP_payload_lies_between_the_extension_and_the_padding()
    {
        Assert.True(RtpHeader.TryRead(Elaborate, out RtpHeader header, out ReadOnlySpan<byte> payload));

        Assert.Equal(new RtpHeader(10, Marker: true, 0x0102, 0x03040506, 0x0708090A), header);
        Assert.Equal(Hex("AABBCCDD"), payload.ToArray());
    }

    [Fact]
    public void RTCP_goodbye_is_a_compound_packet()
    {
        var report = new SenderReport(9, TimeSpan.FromSeconds(1.5), 5, 6, 7);
        byte[] written = [.. Enumerable.Repeat((byte)0xFF, Rtcp.MaxSize)];

        Assert.Equal(Goodbye, written[..Rtcp.WriteSenderReport(written, report, "ab", bye: true)]);
        Assert.Equal(new RtcpContents(report, HasBye: true), Rtcp.Read(Goodbye));
        Assert.Null(Rtcp.Read(Goodbye.AsSpan(..^1)));
    }

    [Fact]
    public void Mutated_packets_are_read_or_passed_over()
    {
        var random = new Random(4);
        for (int round = 0; round < 20_000; round++)
        {
            byte[] rtp = Mutation.Of(Elaborate, random), rtcp = Mutation.Of(Goodbye, random);
            rtp[0] = (byte)(0x80 | random.Next(64));

            Assert.True(!RtpHeader.TryRead(rtp, out _, out ReadOnlySpan<byte> payload) || payload.Length <= rtp.Length - 12);
            Assert.True(Rtcp.Read(rtcp) is null || rtcp.Length % 4 == 0);
        }
    }

    private static byte[] Hex(string text) => Convert.FromHexString(text.Replace(" ", ""));
}
