using System.Diagnostics.CodeAnalysis;
using CddaSuite.Disc;
using CddaSuite.Pipeline;

namespace CddaSuite.Rtsp;

/// <summary>A position in a presentation: a pipeline from a share of the disc to an RTP stream.</summary>
[SuppressMessage("Design", "CA1001", Justification = "The pipeline owns the sink, and CloseAsync disposes of the pipeline.")]
internal sealed class Playout
{
    private readonly RtpSink _sink = new();
    private AudioPipeline? _pipeline;

    public Playout(Presentation presentation, Pacer pacer)
    {
        Presentation = presentation;
        Stream = new RtpStream(_sink, presentation.Map.Length, presentation.Path.IsLive, pacer);
    }

    public Presentation Presentation { get; }

    public RtpStream Stream { get; }

    /// <summary>Starts reading. This waits for the first PLAY, so that the drive is not sent to a place nobody wants.</summary>
    public async Task PrepareAsync()
    {
        if (_pipeline is not null)
        {
            return;
        }

        CddaBaseSrc share = await Presentation.OpenShareAsync().ConfigureAwait(false);
        share.SectorsPerBuffer = Presentation.Disc.SectorsPerBuffer;
        share.Seek(new Seek(Position.Sample(_sink.NextSample)));
        _pipeline = new AudioPipeline(share, _sink);
        _pipeline.Bus.Posted += OnMessage;
        await _pipeline.SetStateAsync(State.Playing).ConfigureAwait(false);
    }

    /// <summary>The source is never told of a stop: the stream keeps to it.</summary>
    public void Seek(long start, long? stop = null)
    {
        Stream.Move(start, stop ?? Presentation.Map.Length);
        _pipeline?.Seek(new Seek(Position.Sample(start)));
    }

    public Task CloseAsync()
    {
        Stream.CutShort();
        return _pipeline is { } pipeline ? Task.Run(() => pipeline.DisposeAsync().AsTask()) : Task.CompletedTask;
    }

    private void OnMessage(Message message)
    {
        if (message is WarningMessage warning)
        {
            Presentation.Disc.Warn(warning);
        }
        else if (message is ErrorMessage { Error: var error })
        {
            Stream.CutShort();
            if (error is not CddaException { Code: ErrorCodes.NoDisc })
            {
                Presentation.Disc.Warn(new($"A stream of {Presentation.Path} ended early. {error.Message}", error.ToString()));
            }
        }
    }
}
