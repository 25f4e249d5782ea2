using CddaSuite.Disc;

namespace CddaSuite.Drives;

internal static class LoaderErrors
{
    /// <summary>The value of <see cref="CddaException.Code"/> when the arm may no longer move.</summary>
    public const string Code = "loader-failed";

    public static CddaException Stopped(string cause) => new(
        Code, $"The loader has stopped: {cause}. Clear the arm and the trays of loose discs, then start the station again.");
}
