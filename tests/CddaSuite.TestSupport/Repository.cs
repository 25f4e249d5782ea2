namespace CddaSuite.TestSupport;

public static class Repository
{
    /// <summary>The checkout that the running tests were built from.</summary>
    public static string Root { get; } = FindRoot(new DirectoryInfo(AppContext.BaseDirectory));

    private static string FindRoot(DirectoryInfo folder) => File.Exists(Path.Combine(folder.FullName, "CddaSuite.sln"))
        ? folder.FullName
        : FindRoot(folder.Parent ?? throw new DirectoryNotFoundException("The tests must run inside the checkout."));
}
