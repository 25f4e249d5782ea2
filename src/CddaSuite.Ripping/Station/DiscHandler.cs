using System.Collections.Concurrent;
using CddaSuite.Disc;
using CddaSuite.Pipeline;

namespace CddaSuite.Ripping;

/// <summary>Rips or skips the disc in a drive, and turns whatever is wrong with that one disc into an outcome.</summary>
internal sealed class DiscHandler(RipOptions options, StationJournal journal, Action<StationEvent> tell)
{
    private readonly RipLibrary _library = new(options.OutputFolder);
    private readonly ConcurrentDictionary<string, SemaphoreSlim> _turns = new();

    /// <param name="drive">Where the disc is.</param>
    /// <param name="record">Takes the outcome before a copy of the disc in another drive is looked at.</param>
    /// <param name="cancellationToken">Interrupts the rip, which can be resumed.</param>
    /// <exception cref="CddaException">The output folder cannot take files, so every disc would fail alike.</exception>
    public async Task<DiscOutcome> HandleAsync(
        StationDrive drive, Action<DiscOutcome> record, CancellationToken cancellationToken)
    {
        var outcome = new DiscOutcome(drive.Device, DiscStatus.Failed);
        SemaphoreSlim? turn = null;
        try
        {
            try
            {
                CddaBaseSrc source = drive.CreateSource();
                await using (source.ConfigureAwait(false))
                {
                    source.Bus.Posted += message => tell(new MessageEvent(drive.Device, message));
                    await source.OpenAsync(cancellationToken).ConfigureAwait(false);
                    outcome = Named(outcome, ReportDisc.From(source.Toc));

                    // A copy in another drive waits, and is ripped only if that one fails.
                    SemaphoreSlim wanted = _turns.GetOrAdd(source.Ids.MusicBrainz, _ => new SemaphoreSlim(1));
                    await wanted.WaitAsync(cancellationToken).ConfigureAwait(false);
                    turn = wanted;
                    outcome = await RipAsync(drive, source, outcome, cancellationToken).ConfigureAwait(false);
                }
            }
            catch (Exception error) when (!cancellationToken.IsCancellationRequested
                && !(turn is not null && IsOutputFailure(error)))
            {
                outcome = outcome with
                {
                    Status = error is CddaException { Code: ErrorCodes.NoAudio } ? DiscStatus.NoAudio : DiscStatus.Failed,
                    Problem = error is CddaException
                        ? error.Message
                        : $"A fault in CddaSuite ({error.GetType().Name}: {error.Message}).",
                };
            }

            if (outcome.Status == DiscStatus.Skipped && journal.FindLeftBehind(outcome) is { } known)
            {
                return known;
            }

            record(outcome);
            return outcome;
        }
        finally
        {
            turn?.Release();
        }
    }

    private static bool IsOutputFailure(Exception error) =>
        error is CddaException { Code: ErrorCodes.DiskFull or ErrorCodes.PermissionDenied };

    private static DiscOutcome Named(DiscOutcome outcome, ReportDisc? disc) =>
        disc is null ? outcome : outcome with { DiscId = disc.Ids.Musicbrainz, Artist = disc.Artist, Title = disc.Title };

    private async Task<DiscOutcome> RipAsync(
        StationDrive drive, CddaBaseSrc source, DiscOutcome outcome, CancellationToken cancellationToken)
    {
        // An ID says only where the tracks lie, which singles and remasters can have in common.
        string? lookalike = null;
        foreach ((string path, RipReport report) in _library.FindFinished(source.Toc))
        {
            if (await EarlierRip.IsOfAsync(report, path, source, cancellationToken).ConfigureAwait(false))
            {
                // The last run may have been killed between finishing this rip and recording it.
                DiscStatus status = journal.IsUnrecorded(outcome.DiscId!) ? DiscStatus.Ripped : DiscStatus.Skipped;
                return Named(outcome, report.Disc) with { Status = status, Report = path, Folder = Path.GetDirectoryName(path) };
            }

            lookalike = Path.GetDirectoryName(path);
        }

        if (lookalike is not null)
        {
            throw new CddaException(
                ErrorCodes.FileExists,
                $"The rip in {lookalike} has this disc's ID, but other audio. "
                + "Rip this one with 'cdda rip --album' or '--release'.");
        }

        journal.Begin(outcome.DiscId!);
        var ripper = new Ripper(source, options with { Services = drive.Services ?? options.Services });
        RipResult result = await ripper.RipAsync(cancellationToken).ConfigureAwait(false);
        string[] doubts = [.. result.Tracks
            .Where(track => track.Verdict is Verdict.Suspect or Verdict.Mismatch)
            .GroupBy(track => track.Verdict, track => track.Number)
            .Select(tracks => $"{(tracks.Key == Verdict.Suspect ? "Suspect" : "Unlike the database")}: "
                + $"track {string.Join(", ", tracks)}.")];
        return Named(outcome, result.Report.Disc) with
        {
            Status = result.IsDoubtful ? DiscStatus.Doubtful : DiscStatus.Ripped,
            Folder = result.Folder,
            Report = result.ReportPath,
            Problem = result.IsDoubtful ? $"{string.Join(' ', doubts)} Clean the disc and put it in again." : null,
        };
    }
}
