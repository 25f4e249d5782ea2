using System.CommandLine;

namespace CddaSuite.Cli;

internal interface ISetting
{
    /// <summary>The name in the settings file, such as <c>rip.format</c>, which is also <c>CDDA_RIP_FORMAT</c>.</summary>
    string Key { get; }
}

/// <summary>An option that can also be set in the environment or the settings file, with the same parser and checks.</summary>
internal sealed class SettingOption<T>(string key, string name, params string[] aliases) : Option<T>(name, aliases), ISetting
{
    public string Key => key;
}
