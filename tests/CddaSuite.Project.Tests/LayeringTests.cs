using System.Xml.Linq;

namespace CddaSuite.Project.Tests;

public class LayeringTests
{
    private static readonly string Source = Path.Combine(Repository.Root, "src");

    /// <summary>The projects in the order in which the architecture page lists them.</summary>
    private static readonly List<string> Layers =
    [
        .. File.ReadLines(Path.Combine(Repository.Root, "docs", "architecture.md"))
            .Where(line => line.StartsWith("| `CddaSuite.", StringComparison.Ordinal))
            .Select(line => line.Split('`')[1]),
    ];

    [Fact]
    public void Each_project_refers_only_to_those_above_it()
    {
        Assert.Equal(Directory.GetDirectories(Source).Select(Path.GetFileName).Order(), Layers.Order());
        Assert.All(Layers, project => Assert.Empty(Reach(project).Except(Layers.TakeWhile(layer => layer != project))));
    }

    [Theory]
    [InlineData("CddaSuite.Rtsp", "CddaSuite.Drives")]
    [InlineData("CddaSuite.Drives", "CddaSuite.Audio")]
    [InlineData("CddaSuite.Ripping", "CddaSuite.Simulator")]
    [InlineData("CddaSuite.Lookup", "CddaSuite.Pipeline")]
    public void Some_projects_know_nothing_of_each_other(string project, string stranger) =>
        Assert.DoesNotContain(stranger, Reach(project));

    private static IEnumerable<string> Reach(string project) => XDocument.Load(Path.Combine(Source, project, project + ".csproj"))
        .Descendants("ProjectReference")
        .Select(reference => Path.GetFileNameWithoutExtension((string)reference.Attribute("Include")!))
        .SelectMany(other => Reach(other).Append(other));
}
