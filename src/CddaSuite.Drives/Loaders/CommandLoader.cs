using System.Globalization;

namespace CddaSuite.Drives;

/// <summary>Any other robot, through a command of the user's that is given one more word: load, accept or reject.</summary>
internal sealed class CommandLoader(string command, TimeSpan timeout) : IDiscLoader
{
    /// <summary>The exit status for "there was no disc to move", as it is for cdda itself.</summary>
    private const int NoDisc = 4;

    public void Start()
    {
    }

    public bool Load(LoaderBay bay) => Run("load", bay);

    public bool Unload(LoaderBay bay, LoaderBin bin) => Run(bin == LoaderBin.Accept ? "accept" : "reject", bay);

    public void Dispose()
    {
    }

    private bool Run(string action, LoaderBay bay)
    {
        var variables = new Dictionary<string, string?>
        {
            ["CDDA_DISC_DEVICE"] = bay.Device,
            ["CDDA_DISC_DRIVE"] = bay.Number.ToString(CultureInfo.InvariantCulture),
        };

        // Ctrl-C reaches every process of the terminal, and must not end a move halfway.
        string line = $"{(OperatingSystem.IsWindows() ? "" : "trap '' INT HUP; ")}{command} {action}";
        ShellResult result = ShellCommand.RunAsync(line, variables, timeout, CancellationToken.None).GetAwaiter().GetResult();
        return result.ExitStatus is 0 or NoDisc
            ? result.ExitStatus == 0
            : throw LoaderErrors.Stopped($"'{command} {action}' {result.Fault}");
    }
}
