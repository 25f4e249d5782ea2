using CddaSuite.Ripping;

namespace CddaSuite.Cli;

internal static class Paths
{
    /// <summary>A full path as short as it can be said: from the working folder, if it lies below that.</summary>
    public static string ForDisplay(string path, string workingFolder) =>
        Folders.Holds(workingFolder, path) ? Path.GetRelativePath(workingFolder, path) : path;
}
