using System.Globalization;
using CddaSuite.Disc;

namespace CddaSuite.Pipeline;

/// <summary>A device and a track, either of which may be left open: <c>cdda://3</c>, <c>cdda:///dev/sr1#3</c>.</summary>
internal sealed record CddaUri(string? Device, int? Track)
{
    private const string Scheme = "cdda://";

    public static bool HasScheme(string text) => text.StartsWith(Scheme, StringComparison.OrdinalIgnoreCase);

    // System.Uri would take the 3 of cdda://3 for an IPv4 address.
    public static CddaUri Parse(string text)
    {
        string rest = HasScheme(text) ? text[Scheme.Length..] : throw Invalid(text, $"it does not begin with {Scheme}");
        int hash = rest.LastIndexOf('#');
        (string device, string track) = hash >= 0 ? (rest[..hash], rest[(hash + 1)..])
            : rest.All(char.IsAsciiDigit) ? ("", rest)
            : (rest, "");
        int? number = track.Length == 0 ? null
            : int.TryParse(track, NumberStyles.None, CultureInfo.InvariantCulture, out int parsed)
                && parsed <= TableOfContents.MaxTrackNumber ? parsed
            : throw Invalid(text, $"the track is not a number from 0 to {TableOfContents.MaxTrackNumber}");
        return new CddaUri(device.Length == 0 ? null : Uri.UnescapeDataString(device), number);
    }

    public override string ToString() => Device is null
        ? $"{Scheme}{Track}"
        : $"{Scheme}{Uri.EscapeDataString(Device).Replace("%2F", "/").Replace("%3A", ":")}#{Track}";

    private static CddaException Invalid(string text, string fault) =>
        new(ErrorCodes.Usage, $"'{text}' is not a CD URI: {fault}. Write cdda://3 or cdda:///dev/sr1#3.");
}
