using System.Text;
using CddaSuite.Disc;

namespace CddaSuite.Rtsp;

/// <summary>A <c>text/parameters</c> body: lines of <c>name</c> or <c>name: value</c> (RFC 7826 appendix F).</summary>
internal static class TextParameters
{
    /// <exception cref="RtspException">A name is not a token.</exception>
    public static List<(string Name, string? Value)> Parse(string body) =>
    [
        .. body.TrimStart('\uFEFF').Split(['\r', '\n'], StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries)
            .Select(line => WireText.Cut(line, ':') is var parameter && WireText.IsToken(parameter.Name)
                ? parameter
                : throw RtspException.Malformed("parameter", line)),
    ];

    public static byte[] Format(IEnumerable<(string Name, string? Value)> parameters) => Encoding.UTF8.GetBytes(string.Concat(
        parameters.Select(each => PlainText.OneLine(each.Value is null ? each.Name : $"{each.Name}: {each.Value}") + "\r\n")));
}
