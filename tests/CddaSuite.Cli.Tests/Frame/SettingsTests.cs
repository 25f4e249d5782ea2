using System.Text;
using CddaSuite.Disc;

namespace CddaSuite.Cli.Tests;

public class SettingsTests
{
    private const string Sample = """
        version = 1
        offline = true # never look up
        [rip]
        format = ["flac", "wav"]
        Max_Minutes = 12
        [quirks."ACME DVD.RW"]
        c2 = false
        """;

    [Theory]
    [InlineData("utf-8", "\n")]
    [InlineData("utf-8", "\r")]
    [InlineData("utf-16", "\r\n")]
    [InlineData("utf-16BE", "\n")]
    public void A_file_reads_alike_however_it_was_saved(string encodingName, string lineEnd)
    {
        var encoding = Encoding.GetEncoding(encodingName);

        var values = SettingsFile.Parse([.. encoding.Preamble, .. encoding.GetBytes(Sample.ReplaceLineEndings(lineEnd))], "f");

        Assert.Equal(
            ["version=1", "offline=true", "rip.format=flac,wav", "rip.max-minutes=12", "quirks.acme dvd.rw.c2=false"],
            values.Select(value => $"{value.Key}={value.Text}"));
        Assert.Equal(["quirks", "ACME DVD.RW", "c2"], values[^1].Path);
        Assert.Equal("f, line 5, rip.Max_Minutes", values[3].Origin);
    }

    [Theory]
    [InlineData("version = 2", "newer cdda")]
    [InlineData("a = 1\nA = 2", "line 2, A: it is set twice")]
    [InlineData("\ndevice = /dev/sr0", "line 2")]
    [InlineData("output = \"C:\\Music\"", "single quotes")]
    [InlineData("\n\noutput = \"Bj\u00F6rk\"", "line 3: it is not UTF-8")]
    [InlineData("# Bj\u00F6rk\nversion = 2", "newer cdda")]
    [InlineData("[[rip]]\na = 1", "nested")]
    public void A_wrong_file_is_refused_with_its_line(string latin1, string expected)
    {
        var error = Assert.Throws<CddaException>(() => SettingsFile.Parse(Encoding.Latin1.GetBytes(latin1), "f"));

        Assert.Contains(expected, error.Message);
    }

    [Fact]
    public void A_damaged_file_is_read_or_refused_cleanly()
    {
        var random = new Random(7);
        for (int round = 0; round < 3000; round++)
        {
            byte[] bytes = Encoding.UTF8.GetBytes(Sample)[..random.Next(1, Sample.Length)];
            bytes[random.Next(bytes.Length)] = random.Next(2) == 0 ? (byte)random.Next(256) : "[]{}=.\"'\n,"u8[random.Next(10)];

            Assert.True(
                Record.Exception(() => SettingsFile.Parse(bytes, "f")) is null or CddaException, Convert.ToHexString(bytes));
        }
    }

    [Theory]
    [InlineData("a = ", '[', 100_000)]
    [InlineData("#", ' ', SettingsFile.MaxBytes)]
    public void A_file_past_a_limit_is_refused(string start, char filler, int count) =>
        Assert.Throws<CddaException>(() => SettingsFile.Parse(Encoding.UTF8.GetBytes(start + new string(filler, count)), "f"));

    [Theory]
    [InlineData("--port 1", "2", "3", 1)]
    [InlineData("", "2", "3", 2)]
    [InlineData("", "", "3", 3)]
    [InlineData("", "", "-3", -3)]
    [InlineData("", null, null, 8554)]
    public void A_flag_beats_the_environment_which_beats_the_file(string flags, string? variable, string? saved, int expected) =>
        Assert.Equal(expected, Port(flags, variable, saved));

    [Theory]
    [InlineData("many", null, "CDDA_SERVE_PORT: --port takes a whole number, not 'many'.")]
    [InlineData(null, "1.5", "f, line 1, serve.port: --port takes a whole number, not '1.5'.")]
    public void A_wrong_value_names_where_it_was_set(string? variable, string? saved, string expected) =>
        Assert.Equal(expected, Assert.Throws<CddaException>(() => Port("", variable, saved)).Message);

    private static int Port(string flags, string? variable, string? saved)
    {
        var port = new SettingOption<int>("serve.port", "--port") { DefaultValueFactory = _ => 8554 };
        var settings = new Settings(
            SettingsFile.Parse(Encoding.UTF8.GetBytes(saved is null ? "" : $"serve.port = {saved}"), "f"),
            name => name == "CDDA_SERVE_PORT" ? variable : null);
        using var terminal = new Terminal();
        var parsed = new System.CommandLine.Command("serve") { port }.Parse(flags);
        return new CommandContext(parsed, new GlobalOptions(), settings, terminal, null).Get(port);
    }
}
