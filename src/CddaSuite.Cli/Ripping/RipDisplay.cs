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
        Message? shown = message switch
        {
            WarningMessage or InfoMessage => message,
            RipStartedMessage { Source: CddaBaseSrc source } started => new InfoMessage(Announce(source, started.Tracks)),

            // A log has no use for a bar, but should show that the rip is alive.
            TrackSettledMessage { Proof: var proof } when !terminal.CanAnimate =>
                new InfoMessage($"Track {proof.Track.Number}: {VerdictText.Name(proof.Verdict)}"),
            _ => null,
        };
        if (shown is not null)
        {
            _pending.Writer.TryWrite(shown);
        }
    }

    /// <summary>A <see cref="ReleaseQuestion"/>.</summary>
    public Task<Candidate?> AskAsync(IReadOnlyList<Candidate> candidates, string? mcn, CancellationToken cancellationToken)
    {
        var asked = new TaskCompletionSource<Task<Candidate?>>(TaskCreationOptions.RunContinuationsAsynchronously);
        _question = () =>
        {
            Task<Candidate?> answer = ReleasePrompt.AskAsync(
                terminal.Rich.Error, "Which release is it? The drive reads on meanwhile.", candidates, mcn, cancellationToken);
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
            await (terminal.CanAnimate ? AnimateAsync(rip) : WaitForNewsAsync(rip, draw: null));
            ShowPending();
            if (Interlocked.Exchange(ref _question, null) is { } ask)
            {
                await ask().ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            }
        }

        ShowPending();
    }

    private static string Announce(CddaBaseSrc source, IReadOnlyList<Track> tracks)
    {
        // Whether there is a track 0 is not known yet.
        Track[] counted = [.. tracks.Where(track => track.Number > 0 || tracks.Count == 1)];
        string? from = source is DriveSource { Identity: var drive }
            ? $"{drive.Vendor} {drive.Model}".Trim()
            : Path.GetFileName(source.Device);
        return $"Ripping {Phrases.Count(counted.Length, "track")} "
            + $"({Phrases.Time(counted.Sum(track => track.SectorCount))}) from {from}.";
    }

    // The bars are taken down for each message: text that is written over them leaves their ends standing.
    private Task AnimateAsync(Task rip)
    {
        IAnsiConsole console = terminal.Rich.Error;
        return console.Live(Text.Empty).AutoClear(true)
            .StartAsync(live => WaitForNewsAsync(rip, () => live.UpdateTarget(_progress.Render(console.Profile.Width))));
    }

    private async Task WaitForNewsAsync(Task rip, Action? draw)
    {
        while (!rip.IsCompleted && _question is null && _pending.Reader.Count == 0)
        {
            draw?.Invoke();
            await rip.WaitAsync(FrameTime).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }
    }

    private void ShowPending()
    {
        while (_pending.Reader.TryRead(out Message? message))
        {
            terminal.Show(message);
        }
    }
}
