using CddaSuite.Pipeline;

namespace CddaSuite.Audio;

/// <summary>Feeds one stream to a <see cref="StagedAudioFile"/>, which its owner then commits or disposes of.</summary>
internal sealed class StagingSink(StagedAudioFile file) : Sink
{
    protected override ValueTask RenderAsync(AudioBuffer buffer, CancellationToken cancellationToken) =>
        file.WriteAsync(buffer.Data, cancellationToken);

    protected override ValueTask OnEventAsync(StreamEvent streamEvent, CancellationToken cancellationToken) =>
        streamEvent is EndOfStreamEvent ? file.FinishAsync(cancellationToken) : default;
}
