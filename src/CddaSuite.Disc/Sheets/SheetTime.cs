using System.Globalization;

namespace CddaSuite.Disc;

/// <summary>A count of sectors as minutes, seconds and frames, with no 150 added.</summary>
internal static class SheetTime
{
    public static string Format(int sectors)
    {
        (int seconds, int frames) = Math.DivRem(sectors, CdAudio.SectorsPerSecond);
        return string.Create(CultureInfo.InvariantCulture, $"{seconds / 60:D2}:{seconds % 60:D2}:{frames:D2}");
    }

    public static int? TryParse(string text) =>
        text.Split(':', 4, StringSplitOptions.TrimEntries).Select(Number).ToArray()
            is [<= 120 and int minute, < 60 and int second, < CdAudio.SectorsPerSecond and int frame]
            ? SectorAddress.FromMsf(minute, second, frame).Frames
            : null;

    public static int Parse(string text, int line, SheetDiagnostics diagnostics) => TryParse(text) ?? throw diagnostics.Error(
        line, $"{SheetDiagnostics.Quote(text)} is not a time on a CD. Write minutes:seconds:frames, at most 120:59:74.");

    /// <summary>A number with no sign, or null.</summary>
    public static int? Number(string text) =>
        int.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out int number) ? number : null;
}
