using System.CommandLine;
using System.Text.RegularExpressions;
using CddaSuite.Disc;

namespace CddaSuite.Cli.Tests;

/// <summary>Holds the manual and the help to what the program really takes.</summary>
public partial class ManualTests
{
    private static readonly string[] Manual = File.ReadAllLines(Path.Combine(Repository.Root, "docs/scripting.md"));

    [Fact]
    public void Every_setting_is_listed() => Assert.All(Settings.KnownKeys(Root()), key => Assert.Contains(
        Manual, row => row.StartsWith('|') && key.Split('.').All(part => part.Length == 0 || row.Contains($"`{part}`"))));

    [Fact]
    public void Every_error_code_is_listed_with_its_exit_status() => Assert.All(
        typeof(ErrorCodes).GetFields().Select(field => (string)field.GetValue(null)!),
        code => Assert.Contains(
            Manual, row => row.StartsWith($"| {ExitStatus.Of(code)} |", StringComparison.Ordinal) && row.Contains($"`{code}`")));

    [Fact]
    public void Every_command_has_examples_and_they_parse()
    {
        RootCommand root = Root();

        Assert.All(Commands(root), command => Assert.NotEmpty(command.Examples));
        Assert.All(Commands(root).SelectMany(command => command.Examples), example =>
        {
            // Only the words that a shell would hand to the program.
            IEnumerable<string> words = ShellWord().Matches(example.CommandLine.Split("cdda ", 2)[1])
                .Select(word => word.Value.Trim('"', '\'', ')')).TakeWhile(word => word is not ("|" or ">"));
            Assert.Empty(root.Parse([.. words], Parsing.Configuration).Errors);
        });
    }

    [GeneratedRegex("""('[^']*'|"[^"]*"|\\.|\S)+""")]
    private static partial Regex ShellWord();

    private static RootCommand Root()
    {
        RootCommand root = CommandList.Create();
        new GlobalOptions().AddTo(root);
        return root;
    }

    private static IEnumerable<CddaCommand> Commands(Command parent) =>
        parent.Subcommands.SelectMany(child => child is CddaCommand leaf ? [leaf] : Commands(child));
}
