using CddaSuite.Disc;
using CddaSuite.Storage;

namespace CddaSuite.Cli;

/// <summary>Why a command ended early, as users and scripts are told.</summary>
internal sealed record Failure(string Code, string Message)
{
    public const string InterruptedCode = "interrupted";
    public const string InternalCode = "internal";

    public static Failure From(Exception error, bool interrupted) => error switch
    {
        AggregateException { InnerException: { } first } => From(first, interrupted),
        OperationCanceledException when interrupted => new(InterruptedCode, "Interrupted."),
        CddaException known => new(known.Code, known.Message),
        _ when FileErrors.IsFileError(error) => new(ErrorCodes.FileFailed, error.Message),
        _ => new(InternalCode, $"A fault in cdda ({error.GetType().Name}: {error.Message.TrimEnd('.')}). "
            + "Run the command again with --verbose and report what it prints."),
    };

    public int Report(Terminal terminal, JsonOutput? json)
    {
        terminal.Fail(Message);
        json?.WriteError(Code, Message);
        return ExitStatus.Of(Code);
    }
}
