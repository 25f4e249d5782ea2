namespace CddaSuite.Pipeline;

/// <summary>This machine's monotonic clock.</summary>
/// <param name="time">The source of timestamps.</param>
public sealed class SystemClock(TimeProvider time) : PipelineClock
{
    /// <summary>The clock that a pipeline uses when no element offers one.</summary>
    public static SystemClock Default { get; } = new(TimeProvider.System);

    /// <inheritdoc/>
    public override TimeSpan Now => time.GetElapsedTime(0);
}
