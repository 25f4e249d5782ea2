using System.CommandLine;
using System.Globalization;
using CddaSuite.Disc;

namespace CddaSuite.Cli;

/// <summary>A setting as it was written.</summary>
/// <param name="Path">The parts of its key.</param>
/// <param name="Items">Its value as text, or each value of its array.</param>
/// <param name="Origin">Where it was written, for messages.</param>
internal sealed record SettingValue(string[] Path, string[] Items, string Origin)
{
    /// <summary>The key in its one spelling: lower case, with hyphens.</summary>
    public string Key => string.Join('.', Path).ToLowerInvariant().Replace('_', '-');

    public string Text => string.Join(',', Items);

    public bool AsFlag() => Text.Trim().ToLowerInvariant() switch
    {
        "true" or "yes" or "on" or "1" => true,
        "false" or "no" or "off" or "0" => false,
        _ => throw Wrong($"'{Text}' is neither true nor false."),
    };

    public int AsNumber() => int.TryParse(Text, NumberStyles.Integer, CultureInfo.InvariantCulture, out int number)
        ? number
        : throw Wrong($"'{Text}' is not a whole number.");

    /// <summary>The value that the option would have if this had been typed after its flag.</summary>
    public T? ParseAs<T>(Option<T> option)
    {
        string[] words = typeof(T) == typeof(bool) || typeof(T) == typeof(bool?) ? [AsFlag().ToString()]
            : option.Arity.MaximumNumberOfValues > 1 ? Items
            : [Text];
        ParseResult parsed = new Command("setting") { option }
            .Parse([.. words.SelectMany(word => (string[])[option.Name, ExpandHome(word)])], Parsing.Configuration);
        return parsed.Errors is [var error, ..] ? throw Wrong(Parsing.Explain(error)) : parsed.GetValue(option);
    }

    public CddaException Wrong(string fault) => new(ErrorCodes.Usage, $"{Origin}: {fault}");

    // No shell has seen this text, yet people write paths in it as they would for one.
    private static string ExpandHome(string word) => word is "~" or ['~', '/' or '\\', ..]
        ? Environment.GetFolderPath(Environment.SpecialFolder.UserProfile, Environment.SpecialFolderOption.DoNotVerify)
            + word[1..]
        : word;
}
