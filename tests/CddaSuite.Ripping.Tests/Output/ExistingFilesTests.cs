using CddaSuite.Audio;
using CddaSuite.Disc;
using CddaSuite.Simulator;

namespace CddaSuite.Ripping.Tests;

/// <summary>What a rip does about the files that it finds in its way.</summary>
public sealed class ExistingFilesTests : IDisposable
{
    private static readonly TableOfContents Toc = RipBench.Titled(40, 30);
    private static readonly string[] Album =
        ["A/B/01 - T1.flac", "A/B/02 - T2.flac", "A/B/B.cue", "A/B/B.html", "A/B/B.json", "A/B/B.log", "A/B/B.m3u8"];

    private readonly RipBench _bench = new();

    public void Dispose() => _bench.Dispose();

    [Theory]
    [InlineData("A/B/02 - T2.flac")]
    [InlineData("A")]
    public async Task A_users_file_stops_the_rip_before_anything_is_read(string path)
    {
        Plant(path);
        var source = new NoiseSource(Toc);

        Assert.Equal(ErrorCodes.FileExists, (await Assert.ThrowsAsync<CddaException>(() => _bench.RipAsync(source))).Code);
        Assert.Equal((0, "mine"), (source.SectorsRead, File.ReadAllText(_bench.Folder[path])));
        Assert.Equal([path], _bench.Folder.Files());
    }

    [Fact]
    public async Task A_file_that_appears_during_the_rip_is_safe_too()
    {
        var prover = new ScriptedProver { Before = _ => Task.Run(() => Plant(Album[1])) };

        await Assert.ThrowsAsync<CddaException>(() => RipAsync(prover));

        Assert.Equal([Album[1]], _bench.Folder.Files());
    }

    [Fact]
    public async Task Overwriting_is_done_when_asked()
    {
        Array.ForEach(Album, Plant);

        await RipAsync(new(), _bench.Options with { Overwrite = true });

        Assert.Equal(Album, _bench.Folder.Files());
        Assert.DoesNotContain("mine", Album.Select(path => File.ReadAllText(_bench.Folder[path])));
    }

    [Fact]
    public async Task Overwriting_spares_another_rippers_log()
    {
        Plant("A/B/B.log");

        await RipAsync(new(), _bench.Options with { Overwrite = true });

        Assert.Equal("mine", File.ReadAllText(_bench.Folder["A/B/B.log"]));
    }

    [Theory]
    [InlineData(false, "B", ErrorCodes.FileExists)]
    [InlineData(true, "B", ErrorCodes.FileExists)]
    [InlineData(false, "Copy", null)]
    public async Task A_doubtful_rip_that_is_read_as_an_image_keeps_its_files_and_its_doubt(
        bool overwrite, string album, string? code)
    {
        await RipAsync(new(2));
        string[] before = Hashes();

        Exception? error = await Record.ExceptionAsync(() => _bench.RipAsync(
            new ImageSource { Device = _bench.Folder["A/B/B.cue"] },
            _bench.Options with { Overwrite = overwrite, Template = $"A/{album}/{{track}} - {{title}}" }));

        Assert.Equal(code, error is null ? null : Assert.IsType<CddaException>(error).Code);
        Assert.Equal(before, Hashes());

        string[] Hashes() => [.. Album.Select(path => OutputJournal.Hash(_bench.Folder[path]))];
    }

    [Fact]
    public async Task A_users_log_and_cover_are_stepped_around()
    {
        Array.ForEach(["A/B/B.log", "A/B/cover.png"], Plant);

        RipResult result = await RipAsync(new(), _bench.Options with { Metadata = new() { Cover = MadeUpRelease.Cover } });

        Assert.EndsWith("B (2).json", result.ReportPath);
        Assert.Equal(
            ("mine", "mine"), (File.ReadAllText(_bench.Folder["A/B/B.log"]), File.ReadAllText(_bench.Folder["A/B/cover.png"])));
    }

