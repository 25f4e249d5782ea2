using System.Diagnostics;
using CddaSuite.Audio;
using CddaSuite.Disc;
using CddaSuite.Drives;
using CddaSuite.Lookup;
using CddaSuite.Pipeline;

namespace CddaSuite.Ripping;

/// <summary>A rip is about to read these tracks.</summary>
internal sealed record RipStartedMessage(IReadOnlyList<Track> Tracks) : Message;

/// <summary>
/// One rip from start to end. Proving, encoding and finding the titles run side by side; then the album is written.
/// </summary>
internal sealed class RipRun(CddaBaseSrc source, IDiscProver prover, ServiceClient services, RipOptions options)
{
    /// <summary>How many different warnings a report keeps.</summary>
    internal const int MaxWarnings = 100;

    private readonly long _started = Stopwatch.GetTimestamp();
    private readonly List<string> _warnings = [];
    private readonly MetadataSearch _search = new(services, options.Metadata, source.Post);
    private readonly List<Track> _tracks = TrackSelection.Resolve(source, options.Tracks);

    /// <summary>Whether the choice of release waits for the catalogue number, which a drive reads along with the audio.</summary>
    private bool AwaitsMcn => source is DriveSource && _search.WouldUseMcn(source.Toc);

    public async Task<RipResult> RunAsync(CancellationToken cancellationToken)
    {
        TagOverride.CheckTracks(options.Metadata.Overrides, source.Toc);
        string root = Path.TrimEndingDirectorySeparator(Path.GetFullPath(options.OutputFolder));
        using Workspace workspace = await Workspace.OpenAsync(root, source.Ids, cancellationToken).ConfigureAwait(false);
        using var stop = CancellationTokenSource.CreateLinkedTokenSource(cancellationToken);
        source.Bus.Posted += KeepWarning;
        try
        {
            Task<AlbumMetadata> guess = _search.SearchAsync(source.Toc, stop.Token);
            var destination = new Destination(source, workspace, options);
            await ((Task)guess.WaitAsync(options.TitlePatience, stop.Token))
                .ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            bool namesAreKnown = guess.IsCompleted && !_search.WillAsk && !AwaitsMcn;
            if (namesAreKnown && destination.Check(destination.Plan(await guess.ConfigureAwait(false), _tracks)) is { } earlier)
            {
                return await earlier.ConfirmAsync(source, stop.Token).ConfigureAwait(false);
            }

            return await RipAsync(destination, guess, stop).ConfigureAwait(false);
        }
        finally
        {
            source.Bus.Posted -= KeepWarning;
            await stop.CancelAsync().ConfigureAwait(false);
        }
    }

    /// <summary>Waits for all the tasks. The first to fail stops the others, and its error is the one thrown.</summary>
    private static async Task TogetherAsync(CancellationTokenSource stop, params Task[] tasks)
    {
        await foreach (Task ended in Task.WhenEach(tasks).ConfigureAwait(false))
        {
            if (!ended.IsCompletedSuccessfully)
            {
                await stop.CancelAsync().ConfigureAwait(false);
                await Task.WhenAll(tasks).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
                await ended.ConfigureAwait(false);
            }
        }
    }

    private async Task<RipResult> RipAsync(Destination destination, Task<AlbumMetadata> guess, CancellationTokenSource stop)
    {
        stop.Token.ThrowIfCancellationRequested();
        source.Post(new RipStartedMessage(_tracks));
        var collector = new ProofCollector(_tracks, keepsSilence: options.Tracks is not null);
        Task<List<TrackProof>> proofs = collector.RunAsync(prover, source.Post, stop.Token);
        Task<AlbumMetadata> titles = SettleTitlesAsync(destination, guess, proofs, stop.Token);
        using var encoder = new AlbumEncoder(source, collector, options, destination.Workspace.Folder, titles);
        await TogetherAsync(stop, proofs, titles, encoder.RunAsync(_tracks, stop.Token)).ConfigureAwait(false);
        await encoder.FollowLateFlagsAsync(stop.Token).ConfigureAwait(false);

        (List<TrackProof> proven, AlbumMetadata metadata) =
            (await proofs.ConfigureAwait(false), await titles.ConfigureAwait(false));
        AlbumPlan plan = destination.Plan(metadata, [.. proven.Select(proof => source.Toc.FindTrack(proof.Track.Number)!)]);
        RipResult result = destination.Check(plan)?.Confirm(proven)
            ?? await new AlbumWriter(source, destination, options, plan, metadata)
                .WriteAsync(proven, encoder.Encoded, tracks => Describe(metadata, tracks), stop.Token).ConfigureAwait(false);
        prover.Complete();
        if (!result.IsDoubtful)
        {
            destination.Journal.Delete();
        }

        return result;
    }

    private async Task<AlbumMetadata> SettleTitlesAsync(
        Destination destination, Task<AlbumMetadata> guess, Task proving, CancellationToken cancellationToken)
    {
        await guess.ConfigureAwait(false);
        await (AwaitsMcn ? proving : Task.CompletedTask).ConfigureAwait(false);
        AlbumMetadata metadata = await _search.SettleAsync(source.Toc, cancellationToken).ConfigureAwait(false);

        // If the titles came too late for the first check, a file in the way still ends the rip before the disc's end.
        _ = destination.Check(destination.Plan(metadata, _tracks));
        return metadata;
    }

    private RipReport Describe(AlbumMetadata metadata, IEnumerable<ReportTrack> tracks)
    {
        (string Flag, string? Value)[] settings =
        [
            ("format", string.Join(',', options.Formats.Distinct().Select(FileFormats.Name))),
            ("bitrate", options.BitRate is { } rate ? $"{rate}" : null),
            ("single-file", options.SingleFile ? "true" : null),
            ("deemphasis", options.DeEmphasis ? "true" : null),
            ("overread", source is DriveSource { Overread: true } ? "true" : null),
        ];
        lock (_warnings)
        {
            return RipReport.Create(metadata.ApplyTo(source.Toc), prover.Summary, tracks) with
            {
                Seconds = Math.Round(Stopwatch.GetElapsedTime(_started).TotalSeconds, 1),
                Source = source.Device,
                Mode = options.Mode,
                Settings = settings.Where(setting => setting.Value is not null)
                    .ToDictionary(setting => setting.Flag, setting => setting.Value!),
                Metadata = _search.Describe(metadata, source.Toc, ownText: source is DriveSource ? "CD-Text" : "the image"),
                Warnings = [.. _warnings],
            };
        }
    }

    private void KeepWarning(Message message)
    {
        lock (_warnings)
        {
            if (message is WarningMessage warning && _warnings.Count < MaxWarnings && !_warnings.Contains(warning.Text))
            {
                _warnings.Add(warning.Text);
            }
        }
    }
}
