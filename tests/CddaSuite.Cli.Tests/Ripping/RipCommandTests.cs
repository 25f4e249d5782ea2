using System.Text;
using System.Text.Json;
using CddaSuite.Audio;
using CddaSuite.Disc;
using CddaSuite.Pipeline;

namespace CddaSuite.Cli.Tests;

public sealed class RipCommandTests : IDisposable
{
    private readonly Cdda _cdda = new();

    public void Dispose() => _cdda.Dispose();

    [Theory]
    [InlineData("--format=flac")]
    [InlineData("--single-file")]
    public async Task A_rip_read_back_through_its_sheet_is_the_disc(string option)
    {
        string original = SampleImage.Write(_cdda), sheet = _cdda.Folder["Artist/Album/Album.cue"];

        (await _cdda.RunAsync("rip", "-d", original, "--offline", option)).Succeeded();

        string[] images = option == "--single-file" ? [sheet, Path.ChangeExtension(sheet, ".flac")] : [sheet];
        foreach (string image in images)
        {
            Assert.Equal(await DescribeAsync(original), await DescribeAsync(image));
        }

        Assert.Equal("Album: One,Two,", (await Tool.RunAsync("cueprint", "-d", "%T: ", "-t", "%t,", sheet)).Succeeded().Output);

        static async Task<string> DescribeAsync(string path)
        {
            var source = new ImageSource { Device = path, Mode = CddaMode.Continuous, IncludeHiddenTrack = true };
            await source.OpenAsync(TestContext.Current.CancellationToken);
            string layout = $"{source.Ids.AccurateRip} {source.Toc.Mcn} " + string.Concat(source.Toc.Tracks.Select(track =>
                (track.Sectors, track.Pregap, track.Control, track.Isrc, string.Join(' ', track.Indexes),
                    track.Tags[TagNames.Title])));
            Assert.Equal(SampleImage.Audio, (await CaptureSink.DrainAsync(source, TestContext.Current.CancellationToken)).Audio);
            return layout;
        }
    }

    [Fact]
    public async Task Json_names_the_files_and_flags_win_over_the_file_of_tags_and_the_settings()
    {
        _cdda.WriteSettings("[rip]\nformat = ['wav']\noutput = 'music'\ntemplate = '{album}/{disc}-{track} {title}'");
        File.WriteAllText(
            _cdda.Home["tags.toml"],
            "Album = 'From file'\nyear = 1987\ndisc = '2/3'\n[track.2]\ntitle = 'Deux'\ngenre = ['Ska', 'Dub']",
            Encoding.Unicode);

        JsonElement report = (await _cdda.RunAsync(
            "rip", "-d", $"cdda://{SampleImage.Write(_cdda)}#2", "--json", "--mode", "fast", "-f", "flac", "--album", "Ålbum",
            "--tag-file", _cdda.Home["tags.toml"]))
            .Succeeded().Json();

        JsonElement track = Assert.Single(report.GetProperty("tracks").EnumerateArray());
        string file = track.GetProperty("files")[0].GetString()!;
        Assert.EndsWith(Path.Combine("music", "Ålbum", "2-02 Deux.flac"), file);
        Assert.Equal(("unchecked", $"{ReferenceDatabases.Crc32(SampleImage.AudioOf(2)):X8}"),
            (track.GetProperty("verdict").GetString(), track.GetProperty("crc32").GetString()));
        Assert.Equal(SampleImage.AudioOf(2), await SampleImage.DecodeAsync(file));
        Assert.Equal(
            "1987,Ska;Dub,1",
            (await Tool.RunAsync("ffprobe", "-v", "error", "-show_entries", "format_tags=date,genre,pre_emphasis", "-of",
                "csv=p=0", file)).Output.Trim());
    }

    [Fact]
    public async Task A_mismatch_ends_with_status_3_and_the_same_command_may_try_again()
    {
        var toc = new TableOfContents([new Track(1, new(80), 175), new Track(2, new(255), 145)]);
        using var server = new LoopbackHttpServer(
            new ReferenceDatabases(toc, (first, count) => NoiseSource.Audio(first + 1_000_000, count)).AddAccurateRip().Answer);
        _cdda.Variables["CDDA_ACCURATERIP_URL"] = server.Url.AbsoluteUri;
        string[] command = ["rip", "-d", SampleImage.Write(_cdda)];

        ToolResult first = await _cdda.RunAsync(command), second = await _cdda.RunAsync(command);

        Assert.Equal((3, 3), (first.ExitCode, second.ExitCode));
        Assert.Matches(@"2 +Two +mismatch", second.Output);
        Assert.Contains("warning: MusicBrainz is unreachable", second.Error);
    }

