using CddaSuite.Storage;

namespace CddaSuite.Ripping;

internal static class Folders
{
    /// <summary>Whether a full path is a folder's own or lies below it.</summary>
    public static bool Holds(string folder, string path) =>
        path == folder || path.StartsWith(
            Path.EndsInDirectorySeparator(folder) ? folder : folder + Path.DirectorySeparatorChar, StringComparison.Ordinal);

    /// <summary>How a sheet, playlist or report in a folder names a file, on any system.</summary>
    public static string Relative(string folder, string path) =>
        Path.GetRelativePath(folder, path).Replace(Path.DirectorySeparatorChar, '/');

    public static string NearestExisting(string path) =>
        Path.Exists(path) || Path.GetDirectoryName(path) is not { } parent ? path : NearestExisting(parent);

    /// <summary>Removes a folder and its parents for as long as they are empty, short of <paramref name="root"/>.</summary>
    public static void Prune(string folder, string root)
    {
        try
        {
            for (; folder != root && Holds(root, folder); folder = Path.GetDirectoryName(folder)!)
            {
                // Deleting a link would succeed however full its target is.
                if (new DirectoryInfo(folder).LinkTarget is not null)
                {
                    return;
                }

                Directory.Delete(folder);
            }
        }
        catch (Exception error) when (FileErrors.IsFileError(error))
        {
            // It holds something else.
        }
    }
}
