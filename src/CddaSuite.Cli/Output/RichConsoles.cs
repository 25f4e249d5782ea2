using CddaSuite.Disc;
using Spectre.Console;

namespace CddaSuite.Cli;

/// <summary>Spectre.Console on both streams: no escape codes off a terminal, and no colour under NO_COLOR.</summary>
internal sealed class RichConsoles(Terminal terminal)
{
    // A file or pipe has no right margin, and a script must not find a path broken in two.
    private const int UnwrappedWidth = 4096;

    /// <summary>For results.</summary>
    public IAnsiConsole Out { get; } = Create(terminal.Out, isTerminal: !Console.IsOutputRedirected, isInteractive: false);

    /// <summary>For progress and prompts.</summary>
    public IAnsiConsole Error { get; } = Create(terminal.Error, terminal.CanAnimate, terminal.CanAnimate);

    /// <summary>Text from a disc, a file or the network, fit to stand inside markup.</summary>
    public static string Escape(string? text) => Markup.Escape(PlainText.OneLine(text ?? ""));

    public void Tell(string label, string text) => Error.MarkupLine($"[yellow]{label}[/]{Escape(text)}");

    private static IAnsiConsole Create(TextWriter writer, bool isTerminal, bool isInteractive)
    {
        IAnsiConsole console = AnsiConsole.Create(new AnsiConsoleSettings
        {
            Out = new AnsiConsoleOutput(writer),
            Ansi = isTerminal ? AnsiSupport.Detect : AnsiSupport.No,
            ColorSystem = isTerminal && Terminal.WantsColour ? ColorSystemSupport.Detect : ColorSystemSupport.NoColors,
            Interactive = isInteractive ? InteractionSupport.Yes : InteractionSupport.No,

            // The default ones turn escape codes on wherever they find a CI service's variables.
            Enrichment = new ProfileEnrichment { UseDefaultEnrichers = false },
        });
        if (!isTerminal)
        {
            console.Profile.Width = UnwrappedWidth;
        }

        return console;
    }
}
