using System.Text.RegularExpressions;

namespace CddaSuite.Project.Tests;

public partial class DocsTests
{
    private static readonly string[] Pages =
        [Path.Combine(Repository.Root, "README.md"), .. Directory.GetFiles(
            Path.Combine(Repository.Root, "docs"), "*.md", SearchOption.AllDirectories)];

    [Fact]
    public void Every_example_is_compiled_here()
    {
        string compiled = Unindented(string.Concat(
            Directory.GetFiles(Path.Combine(Repository.Root, "tests", "CddaSuite.Project.Tests"), "*.cs")
                .Select(File.ReadAllText)));
        string[] examples =
            [.. Pages.SelectMany(page => Example().Matches(File.ReadAllText(page))).Select(match => match.Groups[1].Value)];

        Assert.NotEmpty(examples);
        Assert.All(examples, example => Assert.Contains(Unindented(example), compiled));
    }

    [Fact]
    public void Every_link_between_pages_leads_to_a_file_and_a_heading() => Assert.All(
        Pages.SelectMany(page => Link().Matches(File.ReadAllText(page)).Select(link => (Page: page, Link: link))),
        found =>
        {
            (string file, string anchor) = (found.Link.Groups[1].Value, found.Link.Groups[2].Value);
            string target = file.Length == 0 ? found.Page : Path.Combine(Path.GetDirectoryName(found.Page)!, file);
            Assert.True(
                Path.Exists(target)
                    && (anchor.Length == 0 || File.ReadLines(target).Any(
                        line => line.StartsWith('#') && AnchorOf(line) == anchor)),
                $"{found.Page} links to {found.Link.Value}");
        });

    private static string Unindented(string code) => string.Join('\n', code.Trim().Split('\n', StringSplitOptions.TrimEntries));

    private static string AnchorOf(string heading) =>
        string.Concat(
            heading.TrimStart('#', ' ')
                .ToLowerInvariant()
                .Replace(' ', '-')
                .Where(letter => char.IsLetterOrDigit(letter) || letter == '-'));

    [GeneratedRegex("```csharp\r?\n(.*?)```", RegexOptions.Singleline)]
    private static partial Regex Example();

    [GeneratedRegex(@"\]\((?!https?:)([^)#\s]*)#?([^)\s]*)\)")]
    private static partial Regex Link();
}
