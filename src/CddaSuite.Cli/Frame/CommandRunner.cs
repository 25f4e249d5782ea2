using System.CommandLine;
using System.CommandLine.Completions;
using System.CommandLine.Parsing;
using CddaSuite.Disc;

namespace CddaSuite.Cli;

/// <summary>Parses a command line, runs its command, and turns whatever ends it into a message and an exit status.</summary>
internal static class CommandRunner
{
    public static async Task<int> RunAsync(
        RootCommand root, string[] arguments, Terminal terminal, CancellationToken cancellationToken)
    {
        var globals = new GlobalOptions();
        globals.AddTo(root);
        Help.AddTo(root);
        ParseResult parsed = root.Parse(arguments.Length == 0 ? ["--help"] : arguments, Parsing.Configuration);

        // A line that does not parse must still fail in JSON if it asked for JSON.
        bool wantsJson = parsed.Errors.Count == 0 ? parsed.GetValue(globals.Json) : arguments.Contains(globals.Json.Name);
        JsonOutput? json = wantsJson ? new JsonOutput(terminal.Out) : null;
        try
        {
            if (parsed.Action is not null && parsed.Action == root.Directives.OfType<SuggestDirective>().Single().Action)
            {
                // The parser would offer an enum's names with their capitals, which no shell matches to what is typed.
                using var choices = new StringWriter();
                parsed.Invoke(new() { Output = choices });
                terminal.Out.Write(choices.ToString().ToLowerInvariant());
                return ExitStatus.Done;
            }

            if (parsed.Action is not (null or System.CommandLine.Invocation.ParseErrorAction))
            {
                return parsed.Invoke(
                    new() { Output = terminal.Out, Error = terminal.Error, EnableDefaultExceptionHandler = false });
            }

            CddaCommand command = Validate(parsed, globals);
            terminal.IsVerbose = parsed.GetValue(globals.Verbose);
            var settings = Settings.Load(root, terminal.Warn);
            return await command.RunAsync(new CommandContext(parsed, globals, settings, terminal, json), cancellationToken);
        }
        catch (Exception error)
        {
            terminal.Detail(error.ToString());
            return Failure.From(error, cancellationToken.IsCancellationRequested).Report(terminal, json);
        }
    }

    private static CddaCommand Validate(ParseResult parsed, GlobalOptions globals)
    {
        Command command = parsed.CommandResult.Command;
        if (FindStrayWord(parsed) is { } stray)
        {
            bool isOption = stray.StartsWith('-');
            IEnumerable<string> known = isOption
                ? command.Options.Concat(parsed.RootCommandResult.Command.Options).Select(option => option.Name)
                : command.Subcommands.Select(subcommand => subcommand.Name);
            string fault = isOption
                ? "Unknown option"
                : command.Subcommands.Count > 0 ? "Unknown command" : "Unexpected argument";
            throw Wrong(command, $"{fault} '{stray}'.{Spelling.Suggest(stray, known)}");
        }

        if (command is not CddaCommand runnable)
        {
            throw Wrong(command, $"Name a command: {string.Join(", ", command.Subcommands.Select(child => child.Name))}.");
        }

        if (parsed.Errors.Count > 0)
        {
            throw Wrong(command, Parsing.Explain(parsed.Errors[0]));
        }

        return runnable.TakesManyDevices || parsed.GetValue(globals.Devices) is not { Length: > 1 }
            ? runnable
            : throw Wrong(command, "This command takes one --device.");
    }

    // The parser would hand a mistyped option to a command's argument, as though it were a path.
    private static string? FindStrayWord(ParseResult parsed) =>
        parsed.CommandResult.Children.OfType<ArgumentResult>().SelectMany(argument => argument.Tokens)
            .FirstOrDefault(token => token.Value.StartsWith("--", StringComparison.Ordinal)
                && !parsed.Tokens.Any(other => other.Type == TokenType.DoubleDash))?.Value
        ?? (parsed.UnmatchedTokens is [var first, ..] ? first : null);

    private static CddaException Wrong(Command command, string fault) =>
        new(ErrorCodes.Usage, $"{fault} See '{Path(command)} --help'.");

    private static string Path(Symbol command) =>
        command.Parents.FirstOrDefault() is { } parent ? $"{Path(parent)} {command.Name}" : "cdda";
}
