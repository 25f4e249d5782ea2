namespace CddaSuite.TestSupport;

/// <summary>Real time in which short waits, such as a service's rate limit, end at once. Time-outs run as usual.</summary>
public sealed class NoPauses : TimeProvider
{
    public override ITimer CreateTimer(TimerCallback callback, object? state, TimeSpan dueTime, TimeSpan period) =>
        base.CreateTimer(callback, state, dueTime > TimeSpan.Zero && dueTime.TotalSeconds < 2 ? TimeSpan.Zero : dueTime, period);
}
