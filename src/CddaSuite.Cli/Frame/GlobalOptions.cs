using System.CommandLine;

namespace CddaSuite.Cli;

/// <summary>The options that every command takes.</summary>
internal sealed class GlobalOptions
{
    public SettingOption<string[]> Devices { get; } = new("device", "--device", "-d")
    {
        Description = "A drive, an image (.cue, .toc, .flac), a cdda:// URI, or demo: for the built-in disc",
        HelpName = "source",
        Arity = ArgumentArity.OneOrMore,
        Recursive = true,
    };

    public Option<bool> Json { get; } = new("--json") { Description = "Print the result as JSON", Recursive = true };

    public SettingOption<bool> Offline { get; } = new("offline", "--offline")
    {
        Description = "Look nothing up on the network",
        Recursive = true,
    };

    public Option<bool> Verbose { get; } =
        new("--verbose") { Description = "Add the details for a bug report", Recursive = true };

    public void AddTo(Command root)
    {
        foreach (Option option in (Option[])[Verbose, Offline, Json, Devices])
        {
            root.Options.Insert(0, option);
        }
    }
}
