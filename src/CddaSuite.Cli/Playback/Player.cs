using System.Collections.Concurrent;
using CddaSuite.Disc;
using CddaSuite.Pipeline;
using CddaSuite.Rtsp;
using Spectre.Console;

namespace CddaSuite.Cli;

/// <summary>Runs a pipeline to its end, showing where it is and taking keys.</summary>
internal sealed class Player
{
    private static readonly TimeSpan Tick = TimeSpan.FromMilliseconds(50);

    private readonly TaskCompletionSource _ended = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private readonly ConcurrentDictionary<string, TagList> _trackTags = [];
    private readonly AudioPipeline _pipeline;
    private readonly bool _isCapture;
    private volatile TagList _discTags = TagList.Empty;
    private long _concealedSamples;

    /// <param name="pipeline">A pipeline that has not yet started.</param>
    /// <param name="isCapture">Whether it writes a file or a pipe, which keys must not jump about in.</param>
    public Player(AudioPipeline pipeline, bool isCapture)
    {
        (_pipeline, _isCapture) = (pipeline, isCapture);
        pipeline.Bus.Posted += OnMessage;
    }

    /// <summary>The sample of the stream that was reached.</summary>
    public long Position { get; private set; }

    public long ConcealedSamples => Interlocked.Read(ref _concealedSamples);

    public async Task RunAsync(Terminal terminal, CancellationToken cancellationToken)
    {
        await _pipeline.SetStateAsync(State.Playing, cancellationToken);
        try
        {
            await (terminal.CanAnimate ? ShowAsync(terminal, cancellationToken) : AnnounceAsync(terminal, cancellationToken));
        }
        catch (OperationCanceledException) when (_pipeline.Source is RtspSource source && Look().IsLive
            && _pipeline.Children.Any(child => child is Audio.FileSink))
        {
            // A live stream has no other end, so interrupting a recording of one keeps the file.
            source.Finish();
            await _ended.Task;
        }

        Position = _pipeline.TryQuery(new PositionQuery(Format.Sample), out long position) ? position : 0;
    }

    private Task ShowAsync(Terminal terminal, CancellationToken cancellationToken)
    {
        IAnsiConsole console = terminal.Rich.Error;
        PlayerKeys? keys = terminal.IsInteractive && !_isCapture ? new PlayerKeys(_pipeline) : null;
        string? shown = null;
        return console.Live(Text.Empty).StartAsync(live => WatchAsync(() => RefreshAsync(live), cancellationToken));

        async Task RefreshAsync(LiveDisplayContext live)
        {
            while (keys is not null && Console.KeyAvailable && !_ended.Task.IsCompleted)
            {
                if (!await keys.PressAsync(Console.ReadKey(intercept: true), Look()))
                {
                    _ended.TrySetResult();
                }
            }

            if (PlayerDisplay.Draw(Look(), console.Profile.Width, hasKeys: keys is not null) is var markup && markup != shown)
            {
                live.UpdateTarget(new Markup(shown = markup));
            }
        }
    }

    private Task AnnounceAsync(Terminal terminal, CancellationToken cancellationToken)
    {
        string? announced = null;
        return WatchAsync(Announce, cancellationToken);

        Task Announce()
        {
            if (!_isCapture && Look() is { HasTags: true } view && view.Heading != announced)
            {
                terminal.Info($"Playing {announced = view.Heading}");
            }

            return Task.CompletedTask;
        }
    }

    private async Task WatchAsync(Func<Task> refresh, CancellationToken cancellationToken)
    {
        do
        {
            await _ended.Task.WaitAsync(Tick, cancellationToken).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            cancellationToken.ThrowIfCancellationRequested();
            await refresh();
        }
        while (!_ended.Task.IsCompleted);
        await _ended.Task;
    }

    private PlayerView Look() => PlayerView.Of(_pipeline, _discTags, track => _trackTags.GetValueOrDefault($"{track}"));

    private void OnMessage(Message message)
    {
        switch (message)
        {
            case EndOfStreamMessage or ReaderGoneMessage:
                _ended.TrySetResult();
                break;
            case ErrorMessage failure:
                _ended.TrySetException(failure.Error);
                break;
            case QosMessage lost:
                Interlocked.Add(ref _concealedSamples, lost.SampleCount);
                break;
            case TagMessage { Scope: TagScope.Disc } disc:
                _discTags = disc.Tags;
                break;

            // The source reads ahead of the sound, so a track's tags are kept until it is heard.
            case TagMessage track when track.Tags[TagNames.TrackNumber] is { } number:
                _trackTags[number] = track.Tags;
                break;
        }
    }
}
