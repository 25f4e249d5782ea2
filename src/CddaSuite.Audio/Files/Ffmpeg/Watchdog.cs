namespace CddaSuite.Audio;

/// <summary>
/// Acts when a wait has lasted too long. It counts ticks instead of reading a clock, so that time spent suspended, as after
/// Ctrl-Z, does not count.
/// </summary>
internal sealed class Watchdog : IDisposable
{
    private const int Ticks = 8;

    private readonly Timer _timer;
    private int _ticksLeft;
    private volatile bool _hasFired;

    public Watchdog(TimeSpan patience, Action fire) =>
        _timer = new Timer(_ => Tick(fire), null, patience / Ticks, patience / Ticks);

    public bool HasFired => _hasFired;

    /// <summary>Begins a wait, or begins it again.</summary>
    public void Start() => Volatile.Write(ref _ticksLeft, Ticks);

    public void Stop() => Volatile.Write(ref _ticksLeft, 0);

    public void Dispose() => _timer.Dispose();

    private void Tick(Action fire)
    {
        if (Interlocked.Decrement(ref _ticksLeft) == 0)
        {
            _hasFired = true;
            fire();
        }
    }
}
