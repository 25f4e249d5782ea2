using System.Globalization;
using CddaSuite.Disc;

namespace CddaSuite.Rtsp;

internal enum RangeUnit
{
    Npt,

    /// <summary>29.97 frames a second with drop-frame numbering, as is <see cref="Smpte30Drop"/>.</summary>
    Smpte,
    Smpte30Drop,
    Smpte25,
}

/// <summary>A Range header or <c>a=range</c> value (RFC 7826 section 4.4), in samples.</summary>
/// <param name="Start">Null for "now", or if left out.</param>
/// <param name="Stop">The sample after the last; null if open.</param>
/// <param name="Unit">How it is written.</param>
internal sealed record MediaRange(long? Start, long? Stop = null, RangeUnit Unit = RangeUnit.Npt)
{
    private const decimal MaxSeconds = 1_000_000_000_000;

    /// <summary>By <see cref="RangeUnit"/>.</summary>
    public static IReadOnlyList<string> UnitNames { get; } = ["npt", "smpte", "smpte-30-drop", "smpte-25"];

    /// <exception cref="RtspException">456 for another unit, 457 for a malformed range.</exception>
    public static MediaRange Parse(string text)
    {
        (string name, string? span) = WireText.Cut(WireText.Cut(text, ';').Name, '=');
        var unit = (RangeUnit)UnitNames.TakeWhile(known => !name.Is(known)).Count();
        if (!Enum.IsDefined(unit) && span is not null)
        {
            throw new RtspException(
                RtspStatus.HeaderNotValidForResource, $"Ranges in '{WireText.Excerpt(name)}' are not supported.")
            {
                Headers = { { HeaderNames.AcceptRanges, string.Join(", ", UnitNames) } },
            };
        }

        return WireText.Cut(span ?? "", '-') is (var start, { } stop) && start.Length + stop.Length > 0
            ? new MediaRange(unit == RangeUnit.Npt && start.Is("now") ? null : Point(start), Point(stop), unit)
            : throw Invalid();

        long? Point(string point) =>
            point.Length == 0
                ? null
                : (unit == RangeUnit.Npt ? ParseNpt(point) : SmpteTime.Parse(point, unit)) ?? throw Invalid();

        RtspException Invalid() => new(RtspStatus.InvalidRange, $"The range '{WireText.Excerpt(text)}' is malformed.");
    }

    /// <summary>The sample nearest to <c>12.5</c> or <c>0:00:12.5</c>; null if the text is neither.</summary>
    public static long? ParseNpt(string text)
    {
        string[] parts = text.Split(':');
        if (!decimal.TryParse(parts[^1], NumberStyles.AllowDecimalPoint, CultureInfo.InvariantCulture, out decimal seconds))
        {
            return null;
        }

        decimal? total = parts switch
        {
            [_] => seconds,
            [var hours, var minutes, _] when seconds < 60 && WireText.ToInt(minutes) < 60 =>
                (WireText.ToInt(hours) * 3600m) + (WireText.ToInt(minutes) * 60) + seconds,
            _ => null,
        };
        return total < MaxSeconds ? (long)Math.Round(total.Value * CdAudio.SampleRate, MidpointRounding.AwayFromZero) : null;
    }

    /// <summary>Seconds to the microsecond, which is enough to name one sample.</summary>
    public static string FormatNpt(long sample) =>
        ((decimal)sample / CdAudio.SampleRate).ToString("0.######", CultureInfo.InvariantCulture);

    public override string ToString() =>
        $"{UnitNames[(int)Unit]}={(Start is null && Stop is null ? "now" : Format(Start))}-{Format(Stop)}";

    private string Format(long? point) =>
        point is not { } sample ? "" : Unit == RangeUnit.Npt ? FormatNpt(sample) : SmpteTime.Format(sample, Unit);
}
