namespace CddaSuite.Cli.Tests;

public sealed class FrameTests : IDisposable
{
    private readonly Cdda _cdda = new();

    public void Dispose() => _cdda.Dispose();

    [Theory]
    [InlineData("completoin --json", "Unknown command 'completoin'. Did you mean 'completion'?")]
    [InlineData(
        "completion --ofline --json", "Unknown option '--ofline'. Did you mean '--offline'? See 'cdda completion --help'.")]
    [InlineData("--json", "Name a command")]
    [InlineData("completion bash -d a -d b --json", "one --device")]
    public async Task Wrong_usage_is_status_2_and_JSON(string line, string expected) =>
        Assert.Contains(expected, (await _cdda.RunAsync(line.Split(' '))).Failed(2, "usage"));

    [Fact]
    public async Task An_error_goes_to_standard_error_with_no_escape_code_of_the_input()
    {
        ToolResult result = await _cdda.RunAsync("é\e[2J");

        Assert.Equal((2, ""), (result.ExitCode, result.Output));
        Assert.StartsWith("error: Unknown command 'é [2J'.", result.Error);
    }

    [Fact]
    public async Task Help_ends_with_examples_and_the_version_is_a_number()
    {
        Assert.Contains("Examples:", (await _cdda.RunAsync()).Succeeded().Output);
        Assert.Matches(@"^\d+\.\d+\.\d+", (await _cdda.RunAsync("--version")).Succeeded().Output);
    }

    [Fact]
    public async Task An_unknown_setting_is_named_and_stops_nothing()
    {
        _cdda.WriteSettings("ofline = true");

        ToolResult result = (await _cdda.RunAsync("completion", "bash")).Succeeded();

        Assert.Contains("line 1, ofline: there is no such setting, so it is ignored. Did you mean 'offline'?", result.Error);
    }

    [Fact]
    public async Task Bash_completes_commands_options_and_values()
    {
        const string Script = """
            PATH=$(dirname "$0"):$PATH; source <(cdda completion bash)
            for COMP_LINE in 'cdda compl' 'cdda completion --js' 'cdda play --transport tu'; do
                COMP_WORDS=($COMP_LINE) COMP_POINT=${#COMP_LINE}; COMP_CWORD=$((${#COMP_WORDS[@]} - 1))
                _cdda; echo "${COMPREPLY[*]}"
            done
            """;

        ToolResult result = await Tool.RunAsync(_cdda.StartInfo(Tool.Find("bash"), "-c", Script, Cdda.Program));

        Assert.Equal("completion\n--json\ntunnel\n", result.Succeeded().Output);
    }
}
