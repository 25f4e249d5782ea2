using System.Text;
using CddaSuite.Disc;

namespace CddaSuite.Drives;

/// <summary>A drive's names from INQUIRY, trimmed and safe to show.</summary>
internal sealed record DriveIdentity(string Vendor, string Model, string Firmware)
{
    public const byte CdDeviceType = 5;

    /// <summary>The standard part of the reply. Some USB bridges hang if asked for any other length.</summary>
    public const int InquiryLength = 36;

    public string Name => $"{Vendor} {Model}".Trim();

    /// <summary>Null if the device is of another kind.</summary>
    public static DriveIdentity? Parse(ReadOnlySpan<byte> reply) =>
        reply.Length >= InquiryLength && (reply[0] & 0x1F) == CdDeviceType
        ? new DriveIdentity(Text(reply[8..16]), Text(reply[16..32]), Text(reply[32..36]))
        : null;

    private static string Text(ReadOnlySpan<byte> field) =>
        string.Join(' ', PlainText.OneLine(Encoding.ASCII.GetString(field)).Split(' ', StringSplitOptions.RemoveEmptyEntries));
}
