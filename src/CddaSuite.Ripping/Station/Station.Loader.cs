using CddaSuite.Disc;
using CddaSuite.Drives;
using CddaSuite.Pipeline;

namespace CddaSuite.Ripping;

// A drive that a robot feeds.
internal sealed partial class Station
{
    private async Task ServeByLoaderAsync(StationDrive drive, DriveTray tray, Autoloader arm, CancellationToken cancellationToken)
    {
        for (int failures = 0; _failure is null && !cancellationToken.IsCancellationRequested;)
        {
            // A disc that an earlier run left in the drive comes first.
            Report(drive, DriveActivity.Loading);
            MediaState? state = await Blocking(() => tray.Settle(cancellationToken) switch
            {
                MediaState.NoDisc or MediaState.TrayOpen => arm.Load(tray, cancellationToken),
                var held => held,
            }).ConfigureAwait(false);
            if (state is null)
            {
                Report(
                    drive, DriveActivity.Stopped, cancellationToken.IsCancellationRequested ? null : "The input bin is empty.");
                return;
            }

            DiscOutcome outcome = state is MediaState.Audio or MediaState.NoAudio
                ? await RipAsync(drive, cancellationToken).ConfigureAwait(false)
                : Unreadable(drive);
            try
            {
                // A disc that the drive cannot see goes even after Ctrl-C, or the next run would load another on top of it.
                if (state == MediaState.NoDisc || !cancellationToken.IsCancellationRequested)
                {
                    Report(drive, DriveActivity.Unloading);
                    LoaderBin bin = outcome.NeedsAttention ? LoaderBin.Reject : LoaderBin.Accept;
                    await Blocking(() => arm.Unload(tray, bin, () => outcome = _journal.RecordBin(outcome, bin)))
                        .ConfigureAwait(false);
                }
            }
            finally
            {
                _tell(new DiscEvent(outcome));
            }

            failures = outcome.Status == DiscStatus.Failed ? failures + 1 : 0;
            if (failures == MaxFailuresInARow)
            {
                throw new CddaException(
                    ErrorCodes.DriveFailed,
                    $"{drive.Device} gets no more discs, since {failures} in a row failed in it. "
                    + "Check the drive, and which way up the discs lie.");
            }
        }
    }
}
