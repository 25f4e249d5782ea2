namespace CddaSuite.Disc.Tests;

/// <summary>Reads sheets against files that exist only as lengths.</summary>
internal static class Sheet
{
    /// <summary>A cue sheet whose files, in order, have these lengths in sectors; null is a missing file.</summary>
    public static (DiscImage Image, string Warnings) Cue(string text, params int?[] sectors) => Cue(text, null, sectors);

    public static (DiscImage Image, string Warnings) Cue(string text, string? log, int?[] sectors)
    {
        var diagnostics = new SheetDiagnostics("a.cue");
        CueSheet sheet = CueSheetParser.Parse(text.Replace(" / ", "\n"), diagnostics);
        DiscImage image = CueImage.Build(
            sheet,
            file => sectors.ElementAtOrDefault(sheet.Files.IndexOf(file)) is { } length
                ? new StoredFile(file.Name, file.Kind, length * 2352L)
                : null,
            diagnostics,
            () => log);
        return (image, string.Join('\n', diagnostics.Warnings));
    }

    public static DiscImage Toc(string text, long? fileBytes = null) => TocImage.Parse(
        text,
        file => fileBytes is { } length ? new StoredFile(file.Name, file.Kind, length) : null,
        new SheetDiagnostics("a.toc"));

    public static string Shared(string path) => SheetText.Decode(File.ReadAllBytes(OutsideData.Find(path))).Text;

    /// <summary>Each track as number:start+length, then its pregap after a minus and its indexes after at signs.</summary>
    public static string Layout(TableOfContents toc) => string.Join(' ', toc.Tracks.Select(track =>
        $"{(track.IsAudio ? "" : "d")}{track.Number}:{track.Start}+{track.SectorCount}"
        + (track is { IsAudio: true, Pregap: > 0 } ? $"-{track.Pregap}" : "")
        + string.Concat(track.Indexes.Select(index => $"@{index}"))));

    public static string Codes(TableOfContents toc) =>
        $"{toc.Mcn} {string.Join(' ', toc.Tracks.Select(track => $"{track.Isrc}/{track.Control}"))}";
}
