using System.CommandLine;

namespace CddaSuite.Cli;

/// <summary>Every command, in the order in which help lists them.</summary>
internal static class CommandList
{
    public static RootCommand Create() => new("Rips audio CDs with proof, streams them over RTSP and plays them.")
    {
        // The disc
        new RipCommand(),
        new TocCommand(),
        new StationCommand(),

        // Files that exist already
        new VerifyCommand(),
        new RepairCommand(),
        new TagCommand(),

        // Listening
        new PlayCommand(),
        new ServeCommand(),

        // Drives
        new DrivesCommand(),
        new DriveCommand(),

        // The shell
        new CompletionCommand(),
    };
}
