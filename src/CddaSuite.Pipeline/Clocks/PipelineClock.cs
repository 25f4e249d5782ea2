namespace CddaSuite.Pipeline;

/// <summary>The time that sinks play by. It never runs backwards; its zero is arbitrary.</summary>
public abstract class PipelineClock
{
    /// <summary>The clock's reading.</summary>
    public abstract TimeSpan Now { get; }
}
