using System.CommandLine;
using System.Diagnostics.CodeAnalysis;

namespace CddaSuite.Cli;

/// <summary>What a running command was asked for, and where it answers.</summary>
internal sealed class CommandContext(
    ParseResult parsed, GlobalOptions globals, Settings settings, Terminal terminal, JsonOutput? json)
{
    public Settings Settings => settings;

    public Terminal Terminal => terminal;

    /// <summary>Where the result goes under <c>--json</c>, when nothing else may go to standard output; otherwise null.</summary>
    public JsonOutput? Json => json;

    [MemberNotNullWhen(true, nameof(Json))]
    public bool IsJson => Json is not null;

    /// <summary>
    /// Whether a question may be asked: there is a terminal, and a person rather than a script reads the result.
    /// </summary>
    public bool CanPrompt => !IsJson && terminal.IsInteractive;

    public bool Offline => Get(globals.Offline);

    public IReadOnlyList<string> Devices => Get(globals.Devices) ?? [];

    public IReadOnlyList<string> DevicesOnCommandLine => HasFlag(globals.Devices) ? Devices : [];

    /// <summary>The source named by <c>--device</c> or its setting; null to find a drive.</summary>
    public string? Device => Devices is [var first, ..] ? first : null;

    /// <summary>
    /// An option's flag; for a <see cref="SettingOption{T}"/> then the environment and the file; last, its default.
    /// </summary>
    public T? Get<T>(Option<T> option) =>
        !HasFlag(option) && option is SettingOption<T> setting && settings.Find(setting.Key) is { } value
            ? value.ParseAs(option)
            : parsed.GetValue(option);

    public T? Get<T>(Argument<T> argument) => parsed.GetValue(argument);

    /// <summary>Whether the option is on the command line itself.</summary>
    public bool HasFlag(Option option) => parsed.GetResult(option) is { Implicit: false };
}
