using System.CommandLine;
using System.CommandLine.Parsing;

namespace CddaSuite.Cli;

/// <summary>How words are parsed, whether they come from the command line, the environment or the settings file.</summary>
internal static class Parsing
{
    /// <summary>No response files: a path may begin with @.</summary>
    public static ParserConfiguration Configuration { get; } = new() { ResponseFileTokenReplacer = null };

    /// <summary>The error in one sentence, without the names of .NET types.</summary>
    public static string Explain(ParseError error)
    {
        if (error.SymbolResult is OptionResult { Tokens: [.., var value], Option: var option }
            && error.Message.StartsWith("Cannot parse argument", StringComparison.Ordinal))
        {
            return $"{option.Name} takes {Describe(option)}, not '{value.Value}'.";
        }

        return string.Join(' ', error.Message.Split(['\r', '\n', '\t'], StringSplitOptions.RemoveEmptyEntries))
            .TrimEnd('.') + ".";
    }

    private static string Describe(Option option)
    {
        Type type = Nullable.GetUnderlyingType(option.ValueType) ?? option.ValueType;
        return type.IsEnum ? $"one of {string.Join(", ", Enum.GetNames(type)).ToLowerInvariant()}"
            : type == typeof(bool) ? "true or false"
            : type == typeof(int) || type == typeof(long) ? "a whole number"
            : type == typeof(double) ? "a number"
            : "another kind of value";
    }
}
