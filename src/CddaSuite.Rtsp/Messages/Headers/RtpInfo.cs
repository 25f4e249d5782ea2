using System.Globalization;
using System.Text.RegularExpressions;

namespace CddaSuite.Rtsp;

/// <summary>Ties a stream's packets to the start of a Range (RFC 2326 12.33, RFC 7826 18.45).</summary>
internal sealed partial record RtpInfo(string Url, ushort? Sequence, uint? Timestamp, uint? Ssrc = null)
{
    /// <summary>Reads either version's form, one entry for each stream. What is malformed is left null.</summary>
    public static List<RtpInfo> ParseAll(string header) =>
    [
        .. WireText.Split(header, ',').Select(text => Entry().Match(text)).Where(one => one.Success).Select(match => new RtpInfo(
            match.Groups["url"].Value,
            (ushort?)Number(match.Groups["seq"]),
            Number(match.Groups["time"]),
            WireText.ToSsrc(match.Groups["ssrc"].Value))),
    ];

    public string ToString(Protocol protocol)
    {
        string[] numbers = [.. new[] { $"seq={Sequence}", $"rtptime={Timestamp}" }.Where(pair => !pair.EndsWith('='))];
        return protocol == Protocol.Rtsp2
            ? $"url={WireText.Quote(Url)} ssrc={Ssrc:X8}:{string.Join(';', numbers)}"
            : string.Join(';', [$"url={Url}", .. numbers]);
    }

    private static uint? Number(Group group) =>
        uint.TryParse(group.Value, NumberStyles.None, CultureInfo.InvariantCulture, out uint value) ? value : null;

    [GeneratedRegex(
        """^url=(?>"(?<url>[^"]*)"|(?<url>[^; ]*))"""
        + """(?>[;: ]+(?>seq=(?<seq>\d+)|rtptime=(?<time>\d+)|ssrc=(?<ssrc>\w+)|[^;: ]*))*""",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex Entry();
}