    [Fact]
    public async Task Hostile_titles_give_safe_names_and_valid_sheets_logs_and_pages()
    {
        string title = "\"q\"\r\nFILE \"x\" WAVE\u001B[31m<script>&" + new string('長', 1000);

        ToolResult result = (await _cdda.RunAsync(
            "rip", "-d", SampleImage.Write(_cdda), "--offline", "-o", "out", "--artist", "../..", "--album", "CON", "--tag",
            $"title={title}")).Succeeded();

        Assert.All(_cdda.Folder.Files(), path => Assert.Matches(@"^out/_-/_CON/[^/<>""\p{Cc}]+$", path));
        Assert.All(_cdda.Folder.Files(), path => Assert.InRange(Encoding.UTF8.GetByteCount(Path.GetFileName(path)), 1, 255));
        string stem = _cdda.Folder["out/_-/_CON/_CON"];
        ToolResult printed = (await Tool.RunAsync("cueprint", "-d", "%N", "-t", "", stem + ".cue")).Succeeded();
        Assert.Equal(("2", ""), (printed.Output, printed.Error));
        Assert.Equal(7, File.ReadAllLines(stem + ".m3u8").Length);
        Assert.DoesNotContain("<script", File.ReadAllText(stem + ".html"));
        Assert.All(
            [result.Output, result.Error,
                .. ((string[])[".cue", ".log", ".html", ".json", ".m3u8"]).Select(suffix => File.ReadAllText(stem + suffix))],
            text => Assert.DoesNotMatch("\u001B|\nFILE \"x\"", text));
    }

    [Theory]
    [InlineData("no track 7", "--tracks", "7")]
    [InlineData("cannot be chosen", "--tracks", "1", "--single-file")]
    [InlineData("release's ID", "--release", "12")]
    [InlineData("set for track 9", "--tag", "9.title=x")]
    public async Task Wrong_usage_is_explained_and_writes_nothing(string message, params string[] options)
    {
        Assert.Contains(
            message, (await _cdda.RunAsync(["rip", "-d", SampleImage.Write(_cdda), "--json", .. options])).Failed(2, "usage"));
        Assert.Empty(Directory.GetFileSystemEntries(_cdda.Folder.Path));
    }

    [Fact]
    public async Task A_missing_ffmpeg_is_found_before_the_source_is_opened()
    {
        _cdda.Variables["PATH"] = _cdda.Home.Path;

        Assert.Contains("ffmpeg",
            (await _cdda.RunAsync("rip", "-d", "absent.cue", "-f", "opus", "--json")).Failed(1, "not-found"));
    }

    [Fact]
    public async Task Tag_names_a_rip_later_and_leaves_its_audio()
    {
        (await _cdda.RunAsync("rip", "-d", SampleImage.Write(_cdda), "--offline")).Succeeded();
        var toc = new TableOfContents([new Track(1, new(80), 175), new Track(2, new(255), 145)]);
        using var server = new LoopbackHttpServer(call => MadeUpRelease.Answer(call, MadeUpRelease.For(toc)));
        _cdda.Variables["CDDA_MUSICBRAINZ_URL"] = _cdda.Variables["CDDA_COVERART_URL"] = server.Url.AbsoluteUri;

        JsonElement result = (await _cdda.RunAsync("tag", "Artist", "--json", "--release",
            $"https://musicbrainz.org/release/{MadeUpRelease.Id(1)}/disc/1"))
            .Succeeded().Json();

        string file = result.GetProperty("files")[2].GetProperty("to").GetString()!;
        Assert.EndsWith(Path.Combine("The Band", "The Album", "02 - Song 2.flac"), file);
        Assert.Equal("TITLE=Song 2\nPRE_EMPHASIS=1\n",
            (await Tool.RunAsync("metaflac", "--show-tag=TITLE", "--show-tag=PRE_EMPHASIS",
                file)).Output.ReplaceLineEndings("\n"));
        Assert.Equal(SampleImage.AudioOf(2), await SampleImage.DecodeAsync(file));
        Assert.False(Directory.Exists(_cdda.Folder["Artist"]));
    }
}
