using System.CommandLine;

namespace CddaSuite.Cli;

/// <summary>
/// A command that does something. Its constructor adds its options and must stay cheap, since every run builds every command.
/// </summary>
internal abstract class CddaCommand(string name, string description) : Command(name, description)
{
    /// <summary>Shown at the end of the command's help.</summary>
    public IReadOnlyList<Example> Examples { get; protected init; } = [];

    /// <summary>Whether <c>--device</c> may be repeated.</summary>
    public bool TakesManyDevices { get; protected init; }

    /// <summary>
    /// Does the work and returns an <see cref="ExitStatus"/>. To fail, throw a <see cref="Disc.CddaException"/>.
    /// </summary>
    /// <param name="context">Options, settings and output.</param>
    /// <param name="cancellationToken">Cancelled by Ctrl-C and by a request to terminate.</param>
    public abstract Task<int> RunAsync(CommandContext context, CancellationToken cancellationToken);
}

/// <summary>A whole command line, and what it does.</summary>
internal sealed record Example(string CommandLine, string Purpose);
