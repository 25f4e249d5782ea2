using System.Text;
using CddaSuite.Audio;
using CddaSuite.Disc;
using CddaSuite.Lookup;

namespace CddaSuite.Ripping.Tests;

public sealed class RetaggerTests : IDisposable
{
    private static readonly TableOfContents Toc = new([new Track(1, new(0), 80), new Track(2, new(80), 90)]);

    private readonly RipBench _bench = new();

    public void Dispose() => _bench.Dispose();

    [Theory]
    [InlineData(false, "01 - Song 1.flac", "02 - Song 2.flac", "The Album.cue", "The Album.html", "The Album.json",
        "The Album.log", "The Album.m3u8", "cover.png")]
    [InlineData(true, "The Album.cue", "The Album.flac", "The Album.html", "The Album.json", "The Album.log", "cover.png")]
    public async Task An_unknown_rip_ends_up_as_if_it_had_been_known(bool singleFile, params string[] names)
    {
        RipResult unknown = await _bench.RipAsync(new NoiseSource(Toc), _bench.Options with { SingleFile = singleFile });
        KnowTheDisc();
        using var other = new TemporaryFolder();
        RipResult known = await _bench.RipAsync(
            new NoiseSource(Toc), _bench.Options with { SingleFile = singleFile, OutputFolder = other.Path });

        RetagResult result = await RetagAsync(unknown.Folder);

        Assert.Equal(names.Select(name => $"The Band/The Album/{name}"), _bench.Folder.Files());
        Assert.Single(Directory.GetDirectories(_bench.Folder.Path));
        Assert.Equal(Lines(File.ReadAllText(Path.Combine(known.Folder, "The Album.cue"))),
            Lines(File.ReadAllText(Path.Combine(result.Folder, "The Album.cue"))));
        Assert.Equal(TagLines(known.Tracks[1].Files[0]), TagLines(result.Changes[^1].NewPath));
        Assert.Equal(MadeUpRelease.Cover, TagReader.Read(result.Changes[0].NewPath).Cover!.Data.ToArray());
        Assert.True(
            (await _bench.RipAsync(new NoiseSource(Toc), _bench.Options with { SingleFile = singleFile })).WasAlreadyRipped);
        Assert.All((await RetagAsync(result.Folder)).Changes, change => Assert.Empty(change.ChangedTags));

        static string[] Lines(string text) => [.. text.Split('\n').Order(StringComparer.Ordinal)];

        static string[] TagLines(string path) =>
            Lines(string.Concat(TagReader.Read(path).Tags.Select(tag => $"{tag.Name}=\n{tag.Value}\n")));
    }

    [Fact]
    public async Task Formats_in_folders_of_their_own_move_together()
    {
        const string Template = "{format}/{album}/{track}";
        RipResult rip = await _bench.RipAsync(
            new NoiseSource(Toc), _bench.Options with { Formats = [FileFormat.Flac, FileFormat.Mp3], Template = Template });
        KnowTheDisc();

        await RetagAsync(rip.Folder, new() { Template = new(Template) });

        Assert.All(_bench.Folder.Files(), path => Assert.Matches("^(flac|mp3)/The Album/", path));
        Assert.Equal("Song 2", TagReader.Read(_bench.Folder["mp3/The Album/02.mp3"]).Tags["title"]);
        Assert.EndsWith("#EXTINF:1,The Band - Song 2\n02.mp3\n", File.ReadAllText(_bench.Folder["mp3/The Album/The Album.m3u8"]));
    }

    [Fact]
    public async Task Another_rippers_album_keeps_its_folder_its_sheets_style_and_its_own_tags()
    {
        await PlantForeignRipAsync();
        KnowTheDisc();

        await RetagAsync(_bench.Folder["old"]);

        Assert.Equal(["01 - Song 1.flac", "02 - Song 2.flac", "cover.png", "eac.cue", "eac.log", "notes.txt"],
            _bench.Folder.Files().Select(path => path[4..]));
        Assert.EndsWith(
            "TITLE \"The Album\"\r\nREM COMMENT \"Olé\"\r\n"
            + "FILE \"01 - Song 1.flac\" WAVE\r\nTRACK 01 AUDIO\r\n    TITLE \"Song 1\"\r\n",
            string.Concat(
                File.ReadAllLines(_bench.Folder["old/eac.cue"])
                    .TakeWhile(line => !line.StartsWith("INDEX", StringComparison.Ordinal))
                .Where(line => !line.Contains("PERFORMER")).Select(line => line + "\r\n")));
        Assert.Equal("5", TagReader.Read(_bench.Folder["old/02 - Song 2.flac"]).Tags["rating"]);
    }

