using CddaSuite.Pipeline;

namespace CddaSuite.Drives;

/// <summary>
/// Watches the machine's drives from <see cref="State.Paused"/> up. It posts a <see cref="DeviceAddedMessage"/> for each drive
/// that it finds, then a <see cref="DeviceChangedMessage"/> or <see cref="DeviceRemovedMessage"/> as trays, discs and drives
/// change.
/// </summary>
public sealed class DriveMonitor : Element
{
    internal static readonly TimeSpan PollInterval = TimeSpan.FromSeconds(1);

    private readonly Func<IReadOnlyList<DeviceInfo>> _list;
    private readonly TimeProvider _time;
    private IReadOnlyList<DeviceInfo> _known = [];
    private (PeriodicTimer Timer, Task Polling)? _watch;

    /// <summary>Creates a monitor of every drive.</summary>
    public DriveMonitor()
        : this(DriveDiscovery.List, TimeProvider.System)
    {
    }

    internal DriveMonitor(Func<IReadOnlyList<DeviceInfo>> list, TimeProvider time) => (_list, _time) = (list, time);

    /// <summary>The drives as last seen.</summary>
    public IReadOnlyList<DeviceInfo> Devices => Volatile.Read(ref _known);

    /// <inheritdoc/>
    protected override async ValueTask OnStateChangeAsync(State previous, State current, CancellationToken cancellationToken)
    {
        if ((previous, current) is (State.Ready, State.Paused))
        {
            await Task.Run(Poll, cancellationToken).ConfigureAwait(false);
            var timer = new PeriodicTimer(PollInterval, _time);
            _watch = (timer, WatchAsync(timer));
        }
        else if (current == State.Ready && _watch is var (timer, polling))
        {
            timer.Dispose();
            await polling.ConfigureAwait(false);
            (_watch, _known) = (null, []);
        }
    }

    private async Task WatchAsync(PeriodicTimer timer)
    {
        try
        {
            while (await timer.WaitForNextTickAsync().ConfigureAwait(false))
            {
                Poll();
            }
        }
        catch (Exception error)
        {
            Post(new ErrorMessage(error));
        }
    }

    private void Poll()
    {
        IReadOnlyList<DeviceInfo> now = _list(), before = Interlocked.Exchange(ref _known, now);
        foreach (DeviceInfo gone in before.ExceptBy(now.Select(drive => drive.Device), drive => drive.Device))
        {
            Post(new DeviceRemovedMessage(gone));
        }

        foreach (DeviceInfo drive in now.Except(before))
        {
            Post(before.Any(old => old.Device == drive.Device) ? new DeviceChangedMessage(drive) : new DeviceAddedMessage(drive));
        }
    }
}
