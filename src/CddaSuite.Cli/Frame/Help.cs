using System.CommandLine;
using System.CommandLine.Help;
using System.CommandLine.Invocation;

namespace CddaSuite.Cli;

/// <summary>The library's help, followed by the command's settings and examples.</summary>
internal sealed class Help(SynchronousCommandLineAction standard) : SynchronousCommandLineAction
{
    public override bool ClearsParseErrors => true;

    public static void AddTo(RootCommand root)
    {
        HelpOption option = root.Options.OfType<HelpOption>().Single();
        option.Action = new Help((SynchronousCommandLineAction)option.Action!);

        // These would be taken from a command that meant them as paths.
        option.Aliases.Remove("/h");
        option.Aliases.Remove("/?");
    }

    public override int Invoke(ParseResult parseResult)
    {
        standard.Invoke(parseResult);
        Command command = parseResult.CommandResult.Command;
        TextWriter output = parseResult.InvocationConfiguration.Output;
        WriteSection(output, $"Defaults can be set in {SettingsFile.DefaultPath}, or in the environment:",
            [.. command.Options.OfType<ISetting>().Select(setting => (setting.Key, Settings.VariableFor(setting.Key)))]);
        WriteSection(output, "Examples:", [.. ExamplesOf(command).Select(example => (example.CommandLine, example.Purpose))]);
        return ExitStatus.Done;
    }

    private static IEnumerable<Example> ExamplesOf(Command command) =>
        command is CddaCommand leaf ? leaf.Examples : command.Subcommands.SelectMany(child => ExamplesOf(child).Take(1));

    private static void WriteSection(TextWriter output, string heading, (string Left, string Right)[] rows)
    {
        const int WidestLeft = 44;
        if (rows.Length == 0)
        {
            return;
        }

        int width = rows.Max(row => row.Left.Length <= WidestLeft ? row.Left.Length : 0);
        output.WriteLine(heading);
        foreach ((string left, string right) in rows)
        {
            string padded = left.Length > width ? $"{left}{output.NewLine}  {new string(' ', width)}" : left.PadRight(width);
            output.WriteLine($"  {padded}  {right}");
        }

        output.WriteLine();
    }
}
