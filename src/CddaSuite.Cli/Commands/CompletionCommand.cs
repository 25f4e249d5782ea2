using System.CommandLine;

namespace CddaSuite.Cli;

/// <summary>Prints a script that has a shell ask the parser itself for completions, so that they never go stale.</summary>
internal sealed class CompletionCommand : CddaCommand
{
    private const string Bash = """
        _cdda() {
            local line=${COMP_LINE:0:COMP_POINT} word=${COMP_WORDS[COMP_CWORD]} choice
            line="cdda ${line#* }"
            COMPREPLY=()
            while IFS= read -r choice; do
                [[ $choice == "$word"* && ( $choice != -* || $word == -* ) ]] && COMPREPLY+=("$choice")
            done < <(cdda "[suggest:${#line}]" "$line" 2>/dev/null)
            return 0
        }
        complete -o default -F _cdda cdda
        """;

    private const string Zsh = """
        #compdef cdda
        _cdda() {
            local line="cdda ${words[2,CURRENT]}"
            local -a choices=(${(f)"$(cdda "[suggest:${#line}]" "$line" 2>/dev/null)"})
            [[ $PREFIX == -* ]] || choices=(${choices:#-*})
            compadd -a choices || _files
        }
        if [[ $funcstack[1] == _cdda ]]; then _cdda; else compdef _cdda cdda; fi
        """;

    private const string Fish = """
        function __cdda_complete
            set -l line (string replace -r '^\S+' cdda -- (commandline -cp))
            cdda "[suggest:"(string length -- "$line")"]" "$line" 2>/dev/null
        end
        complete -c cdda -a '(__cdda_complete)'
        """;

    private const string PowerShell = """
        Register-ArgumentCompleter -Native -CommandName cdda -ScriptBlock {
            param($word, $ast, $cursor)
            $length = $cursor - $ast.Extent.StartOffset
            $line = "$ast".PadRight($length).Substring(0, $length) -replace '^\S+', 'cdda'
            cdda "[suggest:$($line.Length)]" $line | Where-Object { $_.StartsWith($word) }
        }
        """;

    private readonly Argument<string> _shell = new("shell") { Description = "The shell to complete for" };

    public CompletionCommand()
        : base("completion", "Print a script that completes commands and options in a shell")
    {
        Add(_shell.AcceptOnlyFromAmong("bash", "zsh", "fish", "powershell"));
        Examples =
        [
            new("source <(cdda completion bash)", "Complete in this shell"),
            new("cdda completion fish > ~/.config/fish/completions/cdda.fish", "Complete in every new one"),
        ];
    }

    public override Task<int> RunAsync(CommandContext context, CancellationToken cancellationToken)
    {
        string script = context.Get(_shell) switch { "bash" => Bash, "zsh" => Zsh, "fish" => Fish, _ => PowerShell } + "\n";
        if (context.IsJson)
        {
            context.Json.Write(writer =>
            {
                writer.WriteStartObject();
                writer.WriteString("script", script);
                writer.WriteEndObject();
            });
        }
        else
        {
            context.Terminal.Out.Write(script);
        }

        return Task.FromResult(ExitStatus.Done);
    }
}
