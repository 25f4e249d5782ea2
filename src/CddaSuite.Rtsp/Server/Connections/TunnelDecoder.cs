using System.Buffers;
using System.Buffers.Text;

namespace CddaSuite.Rtsp;

/// <summary>Decodes the POST half of a tunnel. Each message is encoded alone, so padding turns up anywhere.</summary>
internal sealed class TunnelDecoder
{
    private readonly byte[] _group = new byte[4];
    private int _held;

    /// <exception cref="RtspException">The text is not base64.</exception>
    public Span<byte> Decode(ReadOnlySpan<byte> text)
    {
        byte[] decoded = new byte[text.Length + _group.Length];
        int length = 0;
        foreach (byte character in text)
        {
            if (character is (byte)'\r' or (byte)'\n' or (byte)' ' or (byte)'\t')
            {
                continue;
            }

            _group[_held] = character;
            _held = (_held + 1) % _group.Length;
            if (_held == 0)
            {
                length += Base64.DecodeFromUtf8(_group, decoded.AsSpan(length), out _, out int written) == OperationStatus.Done
                    ? written
                    : throw new RtspException(RtspStatus.BadRequest, "The tunnel's data is not base64.");
            }
        }

        return decoded.AsSpan(0, length);
    }
}
