using CddaSuite.Disc;

namespace CddaSuite.Audio.Tests;

/// <summary>Installations that are missing or faulty, played by shell scripts.</summary>
public sealed class FfmpegTests : IDisposable
{
    private readonly TemporaryFolder _programs = new(), _output = new();

    public void Dispose()
    {
        _programs.Dispose();
        _output.Dispose();
    }

    [Fact]
    public void Only_the_formats_that_need_ffmpeg_miss_it()
    {
        var none = new Ffmpeg([_programs.Path, "", "."]);

        FileFormats.Check([FileFormat.Flac, FileFormat.Wav, FileFormat.Aiff], none);
        var error = Assert.Throws<CddaException>(() => FileFormats.Check([FileFormat.Flac, FileFormat.Opus], none));

        Assert.Equal(ErrorCodes.NotFound, error.Code);
        Assert.Contains("opus files: ffmpeg is not on PATH", error.Message);
    }

    [Fact]
    public async Task A_missing_encoder_is_named()
    {
        Ffmpeg ffmpeg = await InstallAsync("echo ' A..... aac   AAC'; echo ' A..X.. opus  not libopus'");

        FileFormats.Check([FileFormat.Aac], ffmpeg);

        Assert.Contains(
            "no libopus encoder", Assert.Throws<CddaException>(() => FileFormats.Check([FileFormat.Opus], ffmpeg)).Message);
    }

    [Theory]
    [InlineData("printf 'broken \\033[2J' >&2; exit 3", ErrorCodes.FileFailed, "status 3 and said \"broken  [2J\"")]
    [InlineData("echo 'trailer: No space left on device' >&2; cat >/dev/null", ErrorCodes.DiskFull, "the disk is full")]
    [InlineData("exec sleep 600", ErrorCodes.FileFailed, "did nothing for")]
    public async Task A_failure_is_explained_and_leaves_no_file(string script, string code, string message)
    {
        Ffmpeg ffmpeg = await InstallAsync(script);

        var error = await Assert.ThrowsAsync<CddaException>(
            () => AudioFiles.WriteAsync(_output, FileFormat.Mp3, new byte[4_000_000], options: new() { Ffmpeg = ffmpeg }));

        Assert.Equal(code, error.Code);
        Assert.Contains(message, error.Message);
        Assert.Empty(_output.Files());
    }

    private async Task<Ffmpeg> InstallAsync(string script)
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "Needs a shell.");

        // Written by another process: were it open here while another test forks, running it would fail as "text file busy".
        const string Install = "printf '#!/bin/sh\\n%s\\n' \"$1\" >\"$0\" && chmod +x \"$0\"";
        (await Tool.RunAsync("sh", "-c", Install, _programs["ffmpeg"], script)).Succeeded();
        return new Ffmpeg([_programs.Path]) { Patience = TimeSpan.FromSeconds(script.Contains("sleep") ? 0.2 : 120) };
    }
}
