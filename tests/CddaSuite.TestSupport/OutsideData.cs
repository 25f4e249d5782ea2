using Xunit;

namespace CddaSuite.TestSupport;

/// <summary>Other people's files with published answers, which their licences keep out of the repository.</summary>
public static class OutsideData
{
    /// <summary>The full path of a file or folder under <c>CDDA_TEST_DATA</c>. Skips the test if it is not there.</summary>
    public static string Find(string relativePath)
    {
        string? root = Environment.GetEnvironmentVariable("CDDA_TEST_DATA");
        string path = Path.Combine(root ?? "", relativePath);
        Assert.SkipUnless(!string.IsNullOrEmpty(root) && Path.Exists(path), $"Needs {relativePath} under CDDA_TEST_DATA.");
        return Path.GetFullPath(path);
    }
}
