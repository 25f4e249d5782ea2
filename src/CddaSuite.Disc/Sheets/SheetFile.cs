namespace CddaSuite.Disc;

/// <summary>How a file holds its sectors.</summary>
internal enum SheetFileKind
{
    /// <summary>WAV, FLAC and the like: offsets count bytes of decoded audio.</summary>
    Audio,
    LittleEndian,
    BigEndian,
}

/// <summary>A file as a sheet names it.</summary>
internal sealed record SheetFile(string Name, SheetFileKind Kind, int Line);

/// <summary>The file that a name turned out to mean.</summary>
/// <param name="Path">Where it is.</param>
/// <param name="Kind">What it really is, whatever the sheet said.</param>
/// <param name="Length">Its bytes; for <see cref="SheetFileKind.Audio"/>, once decoded.</param>
internal sealed record StoredFile(string Path, SheetFileKind Kind, long Length);

/// <summary>Finds the file for a name, or gives null.</summary>
internal delegate StoredFile? FileFinder(SheetFile file);
