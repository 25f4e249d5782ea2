using System.Text;
using System.Text.RegularExpressions;
using System.Text.Unicode;
using CddaSuite.Disc;

namespace CddaSuite.Ripping;

/// <summary>Puts new file names into a cdrdao .toc file. Every other byte stays, as its CD-Text is burnt as it stands.</summary>
internal static partial class TocFileEditor
{
    /// <summary>Null for a file in some code page, which may have no spelling for the names. cdrdao writes ASCII.</summary>
    public static string? Edit(byte[] toc, SheetFiles files) => !Utf8.IsValid(toc) ? null
        : FileName().Replace(Encoding.UTF8.GetString(toc), statement =>
            files.NewName(new(statement.Groups[2].Value, SheetFileKind.Audio, 0), isOnlyFile: false) is { } name
                ? $"{statement.Groups[1].Value}\"{name}\""
                : statement.Value);

    [GeneratedRegex(@"(\b(?:AUDIO|DATA)?FILE\s*)""([^""\n]*)""", RegexOptions.IgnoreCase | RegexOptions.NonBacktracking)]
    private static partial Regex FileName();
}
