namespace CddaSuite.Pipeline;

/// <summary>Changes the audio for every sink in its bin. Filters run in the order in which they were added.</summary>
public abstract class Filter : Element
{
    /// <summary>Changes samples in place.</summary>
    /// <param name="samples">The bin's own copy of the audio.</param>
    /// <param name="buffer">Where the audio is in the stream.</param>
    protected internal abstract void Process(Span<byte> samples, AudioBuffer buffer);

    /// <summary>Sees each event, in order with the audio.</summary>
    protected internal virtual void OnEvent(StreamEvent streamEvent)
    {
    }
}
