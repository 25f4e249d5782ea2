namespace CddaSuite.Pipeline;

/// <summary>What a stream flows into: a sink, or a bin that passes it on.</summary>
internal interface IDownstream
{
    /// <summary>Whether there is a sink here; a bin may be empty.</summary>
    bool HasSink { get; }

    /// <summary>The end-of-stream or segment-done that every sink here has finished, while no seek has followed it.</summary>
    StreamEvent? Ending { get; }

    /// <summary>Queues an event. It never waits, so a seek cannot make a sink miss one.</summary>
    void Send(StreamEvent streamEvent, CancellationToken flushed);

    /// <summary>Queues audio, waiting for room. The caller keeps its own hold on the memory.</summary>
    ValueTask SendAsync(AudioBuffer buffer, CancellationToken flushed);
}
