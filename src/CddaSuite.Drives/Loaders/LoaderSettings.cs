using System.IO.Ports;
using CddaSuite.Disc;

namespace CddaSuite.Drives;

/// <summary>A loader as the user names it: <c>KIND:PORT[,name=value…]</c>, or <c>command:COMMAND</c>.</summary>
internal sealed class LoaderSettings
{
    /// <summary>Twice what the one known driver of these robots waits.</summary>
    private const int DefaultTimeoutSeconds = 60;

    private const int MaxTimeoutSeconds = 3600;

    private static readonly TimeSpan CommandTimeout = TimeSpan.FromMinutes(5);

    private readonly string _text;
    private readonly string _port;
    private readonly Dictionary<string, string> _unused = new(StringComparer.OrdinalIgnoreCase);
    private readonly List<string> _known = [];

    private LoaderSettings(string text, string target)
    {
        string[] parts = target.Split(',', StringSplitOptions.TrimEntries);
        (_text, _port) = (text, parts[0]);
        foreach (string[] pair in parts.Skip(1).Select(part => part.Split('=', 2, StringSplitOptions.TrimEntries)))
        {
            _unused[pair[0]] = pair.ElementAtOrDefault(1) ?? "";
        }
    }

    /// <summary>Checks the settings and opens the port. Nothing moves yet.</summary>
    public static IDiscLoader Open(string text, int driveCount)
    {
        string[] parts = text.Split(':', 2, StringSplitOptions.TrimEntries);
        var settings = new LoaderSettings(text, parts.ElementAtOrDefault(1) ?? "");
        return (settings._port.Length == 0 ? null : parts[0].ToLowerInvariant()) switch
        {
            "generic" => new GenericLoader(settings),
            "aleratec" when driveCount > AleratecLoader.MaxDrives =>
                throw settings.Wrong($"it has {AleratecLoader.MaxDrives} drives at most"),
            "aleratec" => new AleratecLoader(settings),
            "command" => new CommandLoader(parts[1], CommandTimeout),
            _ => throw settings.Wrong("write generic:PORT, aleratec:PORT or command:COMMAND"),
        };
    }

    public string? Text(string name)
    {
        _known.Add(name);
        return !_unused.Remove(name, out string? value) ? null : value.Length > 0 ? value : throw Wrong($"{name} needs a value");
    }

    public bool Flag(string name) => Text(name)?.ToLowerInvariant() switch
    {
        null or "no" or "false" => false,
        "yes" or "true" => true,
        _ => throw Wrong($"{name} must be yes or no"),
    };

    public int Number(string name, int usual, int min, int max) => Text(name) is not { } text ? usual
        : int.TryParse(text, null, out int number) && number >= min && number <= max ? number
        : throw Wrong($"{name} must be a number from {min} to {max}");

    /// <summary>Opens the port, once the loader has taken its own settings; any that is left is a mistake.</summary>
    public SerialLine OpenPort(Parity parity)
    {
        int baudRate = Number("baud", 9600, 300, 115_200),
            seconds = Number("timeout", DefaultTimeoutSeconds, 1, MaxTimeoutSeconds);
        return _unused.Count == 0
            ? new SerialLine(_port, baudRate, parity, TimeSpan.FromSeconds(seconds))
            : throw Wrong($"it has no setting '{_unused.Keys.First()}', only {string.Join(", ", _known)}");
    }

    public CddaException Wrong(string fault) => new(ErrorCodes.Usage, $"Cannot use the loader '{_text}': {fault}.");
}
