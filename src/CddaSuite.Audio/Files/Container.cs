using CddaSuite.Disc;
using CddaSuite.Storage;

namespace CddaSuite.Audio;

/// <summary>The outer structure of an audio file, which decides how it is read and tagged.</summary>
internal enum Container
{
    Flac,
    Wav,
    Aiff,
    Mpeg,
    Ogg,
    Mp4,
    WavPack,
    MonkeysAudio,
    TrueAudio,
}

internal static class Containers
{
    private const int Id3HeaderBytes = 10, Id3FooterFlag = 0x10;

    /// <summary>Opens a file that has content. Pipes and devices have none, and opening one could wait for ever.</summary>
    public static FileStream OpenFile(string path, FileAccess access, int bufferSize = 0) =>
        File.Exists(path) && InputFile.LengthOf(path) == 0
            ? throw Unknown(path)
            : new FileStream(path, FileMode.Open, access, FileShare.Read | FileShare.Delete, bufferSize);

    /// <summary>
    /// Tells a file's kind by its content, and where that starts: some taggers put an ID3v2 tag before anything.
    /// </summary>
    public static (Container Kind, long Start) Identify(FileStream file, string path)
    {
        Span<byte> head = stackalloc byte[12];
        head = head[..(file.CanSeek ? RandomAccess.Read(file.SafeFileHandle, head, 0) : 0)];
        long start = 0;
        if (head.Length >= Id3HeaderBytes && head.StartsWith("ID3"u8))
        {
            // ID3v2.4, section 3.1: seven bits a byte.
            start = (head[6] << 21) + (head[7] << 14) + (head[8] << 7) + head[9]
                + ((head[5] & Id3FooterFlag) == 0 ? Id3HeaderBytes : 2 * Id3HeaderBytes);
            head = head[..RandomAccess.Read(file.SafeFileHandle, head, start)];
        }

        Container? kind = head.Length < 12 ? null
            : head.StartsWith(FlacMetadata.Signature) ? Container.Flac
            : head.EndsWith("WAVE"u8) ? Container.Wav
            : head.EndsWith("AIFF"u8) || head.EndsWith("AIFC"u8) ? Container.Aiff
            : head.StartsWith("OggS"u8) ? Container.Ogg
            : head[4..].StartsWith("ftyp"u8) ? Container.Mp4
            : head.StartsWith("wvpk"u8) ? Container.WavPack
            : head.StartsWith("MAC "u8) ? Container.MonkeysAudio
            : head.StartsWith("TTA1"u8) ? Container.TrueAudio
            : start > 0 || head is [0xFF, >= 0xE0, ..] ? Container.Mpeg
            : null;
        return (kind ?? throw Unknown(path), start);
    }

    private static CddaException Unknown(string path) => new(
        ErrorCodes.InvalidData,
        PlainText.OneLine($"{path} is not an audio file of a known kind. Check that it is whole, or convert it to FLAC or WAV."));
}
