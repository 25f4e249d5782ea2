using System.Buffers;
using CddaSuite.Pipeline;

namespace CddaSuite.TestSupport;

/// <summary>Keeps what it is sent. A flush drops the audio so far, as it would in a player.</summary>
public class CaptureSink : Sink
{
    private readonly ArrayBufferWriter<byte> _audio = new();

    /// <summary>Events and buffers in order; the buffers' memory is no longer valid.</summary>
    public List<StreamItem> Items { get; } = [];

    public byte[] Audio => _audio.WrittenSpan.ToArray();

    /// <summary>Plays a source to its end and closes it.</summary>
    public static async Task<CaptureSink> DrainAsync(Source source, CancellationToken cancellationToken)
    {
        var sink = new CaptureSink();
        await using var pipeline = new AudioPipeline(source, sink);
        await pipeline.RunAsync(cancellationToken);
        return sink;
    }

    protected override ValueTask RenderAsync(AudioBuffer buffer, CancellationToken cancellationToken)
    {
        Items.Add(buffer);
        _audio.Write(buffer.Data.Span);
        return default;
    }

    protected override ValueTask OnEventAsync(StreamEvent streamEvent, CancellationToken cancellationToken)
    {
        Items.Add(streamEvent);
        if (streamEvent is FlushEvent)
        {
            _audio.Clear();
        }

        return default;
    }
}
