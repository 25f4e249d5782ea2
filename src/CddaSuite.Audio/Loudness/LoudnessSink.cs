using CddaSuite.Pipeline;

namespace CddaSuite.Audio;

internal sealed class LoudnessSink : Sink
{
    public LoudnessMeter Meter { get; } = new();

    protected override ValueTask RenderAsync(AudioBuffer buffer, CancellationToken cancellationToken)
    {
        Meter.Add(buffer.Data.Span);
        return default;
    }
}
