namespace CddaSuite.Rtsp;

/// <summary>What one round trip proves, in seconds: at a local time, the remote clock led by between two amounts.</summary>
internal readonly record struct OffsetBounds(double Time, double Lower, double Upper);

/// <summary>The widest straight corridor between the lower and upper bounds of many round trips.</summary>
/// <remarks>
/// Queueing only ever loosens a bound, so the corridor rests on the luckiest packets in each direction, which need not belong
/// to one trip. Its error falls with the number of trips, where an average's falls with the square root.
/// </remarks>
/// <param name="Time">The local time of the last trip.</param>
/// <param name="Offset">The corridor's middle at that time.</param>
/// <param name="Drift">Its slope.</param>
/// <param name="Width">Its width: the delay of a round trip that never queues.</param>
internal readonly record struct OffsetCorridor(double Time, double Offset, double Drift, double Width)
{
    private const double UsualDrift = 100e-6;
    private const double MaxDrift = 1000e-6;

    public double OffsetAt(double time) => Offset + (Drift * (time - Time));

    /// <summary>Fits bounds that are in order of time.</summary>
    public static OffsetCorridor Fit(List<OffsetBounds> trips)
    {
        List<Point> ceiling = [], floor = [];
        double now = trips[^1].Time, total = 0, quickest = double.MaxValue;
        foreach ((double time, double lower, double upper) in trips)
        {
            // Negated, the floor is a ceiling too.
            AddToHull(ceiling, new(time - now, upper));
            AddToHull(floor, new(time - now, -lower));
            (total, quickest) = (total + upper - lower, Math.Min(quickest, upper - lower));
        }

        // Over a short span any slope fits the noise, so a usual drift must widen the corridor by more than its walls' scatter.
        double scatter = 4 * ((total / trips.Count) - (quickest / 2)) / trips.Count;
        double low = -MaxDrift, high = MaxDrift;
        while (high - low > 1e-8)
        {
            // The worth is concave in the slope, so a ternary search finds its top.
            double left = low + ((high - low) / 3), right = high - ((high - low) / 3);
            (low, high) = Worth(left) < Worth(right) ? (left, high) : (low, right);
        }

        return new(now, (Lowest(ceiling, low) - Lowest(floor, -low)) / 2, low, WidthAt(low));

        double WidthAt(double slope) => Lowest(ceiling, slope) + Lowest(floor, -slope);

        double Worth(double slope) => WidthAt(slope) - (scatter * Math.Pow(slope / UsualDrift, 2));
    }

    private static double Lowest(List<Point> hull, double slope) => hull.Min(point => point.Y - (slope * point.X));

    // Andrew's monotone chain: keeps the only points that a line from below can touch.
    private static void AddToHull(List<Point> hull, Point next)
    {
        while (hull is [.., var first, var second]
            && (second.X - first.X) * (next.Y - first.Y) < (second.Y - first.Y) * (next.X - first.X))
        {
            hull.RemoveAt(hull.Count - 1);
        }

        hull.Add(next);
    }

    private readonly record struct Point(double X, double Y);
}
