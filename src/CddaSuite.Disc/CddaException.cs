namespace CddaSuite.Disc;

/// <summary>A failure that a user can act on. Its message names the thing, the cause and the remedy.</summary>
/// <param name="code">A stable name for the kind of failure, such as one of <see cref="ErrorCodes"/>.</param>
/// <param name="message">Text fit to show as it is.</param>
/// <param name="innerException">The cause, if any.</param>
public class CddaException(string code, string message, Exception? innerException = null) : Exception(message, innerException)
{
    /// <summary>The kind of failure; also <c>error.code</c> in the command's JSON.</summary>
    public string Code { get; } = code;
}
