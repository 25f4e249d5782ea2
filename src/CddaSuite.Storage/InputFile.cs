using CddaSuite.Disc;

namespace CddaSuite.Storage;

/// <summary>Reads files within a limit, whatever a path leads to: a pipe could wait for ever, and a device never end.</summary>
internal static class InputFile
{
    /// <summary>A file's size, through any links. Pipes and devices have none.</summary>
    // The target of a relative link is found wrongly unless the link's own path is a full one.
    public static long LengthOf(string path) =>
        ((FileInfo?)File.ResolveLinkTarget(Path.GetFullPath(path), returnFinalTarget: true) ?? new FileInfo(path)).Length;

    /// <summary>A file that we came upon; null if it is too long. A pipe or device is not opened, and is empty.</summary>
    public static byte[]? ReadFound(string path, long maxBytes) => LengthOf(path) switch
    {
        0 => [],
        long length when length <= maxBytes => File.ReadAllBytes(path),
        _ => null,
    };

    /// <summary>A file that the user named, which may be a shell's pipe; null if it is too long.</summary>
    /// <exception cref="CddaException">It cannot be read.</exception>
    public static byte[]? ReadNamed(string path, int maxBytes)
    {
        try
        {
            return SpecialFile.Use(path, () =>
            {
                using FileStream file = File.OpenRead(
                    path.Length > 0 ? path : throw new CddaException(ErrorCodes.Usage, "A file name is empty."));
                long expected = file is { CanSeek: true, Length: > 0 } ? Math.Min(file.Length, maxBytes) : maxBytes;
                byte[] bytes = new byte[expected + 1];
                int length = file.ReadAtLeast(bytes, bytes.Length, throwOnEndOfStream: false);
                return length <= maxBytes ? bytes[..length] : null;
            });
        }
        catch (Exception error) when (FileErrors.IsFileError(error))
        {
            throw FileErrors.Reading(path, error);
        }
    }
}
