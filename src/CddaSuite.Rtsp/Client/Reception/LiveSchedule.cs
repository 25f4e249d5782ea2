using CddaSuite.Disc;

namespace CddaSuite.Rtsp;

/// <summary>Says when each sample of a live stream left the server. It reads no clock and is not thread-safe.</summary>
internal sealed class LiveSchedule
{
    /// <summary>The earliest arrival is taken from the last one or two spans of this length, so that it follows drift.</summary>
    private static readonly TimeSpan Span = TimeSpan.FromSeconds(10);

    private Sighting? _earliest;
    private Sighting? _earliestOfSpan;
    private TimeSpan _spanEnd;

    /// <summary>The last sender report.</summary>
    public SenderReport? Report { get; set; }

    /// <summary>By the server's clock: the same for every listener. Null until a report has come.</summary>
    public TimeSpan? ByReport(uint rtpTime) =>
        Report is { } report ? new Sighting(report.RtpTime, report.Time).TimeOf(rtpTime) : null;

    /// <summary>By the local clock, judged from the packets that were delayed least. Null until one has come.</summary>
    public TimeSpan? ByArrival(uint rtpTime) => _earliest?.TimeOf(rtpTime);

    public void NoteArrival(uint rtpTime, TimeSpan arrival)
    {
        if (arrival >= _spanEnd)
        {
            (_earliest, _earliestOfSpan, _spanEnd) = (_earliestOfSpan, null, arrival + Span);
        }

        _earliest = _earliest?.TimeOf(rtpTime) <= arrival ? _earliest : new Sighting(rtpTime, arrival);
        _earliestOfSpan = _earliestOfSpan?.TimeOf(rtpTime) <= arrival ? _earliestOfSpan : new Sighting(rtpTime, arrival);
    }

    private readonly record struct Sighting(uint RtpTime, TimeSpan Time)
    {
        // The signed difference is right across the timestamp's wrap, every 27 hours.
        public TimeSpan TimeOf(uint rtpTime) => Time + CdAudio.ToTime((int)(rtpTime - RtpTime));
    }
}
