using CddaSuite.Disc;

namespace CddaSuite.Drives;

internal enum LoaderBin
{
    Accept,
    Reject,
}

/// <summary>A drive as a robot knows it.</summary>
/// <param name="Number">From 1, in the order in which the user named the drives.</param>
/// <param name="Device">Its path or letter.</param>
internal sealed record LoaderBay(int Number, string Device);

/// <summary>
/// A robot's arm. It knows nothing of trays: <see cref="Autoloader"/> has them in place before each call. Calls block and
/// cannot be cancelled, since an arm that is stopped halfway drops its disc. A jam or silence is a <see cref="CddaException"/>.
/// </summary>
internal interface IDiscLoader : IDisposable
{
    /// <summary>Brings the arm to its resting place.</summary>
    void Start();

    /// <summary>Puts the next disc on the open tray; false if the robot reports that it has none.</summary>
    bool Load(LoaderBay bay);

    /// <summary>Takes the disc from the open tray to a bin; false if the robot reports that the tray was empty.</summary>
    bool Unload(LoaderBay bay, LoaderBin bin);
}
