using System.Threading.Channels;
using CddaSuite.Disc;
using CddaSuite.Drives;
using CddaSuite.Pipeline;
using CddaSuite.Ripping;
using Spectre.Console;

namespace CddaSuite.Cli;

/// <summary>
/// Shows a rip as its bus describes it. Messages, redrawing and the question about the release all happen in one loop, so
/// that none of them writes over another, and the rip never waits for the terminal.
/// </summary>
internal sealed class RipDisplay(Terminal terminal)
{
    private static readonly TimeSpan FrameTime = TimeSpan.FromMilliseconds(125);

    private readonly Channel<Message> _pending = Channel.CreateBounded<Message>(
        new BoundedChannelOptions(Bus.Backlog) { FullMode = BoundedChannelFullMode.DropOldest });

    private readonly RipProgress _progress = new(TimeProvider.System);
    private volatile Func<Task>? _question;

    /// <summary>A handler for <see cref="Bus.Posted"/>.</summary>
    public void Post(Message message)
    {
        _progress.Take(message);
        if (message is WarningMessage or InfoMessage or TrackSettledMessage or RipStartedMessage)
        {
            _pending.Writer.TryWrite(message);
        }
    }

    /// <summary>A <see cref="ReleaseQuestion"/>.</summary>
    public Task<Candidate?> AskAsync(IReadOnlyList<Candidate> candidates, string? mcn, CancellationToken cancellationToken)
    {
        var asked = new TaskCompletionSource<Task<Candidate?>>(TaskCreationOptions.RunContinuationsAsynchronously);
        _question = () =>
        {
            Task<Candidate?> answer = ReleasePrompt.AskAsync(
                terminal.Rich.Error, "which release is it? The drive reads on meanwhile.", candidates, mcn, cancellationToken);
            asked.SetResult(answer);
            return answer;
        };
        return asked.Task.Unwrap().WaitAsync(cancellationToken);
    }

    /// <summary>Returns when the rip has ended, however it ended, and leaves no progress bar behind.</summary>
    public async Task FollowAsync(Task rip)
    {
        while (!rip.IsCompleted)
        {
            await (terminal.CanAnimate ? AnimateAsync(rip) : ShowUntilAsync(rip, draw: null));
            if (Interlocked.Exchange(ref _question, null) is { } ask)
            {
                await ask().ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            }
        }

        ShowPending();
    }

    private Task AnimateAsync(Task rip)
    {
        IAnsiConsole console = terminal.Rich.Error;
        return console.Live(Text.Empty).AutoClear(true)
            .StartAsync(live => ShowUntilAsync(rip, () => live.UpdateTarget(_progress.Render(console.Profile.Width))));
    }

    private async Task ShowUntilAsync(Task rip, Action? draw)
    {
        while (!rip.IsCompleted && _question is null)
        {
            ShowPending();
            draw?.Invoke();
            await rip.WaitAsync(FrameTime).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }

        ShowPending();
    }

    private void ShowPending()
    {
        while (_pending.Reader.TryRead(out Message? message))
        {
            terminal.Show(message);
            if (message is RipStartedMessage { Source: CddaBaseSrc source, Tracks: var tracks })
            {
                Track[] numbered = [.. tracks.Where(track => track.Number > 0 || tracks.Count == 1)];
                string from = source is DriveSource { Identity: var drive } ? $"{drive.Vendor} {drive.Model}".Trim() : Path.GetFileName(source.Device) ?? "";
                terminal.Info($"Ripping {Phrases.Count(numbered.Length, "track")} ({Phrases.Time(numbered.Sum(track => track.SectorCount))}) from {from}.");
            }

            // A log has no use for a bar, but should show that the rip is alive.
            if (message is TrackSettledMessage { Proof: var proof } && !terminal.CanAnimate)
            {
                terminal.Info($"Track {proof.Track.Number}: {proof.Verdict.ToString().ToLowerInvariant()}");
            }
        }
    }
}