    [Fact]
    public async Task Another_format_leaves_the_first_rips_report_even_when_overwriting()
    {
        await RipAsync(new());

        RipResult second = await RipAsync(new(), _bench.Options with { Formats = [FileFormat.Wav], Overwrite = true });

        Assert.EndsWith("B (2).json", second.ReportPath);
        Assert.Contains(".flac", File.ReadAllText(_bench.Folder["A/B/B.json"]));
    }

    [Fact]
    public async Task Another_disc_with_the_same_titles_gets_a_folder_of_its_own()
    {
        TableOfContents other = RipBench.Titled(41, 30);
        await RipAsync(new());

        RipResult second = await _bench.RipAsync(new NoiseSource(other));

        Assert.Equal($"B [{new DiscIds(other).MusicBrainz[..8]}]", Path.GetFileName(second.Folder));
        Assert.True((await _bench.RipAsync(new NoiseSource(other))).WasAlreadyRipped);
    }

    [Fact]
    public async Task A_finished_rip_is_recognised_only_while_its_files_bear_it_out()
    {
        await RipAsync(new());
        Assert.True((await RipAsync(new())).WasAlreadyRipped);
        await Assert.ThrowsAsync<CddaException>(() => RipAsync(new(), _bench.Options with { Mode = RipMode.Secure }));

        File.Copy(_bench.Folder[Album[0]], _bench.Folder[Album[1]], overwrite: true);

        Assert.Contains("has changed", (await Assert.ThrowsAsync<CddaException>(() => RipAsync(new()))).Message);
    }

    [Fact]
    public async Task A_disc_with_the_same_table_of_contents_is_not_taken_for_a_finished_one()
    {
        RipOptions options = _bench.Options with { Mode = RipMode.Fast };
        await _bench.RipAsync(_bench.Drive(new(new SimulatedDisc(Toc, 1))), options);
        Assert.True((await _bench.RipAsync(_bench.Drive(new(new SimulatedDisc(Toc, 1))), options)).WasAlreadyRipped);

        var error =
            await Assert.ThrowsAsync<CddaException>(() => _bench.RipAsync(_bench.Drive(new(new SimulatedDisc(Toc, 2))), options));

        Assert.Contains("other audio", error.Message);
    }

    [Fact]
    public async Task A_doubtful_rip_is_replaced_by_its_retry_under_whatever_name()
    {
        Assert.True(
            (await RipAsync(
                new(2), _bench.Options with
                {
                    Metadata =
                    new() { Overrides = [TagOverride.Parse("albumartist", ["Old"])] }
                })).IsDoubtful);
        Assert.Empty(new RipLibrary(_bench.Folder.Path).FindFinished(Toc));

        RipResult retry = await RipAsync(new());

        Assert.Equal(Album, _bench.Folder.Files());
        Assert.Single(Directory.GetFileSystemEntries(_bench.Folder.Path));
        Assert.Equal(retry.ReportPath, Assert.Single(new RipLibrary(_bench.Folder.Path).FindFinished(Toc)).Path);
    }

    [Theory]
    [InlineData(new[] { 2 }, new int[0])]
    [InlineData(null, new[] { 1 })]
    public async Task A_retry_keeps_the_good_tracks_that_it_leaves_out_or_reads_worse(int[]? tracks, int[] suspect)
    {
        await RipAsync(new(2));
        File.SetLastWriteTimeUtc(_bench.Folder[Album[0]], DateTime.UnixEpoch);

        RipResult retry = await RipAsync(new(suspect), _bench.Options with { Tracks = tracks });

        Assert.Equal([Verdict.Consistent, Verdict.Consistent], retry.Tracks.Select(track => track.Verdict));
        Assert.Equal(DateTime.UnixEpoch, File.GetLastWriteTimeUtc(_bench.Folder[Album[0]]));
        Assert.Equal(Album, _bench.Folder.Files());
        Assert.Contains("01 - T1.flac", File.ReadAllText(_bench.Folder["A/B/B.cue"]));
    }

    [Fact]
    public async Task A_retry_of_one_track_removes_no_other_even_if_the_report_has_gone()
    {
        File.Delete((await RipAsync(new(2))).ReportPath);

        await RipAsync(new(), _bench.Options with { Tracks = [2] });

        Assert.Equal(Album, _bench.Folder.Files());
    }

