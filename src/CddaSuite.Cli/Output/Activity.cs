using Spectre.Console;

namespace CddaSuite.Cli;

/// <summary>A spinner and a line of text on a terminal, for work whose length is not known beforehand.</summary>
internal static class Activity
{
    /// <summary>Runs work, which is given a way to change the text.</summary>
    public static Task<T> ShowAsync<T>(Terminal terminal, string text, Func<Action<string>, Task<T>> work) => terminal.CanAnimate
        ? terminal.Rich.Error.Status()
            .StartAsync(RichConsoles.Escape(text), status => work(update => status.Status(RichConsoles.Escape(update))))
        : work(_ => { });
}
