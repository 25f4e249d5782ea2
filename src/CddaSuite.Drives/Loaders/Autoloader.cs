using CddaSuite.Disc;
using CddaSuite.Pipeline;

namespace CddaSuite.Drives;

/// <summary>
/// One arm shared by several drives. The arm moves only while one tray is known to be out and all others to be in, and
/// what it claims is checked with the drive. After its first failure, neither the arm nor any tray moves again.
/// </summary>
/// <remarks>
/// Calls block and take turns. They throw a <see cref="CddaException"/> with <see cref="LoaderErrors.Code"/> once the arm
/// has stopped, and with another code if only that drive is of no more use.
/// </remarks>
internal sealed class Autoloader(IDiscLoader loader, IReadOnlyList<DriveTray> trays)
{
    private readonly Lock _arm = new();
    private CddaException? _failure;
    private bool _isInputEmpty;

    public void Start() => Guarded(() =>
    {
        foreach (DriveTray tray in trays)
        {
            Close(tray);
        }

        loader.Start();
        return true;
    });

    /// <summary>
    /// Loads an empty drive and gives what it then sees; null if there are no discs left, or the turn is no longer wanted.
    /// </summary>
    public MediaState? Load(DriveTray tray, CancellationToken cancellationToken) => Guarded<MediaState?>(() =>
    {
        if (_isInputEmpty || cancellationToken.IsCancellationRequested)
        {
            return null;
        }

        Present(tray);
        bool claimsLoaded = Moved(() => loader.Load(BayOf(tray)));

        // The Kodak robot reports a failure for each of its last five discs, and loads them all the same.
        MediaState state = Close(tray);
        _isInputEmpty = !claimsLoaded && state == MediaState.NoDisc;
        return _isInputEmpty ? null : state;
    });

    /// <summary>Moves a drive's disc to a bin, and makes sure that it has gone: a second disc on top would ruin both.</summary>
    /// <param name="tray">The drive's tray.</param>
    /// <param name="bin">Where the disc goes.</param>
    /// <param name="moved">Called before the arm takes another disc, so in the order of the pile.</param>
    public void Unload(DriveTray tray, LoaderBin bin, Action moved) => Guarded(() =>
    {
        bool isSeen = tray.Look() != MediaState.NoDisc;
        Present(tray);
        bool claimsMoved = Moved(() => loader.Unload(BayOf(tray), bin));
        if (Close(tray) != MediaState.NoDisc)
        {
            throw LoaderErrors.Stopped($"the disc is still in {tray.Device} after the arm went for it");
        }

        if (!claimsMoved && !isSeen)
        {
            throw LoaderErrors.Stopped($"a disc went missing on its way to {tray.Device}");
        }

        moved();
        return true;
    });

    private static MediaState Close(DriveTray tray)
    {
        try
        {
            return tray.Close() is not (MediaState.TrayOpen or MediaState.Unknown) and var state
                ? state
                : throw LoaderErrors.Stopped($"the tray of {tray.Device} did not close");
        }
        catch (CddaException error) when (error.Code != LoaderErrors.Code)
        {
            throw LoaderErrors.Stopped($"the tray of {tray.Device} may be out ({error.Message.TrimEnd('.')})");
        }
    }

    private static bool Moved(Func<bool> move)
    {
        try
        {
            return move();
        }
        catch (Exception error) when (error is not CddaException { Code: LoaderErrors.Code })
        {
            throw LoaderErrors.Stopped(error.Message.TrimEnd('.'));
        }
    }

    private LoaderBay BayOf(DriveTray tray) => new(trays.TakeWhile(other => other != tray).Count() + 1, tray.Device);

    /// <summary>
    /// Leaves this tray out and the others in. A tray that will not open is shut again, and its drive given up.
    /// </summary>
    private void Present(DriveTray tray)
    {
        // A drive that has gone must fail here, before it is told to open and its tray becomes unknown.
        tray.Look();
        try
        {
            if (!tray.TryOpen())
            {
                throw new CddaException(
                    ErrorCodes.DriveFailed, $"{tray.Device} does not report its tray as open. Check the tray.");
            }
        }
        catch (CddaException)
        {
            Close(tray);
            throw;
        }

        if (trays.FirstOrDefault(other => other != tray && !other.IsKnownClosed()) is { } inTheWay)
        {
            throw LoaderErrors.Stopped($"the tray of {inTheWay.Device} is out, in the arm's way");
        }
    }

    private T Guarded<T>(Func<T> action)
    {
        lock (_arm)
        {
            try
            {
                return _failure is null ? action() : throw _failure;
            }
            catch (CddaException error) when (error.Code == LoaderErrors.Code)
            {
                _failure = error;
                throw;
            }
        }
    }
}
