using System.Text;
using CddaSuite.Disc;
using CddaSuite.Pipeline;

namespace CddaSuite.Cli;

/// <summary>Standard output and error, in UTF-8. Its methods make any text safe to show, and work from any thread.</summary>
internal sealed class Terminal : IDisposable
{
    private readonly Encoding? _consoleEncoding;
    private RichConsoles? _rich;

    public Terminal()
    {
        var utf8 = new UTF8Encoding(encoderShouldEmitUTF8Identifier: false);
        if (!OperatingSystem.IsWindows())
        {
            Console.OutputEncoding = utf8;
            return;
        }

        // The code page belongs to the console and outlives the process, so it is put back.
        if (!Console.IsOutputRedirected || !Console.IsErrorRedirected)
        {
            _consoleEncoding = Console.OutputEncoding;
            Console.OutputEncoding = utf8;
        }
        else
        {
            Console.SetOut(new StreamWriter(Console.OpenStandardOutput(), utf8) { AutoFlush = true });
            Console.SetError(new StreamWriter(Console.OpenStandardError(), utf8) { AutoFlush = true });
        }
    }

    /// <summary>See https://no-color.org.</summary>
    public static bool WantsColour => string.IsNullOrEmpty(Environment.GetEnvironmentVariable("NO_COLOR"));

    /// <summary>For results. Text written here directly is not cleaned.</summary>
    public TextWriter Out => field ??= Console.Out;

    /// <summary>For everything else. Text written here directly is not cleaned.</summary>
    public TextWriter Error => field ??= Console.Error;

    /// <summary>Whether standard error is a terminal on which a display can be redrawn.</summary>
    public bool CanAnimate { get; } = !Console.IsErrorRedirected && Environment.GetEnvironmentVariable("TERM") != "dumb";

    /// <summary>Whether keys can be read, too.</summary>
    public bool IsInteractive => CanAnimate && !Console.IsInputRedirected;

    public bool IsVerbose { get; set; }

    /// <summary>
    /// Tables, progress and prompts. Loading them takes time, which a command that prints JSON should not spend.
    /// </summary>
    public RichConsoles Rich => LazyInitializer.EnsureInitialized(ref _rich, () => new RichConsoles(this));

    /// <summary>Writes a line of the result.</summary>
    public void Print(string line = "") => Out.WriteLine(PlainText.OneLine(line));

    public void Info(string text) => Tell("", text);

    public void Warn(string text) => Tell("warning: ", text);

    public void Fail(string text) => Tell("error: ", text);

    /// <summary>Writes lines that only <c>--verbose</c> shows.</summary>
    public void Detail(string? text)
    {
        foreach (string line in IsVerbose && text is not null ? text.Split('\n') : [])
        {
            Tell("", line.TrimEnd());
        }
    }

    /// <summary>
    /// Shows a warning or information from a bus, and ignores other messages: <c>bus.Posted += terminal.Show</c>.
    /// </summary>
    public void Show(Message message)
    {
        switch (message)
        {
            case WarningMessage warning:
                Warn(warning.Text);
                Detail(warning.Details);
                break;
            case InfoMessage info:
                Info(info.Text);
                Detail(info.Details);
                break;
        }
    }

    public void Dispose()
    {
        if (_consoleEncoding is not null)
        {
            Console.OutputEncoding = _consoleEncoding;
        }
    }

    private void Tell(string label, string text)
    {
        // A live display must know of the line, or it would draw over it.
        if (_rich is { } rich && CanAnimate)
        {
            rich.Tell(label, text);
        }
        else
        {
            Error.WriteLine(label + PlainText.OneLine(text));
        }
    }
}
