using System.CommandLine;

namespace CddaSuite.Cli;

/// <summary>What the environment and, failing that, the settings file say.</summary>
internal sealed class Settings(IReadOnlyList<SettingValue> file, Func<string, string?> environment)
{
    /// <summary>The keys that are no <see cref="SettingOption{T}"/>'s. One that ends in a dot is a table of free keys.</summary>
    private static readonly string[] KeysWithoutFlags =
    [
        SettingsFile.VersionKey,
        "accuraterip.url", "accuraterip.enabled",
        "ctdb.url", "ctdb.enabled",
        "musicbrainz.url", "musicbrainz.enabled", "musicbrainz.countries",
        "coverart.url", "coverart.enabled",
        "cddb.url", "cddb.enabled", "cddb.email",
        "quirks.",
    ];

    /// <summary>
    /// Reads the user's file, if there is one, and warns of each key that nothing in <paramref name="root"/> uses.
    /// </summary>
    public static Settings Load(Command root, Action<string> warn)
    {
        string path = SettingsFile.DefaultPath;
        IReadOnlyList<SettingValue> file = File.Exists(path) ? SettingsFile.Read(path) : [];
        string[] known = file.Count == 0 ? [] : [.. KnownKeys(root)];
        foreach (SettingValue value in file.Where(value => !known.Any(key => Covers(key, value.Key))))
        {
            string hint = known.FirstOrDefault(key => LastPart(key) == LastPart(value.Key)) is { } elsewhere
                ? $" Did you mean '{elsewhere}'?"
                : Spelling.Suggest(value.Key, known);
            warn($"{value.Origin}: there is no such setting, so it is ignored.{hint}");
        }

        return new Settings(file, Environment.GetEnvironmentVariable);

        static bool Covers(string key, string written) =>
            key.EndsWith('.') ? written.StartsWith(key, StringComparison.Ordinal) : written == key;

        static string LastPart(string key) => key[(key.LastIndexOf('.') + 1)..];
    }

    public static IEnumerable<string> KnownKeys(Command root) => OptionKeys(root).Concat(KeysWithoutFlags).Distinct();

    public static string VariableFor(string key) => "CDDA_" + key.ToUpperInvariant().Replace('.', '_').Replace('-', '_');

    /// <summary>A setting, or null if it is not set. An empty variable counts as not set.</summary>
    public SettingValue? Find(string key) => environment(VariableFor(key)) is { Length: > 0 } text
        ? new SettingValue(key.Split('.'), [text], VariableFor(key))
        : file.FirstOrDefault(value => value.Key == key);

    /// <summary>Everything in the file under a table of free keys, such as <c>[quirks."VENDOR MODEL"]</c>.</summary>
    public IEnumerable<SettingValue> Table(string name) =>
        file.Where(value => value.Key.StartsWith(name + ".", StringComparison.Ordinal));

    private static IEnumerable<string> OptionKeys(Command command) =>
        command.Options.OfType<ISetting>().Select(setting => setting.Key).Concat(command.Subcommands.SelectMany(OptionKeys));
}
