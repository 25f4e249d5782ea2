using System.Text;
using CddaSuite.Disc;
using CddaSuite.Storage;

namespace CddaSuite.Audio;

/// <summary>Reads a sheet from disk and measures its files.</summary>
internal static class ImageLoader
{
    public static bool IsSheet(string path) => Path.GetExtension(path).ToUpperInvariant() is ".CUE" or ".TOC";

    public static DiscImage Load(string path, Encoding? legacy, SheetDiagnostics diagnostics)
    {
        try
        {
            var folder = new ImageFolder(path, diagnostics);
            if (Directory.Exists(path) || InputFile.LengthOf(path) == 0)
            {
                throw diagnostics.Error(0, "it is empty or is not an ordinary file. Name a .cue or .toc file.");
            }

            if (ImageFolder.IsAudioFile(path) && EmbeddedSheet.Load(path, diagnostics) is { } embedded)
            {
                return embedded;
            }

            if (!ImageFolder.IsAudioFile(path) && !ImageFolder.IsRawFile(path))
            {
                return LoadSheet(path, folder, legacy, diagnostics);
            }

            throw diagnostics.Error(0, (folder.Beside(".cue") ?? folder.Beside(".toc")) is { } sheet
                ? $"it holds no cue sheet. Name {SheetDiagnostics.Quote(Path.GetFileName(sheet))} instead."
                : "it holds no cue sheet, so its tracks are unknown. Name a .cue or .toc file.");
        }
        catch (Exception error) when (FileErrors.IsFileError(error))
        {
            throw FileErrors.Reading(path, error);
        }
    }

    private static DiscImage LoadSheet(string path, ImageFolder folder, Encoding? legacy, SheetDiagnostics diagnostics)
    {
        byte[] bytes = ReadSmall(path, SheetText.MaxBytes)
            ?? throw diagnostics.Error(
                0, $"it is over {SheetText.MaxBytes >> 20} MiB, too large for a sheet. Name a .cue or .toc file.");
        (string text, Encoding? guess) = SheetText.Decode(bytes, legacy, reading => CueLine.Split(reading)
            .Where(line => line.Keyword == "FILE" && !Ascii.IsValid(line.Rest))
            .Take(1)
            .Any(line => folder.Locate(line.ToFile()) is not null));
        if (guess is not null)
        {
            diagnostics.Warn(
                "encoding",
                1 + text.TakeWhile(char.IsAscii).Count(character => character == '\n'),
                $"the text is not valid Unicode and was read as {guess.WebName}. "
                + "If titles look wrong, name the sheet's encoding or save it as UTF-8.");
        }

        if (Path.GetExtension(path).Equals(".toc", StringComparison.OrdinalIgnoreCase))
        {
            return TocImage.Parse(text, file => folder.Find(file, isOnlyFile: false), diagnostics);
        }

        CueSheet sheet = CueSheetParser.Parse(text, diagnostics);
        DiscImage image = CueImage.Build(
            sheet,
            file => folder.Find(file, isOnlyFile: sheet.Files.Count == 1),
            diagnostics,
            () => ReadSmall(folder.Beside(".log"), SheetText.MaxBytes) is { } log
                ? SheetText.Decode(log, Encoding.Latin1).Text
                : null);
        if (sheet.CdTextFile is not { } textFile)
        {
            return image;
        }

        CdText cdText = CdText.Parse(ReadSmall(folder.Locate(textFile), CdTextPack.MaxBytes));
        if (cdText.Blocks.Count == 0)
        {
            diagnostics.Warn(
                "cd-text", textFile.Line, $"{SheetDiagnostics.Quote(textFile.Name)} is missing or holds no CD-Text.");
        }

        return image with { Toc = cdText.ApplyTo(image.Toc) };
    }

    private static byte[]? ReadSmall(string? path, int maxBytes) =>
        File.Exists(path) ? InputFile.ReadFound(path, maxBytes) : null;
}