    [Fact]
    public async Task Filing_another_rippers_album_takes_its_log_and_nothing_that_is_not_the_rips()
    {
        await PlantForeignRipAsync();
        KnowTheDisc();

        await RetagAsync(_bench.Folder["old/eac.cue"], new() { OutputFolder = _bench.Folder["new"] });

        Assert.Equal("old/notes.txt",
            Assert.Single(_bench.Folder.Files(), path => !path.StartsWith("new/The Band/The Album/", StringComparison.Ordinal)));
    }

    [Theory]
    [InlineData("dry run", null)]
    [InlineData("unknown", null)]
    [InlineData("unreachable", ErrorCodes.Network)]
    [InlineData("taken", ErrorCodes.FileExists)]
    public async Task Nothing_is_changed_when_it_should_not_be(string situation, string? code)
    {
        RipResult rip = await _bench.RipAsync(new NoiseSource(Toc));
        KnowTheDisc();
        _bench.Answer =
            situation switch { "unknown" => _ => null, "unreachable" => _ => new HttpAnswer(503), _ => _bench.Answer };
        if (situation == "taken")
        {
            File.WriteAllText(
                Path.Combine(Directory.CreateDirectory(_bench.Folder["The Band/The Album"]).FullName, "02 - Song 2.flac"),
                "mine");
        }

        string[] before = Snapshot();
        Exception? error = await Record.ExceptionAsync(() => RetagAsync(rip.Folder, new() { DryRun = situation == "dry run" }));

        Assert.Equal(code, error is null ? null : Assert.IsType<CddaException>(error).Code);
        Assert.Equal(before, Snapshot());

        string[] Snapshot() => [.. _bench.Folder.Files().Select(path => path + OutputJournal.Hash(_bench.Folder[path]))];
    }

    [Fact]
    public async Task Two_files_can_swap_names()
    {
        RipResult rip =
            await _bench.RipAsync(new NoiseSource(RipBench.Titled(80, 90)), _bench.Options with { Template = "{title}" });

        await RetagAsync(rip.Folder, new()
        {
            Template = new("{title}"),
            Metadata = new() { Overrides = [TagOverride.Parse("1.title", ["T2"]), TagOverride.Parse("2.title", ["T1"])] },
        });

        using AudioFileReader reader = AudioFileReader.Open(_bench.Folder["T1.flac"]);
        Assert.Equal((90 * 588, "T1"), (reader.SampleCount, reader.Tags["title"]));
    }

    private void KnowTheDisc() => _bench.Answer = call => MadeUpRelease.Answer(call, MadeUpRelease.For(Toc));

    private async Task PlantForeignRipAsync()
    {
        Directory.CreateDirectory(_bench.Folder["old"]);
        foreach (Track track in Toc.Tracks)
        {
            string raw = _bench.Folder[$"old/Piste n°{track.Number}.raw"];
            File.WriteAllBytes(raw, NoiseSource.Audio(track.Start.FirstSample, track.SampleCount));
            (await Tool.RunAsync("flac", "--endian=little", "--sign=signed", "--channels=2", "--bps=16", "--sample-rate=44100",
                "--delete-input-file", "-T", "RATING=5", raw)).Succeeded();
        }

        File.WriteAllText(
            _bench.Folder["old/eac.cue"],
            "REM COMMENT \"Olé\"\nTITLE \"?\"\nFILE \"Piste n°1.wav\" WAVE\nTRACK 01 AUDIO\nINDEX 01 00:00:00\n"
            + "FILE \"Piste n°2.wav\" WAVE\nTRACK 02 AUDIO\nINDEX 01 00:00:00\n",
            Encoding.Latin1);
        File.WriteAllText(_bench.Folder["old/eac.log"], "log");
        File.WriteAllText(_bench.Folder["old/notes.txt"], "notes");
    }

    private async Task<RetagResult> RetagAsync(string path, RetagOptions? options = null)
    {
        using var services = new ServiceClient(_bench.Services);
        using var journals = new TemporaryFolder();
        return await new Retagger(services, (options ?? new()) with { JournalFolder = journals.Path }, _ => { })
            .RunAsync(path, TestContext.Current.CancellationToken);
    }
}
