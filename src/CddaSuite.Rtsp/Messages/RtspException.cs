using CddaSuite.Disc;

namespace CddaSuite.Rtsp;

/// <summary>A message that cannot be accepted, with the status that a server refuses it with.</summary>
internal sealed class RtspException(RtspStatus status, string message) : CddaException(ErrorCodes.InvalidData, message)
{
    public RtspStatus Status { get; } = status;

    /// <summary>Headers that the refusal must carry.</summary>
    public HeaderList Headers { get; } = [];

    public static RtspException Malformed(string what, string text) =>
        new(RtspStatus.BadRequest, $"The {what} '{WireText.Excerpt(text)}' is malformed.");
}
