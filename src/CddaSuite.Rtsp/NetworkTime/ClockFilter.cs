namespace CddaSuite.Rtsp;

/// <summary>Follows a remote clock from round trips to it. It does no I/O, reads no clock and is not thread-safe.</summary>
internal sealed class ClockFilter
{
    /// <summary>Long enough to find lucky packets, short enough that a crystal warming up still draws a straight line.</summary>
    private const double WindowSeconds = 120;

    private const double RefitSeconds = 0.5;
    private const double SlewSeconds = 1;
    private const double MaxSlew = 2000e-6;

    /// <summary>An error past this is stepped over, since slewing it away would take too long.</summary>
    private const double StepSeconds = 0.02;

    /// <summary>A corridor this narrow bounds the error well enough, however few the trips.</summary>
    private const double TightSeconds = 0.0005;

    private const double MaxSettlingSeconds = 3;
    private const int TripsToSettle = 400;
    private const int FewTrips = 5;

    private readonly List<OffsetBounds> _trips = [];
    private OffsetCorridor _corridor;
    private double _lag;
    private int _contradictions;

    /// <summary>Whether enough round trips have been seen to play by. It stays true while the remote clock is silent.</summary>
    public bool IsSynchronized { get; private set; }

    /// <summary>How much faster the remote clock runs than the local one, as a fraction.</summary>
    public double Drift => _corridor.Drift;

    /// <summary>
    /// When to ask again: a burst at first, since the error falls with the number of trips, and then a trickle.
    /// </summary>
    public TimeSpan PollInterval =>
        TimeSpan.FromMilliseconds(
            !IsSynchronized ? 2 : _trips.Count < 2 * TripsToSettle && _corridor.Width > TightSeconds ? 20 : 100);

    /// <summary>The remote clock's reading at a local time. With no new trips it runs on at the last known rate.</summary>
    public TimeSpan ToRemote(TimeSpan local) => local + TimeSpan.FromSeconds(ShownOffset(local.TotalSeconds));

    /// <summary>Takes a round trip. They come in the order in which they were received.</summary>
    public void Add(TimeSpan sent, TimeSpan remote, TimeSpan received)
    {
        var trip = new OffsetBounds(received.TotalSeconds, (remote - received).TotalSeconds, (remote - sent).TotalSeconds);
        double expected = _corridor.OffsetAt(trip.Time);
        if (_trips.Count > 0 && Math.Max(expected - trip.Upper, trip.Lower - expected) > Tolerance)
        {
            // No delay can explain this: it is a stray datagram or, if more follow, a clock that has jumped.
            if (++_contradictions < FewTrips)
            {
                return;
            }

            _trips.Clear();
            IsSynchronized = false;
        }

        _contradictions = 0;
        _trips.Add(trip);
        if (!IsSynchronized || trip.Time - _corridor.Time >= RefitSeconds)
        {
            Refit(trip.Time);
        }
    }

    private double Tolerance => StepSeconds + (IsSynchronized ? 0 : Math.Abs(_corridor.Width));

    private void Refit(double now)
    {
        // After a silence the old trips stay until enough new ones have come.
        int stale = _trips.FindIndex(trip => trip.Time >= now - WindowSeconds);
        _trips.RemoveRange(0, Math.Clamp(_trips.Count - (2 * TripsToSettle), 0, stale));
        double shown = ShownOffset(now);
        _corridor = OffsetCorridor.Fit(_trips);
        _lag = IsSynchronized && Math.Abs(_corridor.Offset - shown) < StepSeconds ? _corridor.Offset - shown : 0;
        IsSynchronized |= _trips.Count >= TripsToSettle
            || (_trips.Count >= FewTrips && (_corridor.Width < TightSeconds || now - _trips[0].Time >= MaxSettlingSeconds));
    }

    private double ShownOffset(double time)
    {
        double madeUp = Math.Min(MaxSlew, Math.Abs(_lag) / SlewSeconds) * Math.Max(time - _corridor.Time, 0);
        return _corridor.OffsetAt(time) - (Math.Sign(_lag) * Math.Max(Math.Abs(_lag) - madeUp, 0));
    }
}
