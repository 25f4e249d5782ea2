using CddaSuite.Disc;
using CddaSuite.Pipeline;

namespace CddaSuite.Drives;

/// <summary>
/// A drive's tray, worked between rips and watched during them. The drive is opened anew for each command, so that one
/// that was unplugged and has come back is found again. Calls block, and may come from any thread.
/// </summary>
/// <param name="device">The drive's name.</param>
/// <param name="open">Opens the drive; if given true, for itself alone, which fails while anyone else is reading it.</param>
internal sealed class DriveTray(string device, Func<bool, CdDrive> open)
{
    private readonly Lock _gate = new();
    private bool _wasClosed;

    public string Device => device;

    /// <summary>How often a tray or a disc that is on its way is asked about.</summary>
    public TimeSpan PollInterval { get; init; } = TimeSpan.FromMilliseconds(250);

    /// <summary>Drives report an open tray as soon as it starts to move; this is how long it may take to be fully out.</summary>
    public TimeSpan TravelTime { get; init; } = TimeSpan.FromSeconds(5);

    /// <summary>How many polls a disc gets to spin up: a minute's worth.</summary>
    public int MaxPolls { get; init; } = 240;

    /// <summary>
    /// Whether the tray is known to be in: the drive says so or, if it no longer answers, said so last and has not been
    /// told to open since.
    /// </summary>
    public bool IsKnownClosed()
    {
        try
        {
            // Its own rip may be holding the drive.
            Use(Look, exclusive: false);
        }
        catch (CddaException)
        {
            // What it said last stands.
        }

        return Volatile.Read(ref _wasClosed);
    }

    public MediaState Look() => Use(Look);

    /// <summary>
    /// The state once a disc has spun up. It is still <see cref="MediaState.Loading"/> for one that never does.
    /// </summary>
    public MediaState Settle(CancellationToken cancellationToken)
    {
        MediaState state = Look();
        for (int polls = 0; polls < MaxPolls && state is (MediaState.Loading or MediaState.Unknown); polls++)
        {
            cancellationToken.ThrowIfCancellationRequested();
            Thread.Sleep(PollInterval);
            state = Look();
        }

        return state;
    }

    /// <summary>The ID of the audio disc in the drive, or null if there is none or its table cannot be read.</summary>
    public string? FindDiscId()
    {
        try
        {
            return Use(drive => new DiscIds(drive.ReadToc()).MusicBrainz);
        }
        catch (CddaException)
        {
            return null;
        }
    }

    public void Eject() => Use(drive =>
    {
        _wasClosed = false;
        drive.Eject();
        return true;
    });

    /// <summary>Opens the tray and waits for it; false unless the drive then says that it is open.</summary>
    public bool TryOpen()
    {
        Eject();
        Thread.Sleep(TravelTime);
        bool isOpen = Look() == MediaState.TrayOpen;

        // A drive that cannot tell an open tray from an empty one has just called it closed.
        Volatile.Write(ref _wasClosed, false);
        return isOpen;
    }

    /// <summary>Closes the tray unless it is known to be in, and gives what the drive then holds.</summary>
    public MediaState Close()
    {
        if (!Volatile.Read(ref _wasClosed) || Look() == MediaState.TrayOpen)
        {
            // Some drives report an empty tray for a moment before they notice the disc on it.
            Use(drive => drive.CloseTray());
            Thread.Sleep(TravelTime);
        }

        MediaState state = Settle(CancellationToken.None);
        Volatile.Write(ref _wasClosed, state is not (MediaState.TrayOpen or MediaState.Unknown));
        return state;
    }

    private MediaState Look(CdDrive drive)
    {
        MediaState state = drive.GetMediaState();

        // A drive is also "becoming ready" while its tray is still on the way in.
        _wasClosed = state is MediaState.Unknown or MediaState.Loading ? _wasClosed : state != MediaState.TrayOpen;
        return state;
    }

    private T Use<T>(Func<CdDrive, T> action, bool exclusive = true)
    {
        lock (_gate)
        {
            using CdDrive drive = open(exclusive);
            return action(drive);
        }
    }
}
