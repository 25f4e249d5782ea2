using System.Collections.Concurrent;
using CddaSuite.Disc;
using CddaSuite.Drives;

namespace CddaSuite.Ripping;

/// <summary>Rips disc after disc on several drives at once, each drive going its own way.</summary>
internal sealed partial class Station
{
    /// <summary>Failed discs running after which the drive is blamed. A robot would otherwise feed it the whole stack.</summary>
    public const int MaxFailuresInARow = 3;

    private readonly StationOptions _options;
    private readonly Action<StationEvent> _tell;
    private readonly StationJournal _journal;
    private readonly DiscHandler _handler;
    private readonly AfterCommand? _after;
    private readonly ConcurrentDictionary<string, string> _driveProblems = new();
    private readonly ConcurrentDictionary<string, DriveActivity> _activities = new();
    private CddaException? _failure;

    /// <summary>Prepares a station, and takes up the batch that the same drives left unfinished.</summary>
    /// <param name="options">The drives and what to do with their discs.</param>
    /// <param name="tell">Takes events from any thread, and must not block.</param>
    public Station(StationOptions options, Action<StationEvent> tell)
    {
        (_options, _tell) = (options, tell);
        _journal = new StationJournal(options.Rip.OutputFolder, options.Drives.Select(drive => drive.Device));
        _handler = new DiscHandler(options.Rip, _journal, tell);
        _after = options.AfterCommand is { } command ? new AfterCommand(command, _journal, tell) : null;
    }

    /// <summary>Runs until the discs run out, the station fails or it is cancelled. Each of these ends in a summary.</summary>
    public async Task<StationSummary> RunAsync(CancellationToken cancellationToken)
    {
        _journal.PendingCommands.ToList().ForEach(outcome => _after?.Add(outcome));
        Task commands = ContainAsync(null, () => _after?.RunAsync(cancellationToken) ?? Task.CompletedTask, cancellationToken);
        Autoloader? arm = _options.Loader is { } loader ? new(loader, [.. _options.Drives.Select(drive => drive.Tray!)]) : null;
        if (arm is not null)
        {
            await ContainAsync(null, () => Blocking(arm.Start), cancellationToken).ConfigureAwait(false);
        }

        await Task.WhenAll(_options.Drives.Select(drive => Task.Run(
            () => ContainAsync(
                drive,
                () => drive.Tray is not { } tray ? ServeImageAsync(drive, cancellationToken)
                    : arm is null ? ServeByHandAsync(drive, tray, cancellationToken)
                    : ServeByLoaderAsync(drive, tray, arm, cancellationToken),
                cancellationToken),
            CancellationToken.None))).ConfigureAwait(false);
        _after?.Complete();
        await commands.ConfigureAwait(false);
        if (_driveProblems.Count == _options.Drives.Count && !cancellationToken.IsCancellationRequested)
        {
            _failure ??= new CddaException(
                ErrorCodes.DriveFailed, $"No drive is left to work with. {_driveProblems.Values.First()}");
        }

        return new StationSummary(_journal.Counts, _journal.Attention, _driveProblems, _failure);
    }

    /// <summary>
    /// Call once the summary has been shown. After a failure the batch stays open, for the next run to go on with.
    /// </summary>
    public void EndBatch()
    {
        if (_failure is null)
        {
            _journal.EndBatch();
        }
    }

    /// <summary>Drives and robots block for seconds, and the pool's few threads are needed for encoding.</summary>
    private static Task<T> Blocking<T>(Func<T> call) =>
        Task.Factory.StartNew(call, CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default);

    private static Task Blocking(Action call) =>
        Task.Factory.StartNew(call, CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default);

    private static bool IsDriveFailure(CddaException error) =>
        error.Code is ErrorCodes.DriveFailed or ErrorCodes.NoDrive or ErrorCodes.Busy or ErrorCodes.NoDisc;

    /// <summary>Keeps a drive's failure to that drive. Any other lets the rips in progress end, and starts no more.</summary>
    private async Task ContainAsync(StationDrive? drive, Func<Task> work, CancellationToken cancellationToken)
    {
        string? reason = null;
        try
        {
            await work().ConfigureAwait(false);
        }
        catch (CddaException error) when (drive is not null && IsDriveFailure(error))
        {
            _driveProblems[drive.Device] = reason = error.Message;
        }
        catch (CddaException error)
        {
            reason = (Interlocked.CompareExchange(ref _failure, error, null) ?? error).Message;
        }
        catch (Exception) when (cancellationToken.IsCancellationRequested)
        {
            // Interrupted: the rip has saved its place.
        }

        if (drive is not null)
        {
            Report(drive, DriveActivity.Stopped, reason);
        }
    }

    private async Task ServeImageAsync(StationDrive drive, CancellationToken cancellationToken) =>
        _tell(new DiscEvent(await RipAsync(drive, cancellationToken).ConfigureAwait(false)));

    private Task<DiscOutcome> RipAsync(StationDrive drive, CancellationToken cancellationToken)
    {
        Report(drive, DriveActivity.Ripping);
        return _handler.HandleAsync(drive, Record, cancellationToken);
    }

    private DiscOutcome Unreadable(StationDrive drive)
    {
        var outcome = new DiscOutcome(drive.Device, DiscStatus.Failed)
        {
            Problem = "The drive could not make out the disc. Clean it, and check that it lies label up.",
        };
        Record(outcome);
        return outcome;
    }

    private void Record(DiscOutcome outcome)
    {
        _journal.Record(outcome, _options.Loader is not null, _after is not null);
        _after?.Add(outcome);
    }

    private void Report(StationDrive drive, DriveActivity activity, string? reason = null)
    {
        if (!_activities.TryGetValue(drive.Device, out DriveActivity before) || before != activity)
        {
            _activities[drive.Device] = activity;
            _tell(new ActivityEvent(drive.Device, activity, reason));
        }
    }
}
