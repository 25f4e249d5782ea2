using System.Globalization;
using System.Text;
using CddaSuite.Disc;
using CddaSuite.Storage;
using Tomlyn;
using Tomlyn.Parsing;

namespace CddaSuite.Cli;

/// <summary>Reads <c>config.toml</c> into a flat list of settings.</summary>
internal static class SettingsFile
{
    public const string VersionKey = "version";
    public const int MaxBytes = 256 * 1024;
    public const int MaxDepth = 8;
    private const int Version = 1;

    public static string DefaultPath => Path.Combine(UserFolders.Config, "config.toml");

    public static IReadOnlyList<SettingValue> Read(string path) =>
        Parse(InputFile.ReadNamed(path, MaxBytes) ?? throw TooLong(path), path);

    public static IReadOnlyList<SettingValue> Parse(byte[] bytes, string path)
    {
        string text = bytes.Length <= MaxBytes ? Decode(bytes, path) : throw TooLong(path);
        List<SettingValue> values;
        try
        {
            values = Flatten(TomlParser.Create(text), path);
        }
        catch (TomlException error)
        {
            int line = error.Line ?? 1;
            string written = text.Split('\n').ElementAtOrDefault(line - 1) ?? "";
            string hint = written.AsSpan().ContainsAny("\u00A0“”‘’") ? "Retype the line with plain spaces and quotes."
                : written.Contains('\\') ? @"Put a path with backslashes in single quotes: 'C:\Music'."
                : "Write key = \"text\", key = 12 or key = true.";
            string fault = error.Diagnostics.Count > 0 ? error.Diagnostics[0].Message : error.Message;
            throw Wrong($"{path}, line {line}", $"{fault.TrimEnd('.', ' ')}. {hint}");
        }

        if (values.Find(value => value.Key == VersionKey) is { } version && version.AsNumber() > Version)
        {
            throw version.Wrong($"the file is for a newer cdda; this one reads version {Version}. Upgrade cdda.");
        }

        return values.GroupBy(value => value.Key).FirstOrDefault(same => same.Count() > 1) is { } repeated
            ? throw repeated.Last().Wrong("it is set twice. Remove one.")
            : values;
    }

    // TOML is UTF-8, but Notepad and PowerShell also save UTF-16, with a mark that says so.
    private static string Decode(byte[] bytes, string path)
    {
        using var reader = new StreamReader(new MemoryStream(bytes), Encoding.UTF8, detectEncodingFromByteOrderMarks: true);

        // A comment in another encoding does no harm. The parser would refuse the mark that stands for its letters.
        string[] lines = [.. reader.ReadToEnd().TrimEnd('\u001A').Replace("\r\n", "\n").Split('\n', '\r')
            .Select(line => line.TrimStart().StartsWith('#') ? line.Replace('\uFFFD', '?') : line)];
        int bad = Array.FindIndex(lines, line => line.AsSpan().ContainsAny('\uFFFD', '\0'));
        return bad < 0
            ? string.Join('\n', lines)
            : throw Wrong($"{path}, line {bad + 1}", "it is not UTF-8. Save the file as UTF-8.");
    }

    private static List<SettingValue> Flatten(TomlParser parser, string path)
    {
        List<SettingValue> values = [];
        List<string> tables = [];
        List<string>? array = null;
        (string name, int line) = ("", 1);
        while (parser.MoveNext())
        {
            switch (parser.Current.Kind)
            {
                case TomlParseEventKind.PropertyName:
                    (name, line) = (parser.GetPropertyName(), parser.Current.Line);
                    break;
                case TomlParseEventKind.StartTable or TomlParseEventKind.StartArray
                    when array is not null || tables.Count > MaxDepth:
                    throw Wrong($"{path}, line {line}", "no setting is nested like this. Use [table] and key = value.");
                case TomlParseEventKind.StartTable:
                    tables.Add(name);
                    break;
                case TomlParseEventKind.EndTable:
                    tables.RemoveAt(tables.Count - 1);
                    break;
                case TomlParseEventKind.StartArray:
                    array = [];
                    break;
                case TomlParseEventKind.EndArray:
                    Add([.. array!]);
                    array = null;
                    break;
                case var _ when ScalarText(parser) is { } text:
                    if (array is null)
                    {
                        Add([text]);
                    }

                    array?.Add(text);
                    break;
            }
        }

        return values;

        void Add(string[] items)
        {
            // The outermost table is the document, which has no name.
            string[] key = [.. tables.Skip(1), name];
            values.Add(new SettingValue(key, items, $"{path}, line {line}, {string.Join('.', key)}"));
        }
    }

    private static string? ScalarText(TomlParser parser) => parser.Current.Kind switch
    {
        TomlParseEventKind.String => parser.GetString(),
        TomlParseEventKind.Integer => parser.Current.GetInt64().ToString(CultureInfo.InvariantCulture),
        TomlParseEventKind.Float => parser.Current.GetDouble().ToString(CultureInfo.InvariantCulture),
        TomlParseEventKind.Boolean => parser.Current.GetBoolean() ? "true" : "false",
        TomlParseEventKind.DateTime => parser.Current.GetTomlDateTime().ToString(),
        _ => null,
    };

    private static CddaException TooLong(string path) => Wrong(path, $"it is over {MaxBytes / 1024} KiB.");

    private static CddaException Wrong(string origin, string fault) => new(ErrorCodes.Usage, $"{origin}: {fault}");
}
