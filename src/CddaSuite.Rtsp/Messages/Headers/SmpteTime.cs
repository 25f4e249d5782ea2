using CddaSuite.Disc;

namespace CddaSuite.Rtsp;

/// <summary>
/// <c>hours:minutes:seconds:frames.hundredths</c> (RFC 7826 section 4.4.1). Drop-frame numbering skips frames 0 and 1
/// of every minute but each tenth.
/// </summary>
internal static class SmpteTime
{
    private const int DropFramesPerMinute = (60 * 30) - 2;
    private const int DropFramesPerTenMinutes = (10 * DropFramesPerMinute) + 2;

    /// <summary>The nearest sample, or null if the text is no time code.</summary>
    public static long? Parse(string text, RangeUnit unit)
    {
        (string whole, string? fraction) = WireText.Cut(text, '.');
        int?[] fields = [.. whole.Split(':').Select(WireText.ToInt)];
        int?[] all = fields.Length == 3 && fraction is null ? [.. fields, 0, 0] : [.. fields, WireText.ToInt(fraction ?? "0")];
        if (all is not [< 100 and int hours, < 60 and int minutes, < 60 and int seconds, int frames, < 100 and int hundredths]
            || frames >= NominalRate(unit))
        {
            return null;
        }

        minutes += hours * 60;
        long frame = (((minutes * 60L) + seconds) * NominalRate(unit)) + frames;
        if (unit != RangeUnit.Smpte25)
        {
            // A skipped number, as in a plain 0:01:00, stands for the minute's first frame.
            frame += seconds == 0 && minutes % 10 != 0 ? Math.Max(0, 2 - frames) : 0;
            frame -= 2 * (minutes - (minutes / 10));
        }

        return (long)Math.Round((frame + (hundredths / 100m)) * SamplesPerFrame(unit), MidpointRounding.AwayFromZero);
    }

    public static string Format(long sample, RangeUnit unit)
    {
        (long frame, long hundredths) = Math.DivRem((long)Math.Round(sample * 100m / SamplesPerFrame(unit)), 100);
        if (unit != RangeUnit.Smpte25)
        {
            (long tens, long rest) = Math.DivRem(frame, DropFramesPerTenMinutes);
            frame += 2 * ((9 * tens) + (Math.Max(0, rest - 2) / DropFramesPerMinute));
        }

        (long seconds, long frames) = Math.DivRem(frame, NominalRate(unit));
        return $"{seconds / 3600}:{seconds / 60 % 60:D2}:{seconds % 60:D2}:{frames:D2}"
            + (hundredths > 0 ? $".{hundredths:D2}" : "");
    }

    private static int NominalRate(RangeUnit unit) => unit == RangeUnit.Smpte25 ? 25 : 30;

    private static decimal SamplesPerFrame(RangeUnit unit) =>
        unit == RangeUnit.Smpte25 ? CdAudio.SampleRate / 25m : CdAudio.SampleRate * 1001m / 30_000;
}
