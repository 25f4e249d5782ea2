using System.Buffers.Binary;

namespace CddaSuite.Audio;

/// <summary>A picture whose kind is known from its content. Width, height and depth are zero where they are not.</summary>
internal sealed record CoverImage(ReadOnlyMemory<byte> Data, string MimeType, int Width = 0, int Height = 0, int BitsPerPixel = 0)
{
    /// <summary>What fits in a FLAC metadata block, with room for its description.</summary>
    public const int MaxBytes = 16_000_000;

    public string Extension => MimeType == "image/jpeg" ? ".jpg" : "." + MimeType["image/".Length..];

    /// <summary>Null unless the data is a JPEG, PNG, GIF or WebP image of at most <see cref="MaxBytes"/>.</summary>
    public static CoverImage? TryCreate(ReadOnlyMemory<byte> data)
    {
        ReadOnlySpan<byte> bytes = data.Span;
        return bytes switch
        {
            { Length: < 26 or > MaxBytes } => null,
            [0xFF, 0xD8, 0xFF, ..] => ReadJpeg(data),
            [0x89, ..] when bytes[1..].StartsWith("PNG\r\n"u8) => new CoverImage(
                data, "image/png", BinaryPrimitives.ReadInt32BigEndian(bytes[16..]),
                BinaryPrimitives.ReadInt32BigEndian(bytes[20..]),
                bytes[25] switch { 2 => 3 * bytes[24], 3 => 24, 4 => 2 * bytes[24], 6 => 4 * bytes[24], _ => bytes[24] }),
            _ when bytes.StartsWith("GIF8"u8) => new CoverImage(
                data, "image/gif", BinaryPrimitives.ReadUInt16LittleEndian(bytes[6..]),
                BinaryPrimitives.ReadUInt16LittleEndian(bytes[8..]), 24),
            _ when bytes.StartsWith("RIFF"u8) && bytes[8..].StartsWith("WEBP"u8) => new CoverImage(data, "image/webp"),
            _ => null,
        };
    }

    // ITU-T T.81, annex B: segments with a length each, up to a start of frame.
    private static CoverImage ReadJpeg(ReadOnlyMemory<byte> data)
    {
        for (ReadOnlySpan<byte> rest = data.Span[2..]; rest is [0xFF, byte marker, ..] and { Length: >= 10 };)
        {
            if (marker is >= 0xC0 and <= 0xCF and not (0xC4 or 0xC8 or 0xCC))
            {
                int height = BinaryPrimitives.ReadUInt16BigEndian(rest[5..]);
                int width = BinaryPrimitives.ReadUInt16BigEndian(rest[7..]);
                return new CoverImage(data, "image/jpeg", width, height, rest[4] * rest[9]);
            }

            rest = rest[Math.Min(rest.Length, marker == 0xFF ? 1 : 2 + BinaryPrimitives.ReadUInt16BigEndian(rest[2..]))..];
        }

        return new CoverImage(data, "image/jpeg");
    }
}