    [Fact]
    public async Task A_single_file_is_kept_whole_if_its_retry_is_worse_in_any_track()
    {
        RipOptions options = _bench.Options with { SingleFile = true, Formats = [FileFormat.Flac, FileFormat.Wav] };
        await RipAsync(new(2), options);

        RipResult retry = await RipAsync(new(1), options with { Formats = [FileFormat.Wav, FileFormat.Flac] });

        Assert.Equal([Verdict.Consistent, Verdict.Suspect], retry.Tracks.Select(track => track.Verdict));
        Assert.Contains("FILE \"B.wav\"", File.ReadAllText(_bench.Folder["A/B/B.cue"]));
        Assert.Contains(_bench.Told, text => text.Contains("track 1 is better"));
    }

    [Fact]
    public async Task A_doubtful_file_that_the_user_has_edited_is_no_longer_ours()
    {
        await RipAsync(new(2));
        TagWriter.Retag(_bench.Folder[Album[1]], TagList.Empty.With("rating", "5"), null);

        Assert.Equal(ErrorCodes.FileExists, (await Assert.ThrowsAsync<CddaException>(() => RipAsync(new()))).Code);
        Assert.Equal("5", TagReader.Read(_bench.Folder[Album[1]]).Tags["rating"]);
    }

    [Fact]
    public async Task A_rip_cut_short_among_its_renames_goes_on_and_clears_every_stale_part()
    {
        await Assert.ThrowsAsync<TimeoutException>(() => RipAsync(new() { OnComplete = () => throw new TimeoutException() }));
        Array.ForEach(Album[1..], path => File.Delete(_bench.Folder[path]));
        Array.ForEach(
            [".cdda-rip-other/lock", ".cdda-rip-other/.cdda-1.part", $"A/B/.cdda-{new DiscIds(Toc).MusicBrainz}.part"], Plant);

        await RipAsync(new());

        Assert.Equal(Album, _bench.Folder.Files());
    }

    [Fact]
    public async Task Discs_can_be_ripped_side_by_side_but_not_one_twice()
    {
        var gate = new TaskCompletionSource();
        Task<RipResult> held = RipAsync(new() { Before = track => track.Number == 2 ? gate.Task : Task.CompletedTask });

        await _bench.RipAsync(new NoiseSource(20));
        Assert.Equal(ErrorCodes.Busy, (await Assert.ThrowsAsync<CddaException>(() => RipAsync(new()))).Code);
        gate.SetResult();

        Assert.Equal(2, (await held).Tracks.Count);
    }

    [Theory]
    [InlineData("")]
    [InlineData("""{"version": 1, "files": [null, {"path": "A/B/01 - T1.flac"}]}""")]
    [InlineData("""{"version": 1, "files": [{"path": "A/B/01 - T1.flac", "hash": "0"}]}""")]
    [InlineData("""{"version": 1, "files": [{"path": "\u0000", "hash": ""}, {"path": "", "hash": ""}]}""")]
    [InlineData("""{"version": 1, "files": [{"path": "../x", "hash": "HASH"}]}""")]
    public void A_damaged_journal_vouches_for_nothing(string text)
    {
        Array.ForEach(["root/" + Album[0], "x"], Plant);
        File.WriteAllText(_bench.Folder["journal"], text.Replace("HASH", OutputJournal.Hash(_bench.Folder["x"])));

        Assert.Empty(new OutputJournal(_bench.Folder["journal"], _bench.Folder["root"]).Intact);
    }

    [Fact]
    public void A_newer_journal_is_refused()
    {
        File.WriteAllText(_bench.Folder["journal"], """{"version": 2}""");

        Assert.Contains("newer",
            Assert.Throws<CddaException>(() => new OutputJournal(_bench.Folder["journal"], _bench.Folder.Path)).Message);
    }

    private Task<RipResult> RipAsync(ScriptedProver prover, RipOptions? options = null) =>
        _bench.RipAsync(new NoiseSource(Toc), options, prover);

    private void Plant(string path)
    {
        Directory.CreateDirectory(Path.GetDirectoryName(_bench.Folder[path])!);
        File.WriteAllText(_bench.Folder[path], "mine");
    }
}
