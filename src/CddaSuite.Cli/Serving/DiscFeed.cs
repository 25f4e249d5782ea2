using CddaSuite.Disc;
using CddaSuite.Drives;
using CddaSuite.Pipeline;
using CddaSuite.Rtsp;

namespace CddaSuite.Cli;

/// <summary>Hands a server each disc that is put in the drive, and takes it back when it goes.</summary>
/// <param name="createSource">Makes a source that is not yet open.</param>
/// <param name="tell">Takes news for the user.</param>
/// <param name="findTitles">Runs beside the streams of a disc that has no titles of its own.</param>
internal sealed class DiscFeed(
    Func<CddaBaseSrc> createSource, Action<string> tell, Func<CddaBaseSrc, CancellationToken, Task> findTitles)
{
    private static readonly TimeSpan PollInterval = TimeSpan.FromSeconds(1);
    private static readonly TimeSpan SpinUpLimit = TimeSpan.FromSeconds(15);
    private static readonly TimeSpan MaxPause = TimeSpan.FromSeconds(60);

    private string? _lastProblem;

    /// <summary>Null if a drive holds no audio that it can read. Any other failure is thrown: no disc will mend it.</summary>
    public Task<CddaBaseSrc?> OpenFirstAsync(CancellationToken cancellationToken) =>
        TryOpenAsync(error => error.Code is ErrorCodes.NoDisc or ErrorCodes.NoAudio or ErrorCodes.DriveFailed, cancellationToken);

    /// <summary>Runs until cancelled. The server already has <paramref name="source"/>.</summary>
    public async Task RunAsync(RtspServer server, CddaBaseSrc? source, CancellationToken cancellationToken)
    {
        for (TimeSpan pause = PollInterval; ;)
        {
            if (source is not null)
            {
                await ServeAsync(server, source, cancellationToken);
            }

            // A full disk or a failing drive will most likely stop the same disc again, so it is given longer each time.
            bool brokeOff = source is DriveSource drive && await drive.Stopped is not CddaException { Code: ErrorCodes.NoDisc };
            pause = brokeOff ? new(Math.Min(2 * pause.Ticks, MaxPause.Ticks)) : PollInterval;
            if (brokeOff)
            {
                tell($"Reading broke off. Trying again in {pause.TotalSeconds} s.");
            }

            // A drive that was unplugged may come back, so from now on no failure is final.
            await Task.Delay(pause, cancellationToken);
            source = await TryOpenAsync(_ => true, cancellationToken);
            await server.SetSourceAsync(source);
        }
    }

    /// <summary>A drive gives its table of contents while at rest. The first listener should not wait for the motor.</summary>
    private static async Task SpinUpAsync(CddaBaseSrc source, CancellationToken cancellationToken)
    {
        using var patience = CancellationTokenSource.CreateLinkedTokenSource(cancellationToken);
        patience.CancelAfter(SpinUpLimit);
        await using CddaBaseSrc share = source.Share();
        await share.OpenAsync(cancellationToken);
        await share.ReadExactlyAsync(source.Toc.AudioTracks[0].Start, new byte[CdAudio.BytesPerSector], patience.Token)
            .AsTask().ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        cancellationToken.ThrowIfCancellationRequested();
    }

    private async Task<CddaBaseSrc?> TryOpenAsync(Func<CddaException, bool> mayPass, CancellationToken cancellationToken)
    {
        CddaBaseSrc source = createSource();
        source.Track = null;
        try
        {
            await source.OpenAsync(cancellationToken);
            await SpinUpAsync(source, cancellationToken);
            _lastProblem = null;
            return source;
        }
        catch (CddaException error) when (source is DriveSource && mayPass(error))
        {
            if (error.Message != _lastProblem)
            {
                tell($"Waiting for a disc. {error.Message}");
            }

            _lastProblem = error.Message;
            await source.DisposeAsync();
            return null;
        }
        catch
        {
            await source.DisposeAsync();
            throw;
        }
    }

    private async Task ServeAsync(RtspServer server, CddaBaseSrc source, CancellationToken cancellationToken)
    {
        using var served = CancellationTokenSource.CreateLinkedTokenSource(cancellationToken);
        TableOfContents toc = source.Toc;
        tell(
            $"Serving {toc.Tags[TagNames.Album] ?? $"disc {source.Ids.Cddb}"}: {toc.AudioTracks.Count} "
            + $"{(toc.AudioTracks.Count == 1 ? "track" : "tracks")}. Press Ctrl-C to stop.");
        Task naming = toc.Tags[TagNames.Album] is null ? findTitles(source, served.Token) : Task.CompletedTask;
        try
        {
            await ((source as DriveSource)?.Removed ?? Task.Delay(Timeout.Infinite, served.Token)).WaitAsync(cancellationToken);
        }
        finally
        {
            await served.CancelAsync();
            await naming.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            await server.SetSourceAsync(null);
            await source.DisposeAsync();
        }
    }
}
