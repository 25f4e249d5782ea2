using CddaSuite.Disc;

namespace CddaSuite.Cli;

internal static class ExitStatus
{
    public const int Done = 0;
    public const int Failed = 1;
    public const int Usage = 2;

    /// <summary>Finished, but a track is suspect or does not match.</summary>
    public const int Doubtful = 3;

    /// <summary>No drive, no disc, or no audio on it.</summary>
    public const int NothingToRead = 4;

    public const int Interrupted = 130;

    public static int Of(string errorCode) => errorCode switch
    {
        ErrorCodes.Usage => Usage,
        ErrorCodes.NoDrive or ErrorCodes.NoDisc or ErrorCodes.NoAudio => NothingToRead,
        Failure.InterruptedCode => Interrupted,
        _ => Failed,
    };
}
