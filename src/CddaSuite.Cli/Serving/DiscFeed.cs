using CddaSuite.Disc;
using CddaSuite.Drives;
using CddaSuite.Lookup;
using CddaSuite.Pipeline;
using CddaSuite.Ripping;
using CddaSuite.Rtsp;

namespace CddaSuite.Cli;

/// <summary>Hands a server each disc that is put in the drive, and takes it back when it goes.</summary>
internal sealed class DiscFeed(CommandContext context, Func<CddaBaseSrc> createSource)
{
    private static readonly TimeSpan PollInterval = TimeSpan.FromSeconds(1);

    private string? _lastProblem;

    /// <summary>Null if a drive holds no audio yet. Any other failure is thrown, since waiting will not mend it.</summary>
    public Task<CddaBaseSrc?> OpenFirstAsync(CancellationToken cancellationToken) =>
        TryOpenAsync(error => error.Code is ErrorCodes.NoDisc or ErrorCodes.NoAudio, cancellationToken);

    /// <summary>Runs until cancelled. The server already has <paramref name="source"/>.</summary>
    public async Task RunAsync(RtspServer server, CddaBaseSrc? source, CancellationToken cancellationToken)
    {
        while (true)
        {
            if (source is not null)
            {
                await ServeAsync(server, source, cancellationToken);
            }

            // A drive that was unplugged may come back, so from now on no failure is final.
            await Task.Delay(PollInterval, cancellationToken);
            source = await TryOpenAsync(_ => true, cancellationToken);
            await server.SetSourceAsync(source);
        }
    }

    private async Task<CddaBaseSrc?> TryOpenAsync(Func<CddaException, bool> mayPass, CancellationToken cancellationToken)
    {
        CddaBaseSrc source = createSource();
        source.Track = null;
        try
        {
            await source.OpenAsync(cancellationToken);
            _lastProblem = null;
            return source;
        }
        catch (CddaException error) when (source is DriveSource && mayPass(error))
        {
            if (error.Message != _lastProblem)
            {
                context.Terminal.Info($"Waiting for a disc. {error.Message}");
            }

            _lastProblem = error.Message;
            await source.DisposeAsync();
            return null;
        }
    }

    private async Task ServeAsync(RtspServer server, CddaBaseSrc source, CancellationToken cancellationToken)
    {
        using var served = CancellationTokenSource.CreateLinkedTokenSource(cancellationToken);
        TableOfContents toc = source.Toc;
        context.Terminal.Info(
            $"Serving {toc.Tags[TagNames.Album] ?? $"disc {source.Ids.Cddb}"}: {toc.AudioTracks.Count} "
            + $"{(toc.AudioTracks.Count == 1 ? "track" : "tracks")}. Press Ctrl-C to stop.");
        Task naming = toc.Tags[TagNames.Album] is null && !context.Offline ? LookUpTitlesAsync(source, served.Token) : Task.CompletedTask;
        try
        {
            await (source is DriveSource drive ? drive.Removed.WaitAsync(cancellationToken) : Task.Delay(Timeout.Infinite, cancellationToken));
        }
        finally
        {
            await served.CancelAsync();
            await naming.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            await server.SetSourceAsync(null);
            await source.DisposeAsync();
        }
    }

    /// <summary>Runs beside the streams; players that connect later see the titles.</summary>
    private async Task LookUpTitlesAsync(CddaBaseSrc source, CancellationToken cancellationToken)
    {
        try
        {
            using var services = new ServiceClient(ServiceSettings.Read(context, source));
            MetadataOptions options = MetadataArguments.FromSettings(context) with { FetchCover = false };
            var search = new MetadataSearch(services, options, message => context.Terminal.Detail((message as InfoMessage)?.Text));
            AlbumMetadata found = await search.FindAsync(source.Toc, cancellationToken);
            source.UpdateToc(found.ApplyTo(source.Toc));
            context.Terminal.Info(source.Toc.Tags[TagNames.Album] is { } album ? $"The disc is {album}." : "No titles were found for the disc.");
        }
        catch (CddaException error)
        {
            context.Terminal.Warn($"The disc's titles were not looked up. {error.Message}");
        }
    }
}
