using System.Collections.Concurrent;
using System.Diagnostics;
using CddaSuite.Disc;
using CddaSuite.Drives;
using CddaSuite.Pipeline;

namespace CddaSuite.Ripping;

// A drive that a person feeds.
internal sealed partial class Station
{
    private readonly ConcurrentDictionary<string, long> _idleSince = new();

    private bool HasIdledOut => _options.IdleLimit is { } limit && _options.Drives.All(drive => drive.Tray is null
        || (_idleSince.TryGetValue(drive.Device, out long since) && Stopwatch.GetElapsedTime(since) >= limit));

    private async Task ServeByHandAsync(StationDrive drive, DriveTray tray, CancellationToken cancellationToken)
    {
        // The disc just done, for as long as it has not been seen to leave: a tray may fail to open.
        DiscOutcome? done = null;
        string? doneId = null;
        for (int failures = 0; _failure is null;)
        {
            MediaState? state = await LookAsync(drive, tray, cancellationToken).ConfigureAwait(false);
            bool holdsDisc = state is MediaState.Audio or MediaState.NoAudio or MediaState.Loading;
            bool hasLeft = state switch
            {
                _ when done is null => true,
                MediaState.NoDisc or MediaState.TrayOpen => true,

                // A rip that failed because its drive dropped out is resumed when the drive is back, but not for ever.
                null => done.Status == DiscStatus.Failed && failures < MaxFailuresInARow,
                _ => holdsDisc && await Blocking(tray.FindDiscId).ConfigureAwait(false) != doneId,
            };
            done = hasLeft ? null : done;
            if (!holdsDisc || done is not null)
            {
                _idleSince.TryAdd(drive.Device, Stopwatch.GetTimestamp());
                if (HasIdledOut)
                {
                    return;
                }

                await Task.Delay(_options.PollInterval, cancellationToken).ConfigureAwait(false);
                continue;
            }

            _idleSince.TryRemove(drive.Device, out _);
            doneId = await Blocking(tray.FindDiscId).ConfigureAwait(false);
            done = state == MediaState.Loading
                ? Unreadable(drive)
                : await RipAsync(drive, cancellationToken).ConfigureAwait(false);
            failures = done.Status == DiscStatus.Failed ? failures + 1 : 0;
            await EjectAsync(drive, tray).ConfigureAwait(false);
            _tell(new DiscEvent(done));
        }
    }

    /// <summary>What the drive holds once any disc has spun up, or null if it does not answer.</summary>
    private async Task<MediaState?> LookAsync(StationDrive drive, DriveTray tray, CancellationToken cancellationToken)
    {
        try
        {
            MediaState state = await Blocking(() => tray.Settle(cancellationToken)).ConfigureAwait(false);
            _driveProblems.TryRemove(drive.Device, out _);
            Report(drive, DriveActivity.Waiting);
            return state;
        }
        catch (CddaException error)
        {
            Report(drive, DriveActivity.Offline, _driveProblems[drive.Device] = error.Message);
            return null;
        }
    }

    private async Task EjectAsync(StationDrive drive, DriveTray tray)
    {
        try
        {
            Report(drive, DriveActivity.Unloading);
            await Blocking(tray.Eject).ConfigureAwait(false);
        }
        catch (CddaException error)
        {
            _tell(new MessageEvent(drive.Device, new WarningMessage(error.Message)));
        }
    }
}
