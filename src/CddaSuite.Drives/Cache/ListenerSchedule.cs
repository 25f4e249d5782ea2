using CddaSuite.Disc;

namespace CddaSuite.Drives;

/// <summary>A consumer's place on the disc, and when it will run out of the audio it has been given.</summary>
internal sealed class Listener
{
    /// <summary>The next sector that it will ask for; null until it has asked.</summary>
    public int? Position { get; set; }

    public TimeSpan DryAt { get; set; }

    /// <summary>Whether it has had audio since its last seek, so that a wait would be heard as a gap.</summary>
    public bool IsPlaying { get; set; }
}

/// <summary>
/// Shares one drive among listeners: earliest deadline first, but in visits long enough that the seeks between
/// them leave time to read.
/// </summary>
internal sealed class ListenerSchedule
{
    /// <summary>Below this much audio in hand, a listener draws the drive away from reading the rest of the disc.</summary>
    private const double HungrySeconds = 20;

    private const int HorizonSectors = 60 * CdAudio.SectorsPerSecond;

    // A visit must outlast a seek and a visit to everyone else. A 24x drive with 0.1 s seeks needs 0.17 s for each of ten.
    private const double LeastVisitSeconds = 2;
    private const double VisitSecondsPerListener = 0.45;
    private const double MostVisitSeconds = 8;

    private readonly HashSet<Listener> _listeners = [];

    public void Add(Listener listener) => _listeners.Add(listener);

    public void Remove(Listener listener) => _listeners.Remove(listener);

    /// <summary>Where to read next for a listener's sake, or null if none is in need.</summary>
    public int? Pick(SectorTable table, int head, TimeSpan now)
    {
        (int Lba, double Runway)? neediest = null;
        double? runwayAtHead = null;
        int hungry = 0;
        foreach (Listener listener in _listeners)
        {
            if (listener.Position is not { } position
                || table.Find(Need.First, new SectorRange(new(position), HorizonSectors)) is not { } lba)
            {
                continue;
            }

            double runway =
                Math.Max(0, (listener.DryAt - now).TotalSeconds) + ((double)(lba - position) / CdAudio.SectorsPerSecond);
            hungry += runway < HungrySeconds ? 1 : 0;
            neediest = neediest is null || runway < neediest.Value.Runway ? (lba, runway) : neediest;
            runwayAtHead = lba == head ? Math.Min(runway, runwayAtHead ?? runway) : runwayAtHead;
        }

        if (neediest is not { Runway: < HungrySeconds } next)
        {
            return runwayAtHead is null ? null : head;
        }

        double visit = Math.Clamp(hungry * VisitSecondsPerListener, LeastVisitSeconds, MostVisitSeconds);
        return runwayAtHead < next.Runway + visit ? head : next.Lba;
    }
}
