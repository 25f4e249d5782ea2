using System.Text;

namespace CddaSuite.Fuzz;

/// <summary>A sheet's files exist only as lengths: <c>705600.wav</c> has that many bytes; other names are missing.</summary>
internal static class SheetTargets
{
    /// <summary>What follows a form feed is the log beside the sheet.</summary>
    public static bool Cue(byte[] input)
    {
        string[] texts = SheetText.Decode(input, Encoding.Latin1).Text.Split('\f', 2);
        var diagnostics = new SheetDiagnostics("a.cue");
        CueSheet sheet = CueSheetParser.Parse(texts[0], diagnostics);
        return Use(CueImage.Build(sheet, Find, diagnostics, () => texts.ElementAtOrDefault(1)));
    }

    public static bool Toc(byte[] input) =>
        Use(TocImage.Parse(SheetText.Decode(input, Encoding.Latin1).Text, Find, new SheetDiagnostics("a.toc")));

    /// <summary>Guessing a code page is slow, so the other targets leave it to this one.</summary>
    public static bool Decode(byte[] input)
    {
        Assert.DoesNotContain('\r', SheetText.Decode(input).Text);
        return true;
    }

    /// <summary>No sample may have two places, or one before the start of a file.</summary>
    public static bool Use(DiscImage image)
    {
        long end = 0;
        foreach (ImageExtent extent in image.Extents)
        {
            Assert.True(extent.Start >= end && extent.Count >= 0 && extent.Offset >= 0, $"{extent} follows sample {end}.");
            end = extent.End;
        }

        return Discs.Use(image.Toc);
    }

    private static StoredFile? Find(SheetFile file) => long.TryParse(file.Name.Split('.')[0], out long length) && length >= 0
        ? new StoredFile(file.Name, file.Kind, length)
        : null;
}
