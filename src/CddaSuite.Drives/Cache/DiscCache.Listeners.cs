using CddaSuite.Disc;

namespace CddaSuite.Drives;

// The listeners' side: where each is, what it can have now, and whether it should go on without it.
internal sealed partial class DiscCache
{
    /// <summary>A read that has taken this long is not seeking but retrying.</summary>
    private static readonly TimeSpan StuckAfter = TimeSpan.FromMilliseconds(300);

    /// <summary>How long after a failed read the drive still counts as struggling.</summary>
    private static readonly TimeSpan StrugglesFor = TimeSpan.FromSeconds(1);

    /// <summary>How much audio a listener must still hold when concealment sets in.</summary>
    private static readonly TimeSpan LastMoment = TimeSpan.FromMilliseconds(150);

    /// <summary>
    /// Notes where a listener is, and returns the first sector of <paramref name="range"/> that is yet to be tried.
    /// </summary>
    public int? Ask(Listener listener, SectorRange range, bool afterSeek)
    {
        lock (_gate)
        {
            if (afterSeek)
            {
                (listener.DryAt, listener.IsPlaying) = (_clock.Elapsed, false);
                _listeners.Add(listener);
            }

            listener.Position = range.Start.Lba;
            return _table.Find(Need.First, range);
        }
    }

    public void Deliver(Listener listener, TimeSpan audio)
    {
        lock (_gate)
        {
            TimeSpan now = _clock.Elapsed;
            (listener.DryAt, listener.IsPlaying) = ((listener.DryAt > now ? listener.DryAt : now) + audio, true);
        }
    }

    /// <summary>
    /// Whether a listener is about to run dry because of damage. A drive that is only slow or busy is waited for: its
    /// audio will come, and come right.
    /// </summary>
    public bool IsHeldUpByDamage(Listener listener)
    {
        lock (_gate)
        {
            TimeSpan now = _clock.Elapsed;
            bool struggles = now - _lastFailureAt < StrugglesFor;
            return listener.IsPlaying
                ? now > listener.DryAt - LastMoment && (struggles || now - _readingSince > StuckAfter)
                : now > listener.DryAt + StuckAfter && struggles;
        }
    }

    public void Leave(Listener listener)
    {
        lock (_gate)
        {
            _listeners.Remove(listener);
        }
    }
}
