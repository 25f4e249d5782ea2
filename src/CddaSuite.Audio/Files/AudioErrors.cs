using CddaSuite.Disc;

namespace CddaSuite.Audio;

internal static class AudioErrors
{
    public static CddaException Damaged(string path, string cause, Exception? error = null) => new(
        ErrorCodes.InvalidData,
        PlainText.OneLine($"{path} is damaged: {cause.TrimEnd('.')}. Restore it from a copy, or rip the disc again."),
        error);

    public static CddaException NotCdAudio(string path, string found) => new(
        ErrorCodes.Unsupported,
        PlainText.OneLine(
            $"{path} is not lossless CD audio (44100 Hz, 2 channels, 16 bits): it is {found}. Use the original rip."));

    public static CddaException NotAsWritten(string path) => new(
        ErrorCodes.FileFailed,
        PlainText.OneLine(
            $"{path} did not decode to the audio that was written, so it was not kept. Check the disk and the memory."));

    /// <summary>What TagLibSharp throws at a malformed file is whatever its parsers happened to run into.</summary>
    public static bool IsParserFailure(Exception error) =>
        error is EndOfStreamException || error is not (CddaException or IOException or UnauthorizedAccessException);
}
