namespace CddaSuite.Storage;

/// <summary>Where the suite keeps a user's files. The XDG variables are honoured on every system.</summary>
internal static class UserFolders
{
    /// <summary>Settings and what has been learnt about drives.</summary>
    public static string Config => Find("XDG_CONFIG_HOME", Environment.SpecialFolder.ApplicationData, ".config");

    /// <summary>Spools, replies of services and records of work under way: losing them costs only time.</summary>
    public static string Cache => Find("XDG_CACHE_HOME", Environment.SpecialFolder.LocalApplicationData, ".cache");

    private static string Find(string variable, Environment.SpecialFolder onWindows, string underHome)
    {
        // XDG Base Directory Specification: a relative path is invalid and is ignored.
        if (Environment.GetEnvironmentVariable(variable) is { } chosen && Path.IsPathRooted(chosen))
        {
            return Path.Combine(chosen, "cdda");
        }

        return OperatingSystem.IsWindows()
            ? Path.Combine(Special(onWindows), "cdda")
            : Path.Combine(Special(Environment.SpecialFolder.UserProfile), underHome, "cdda");
    }

    private static string Special(Environment.SpecialFolder folder) =>
        Environment.GetFolderPath(folder, Environment.SpecialFolderOption.DoNotVerify);
}
