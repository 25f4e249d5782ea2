using System.Text;
using CddaSuite.Audio;
using CddaSuite.Disc;

namespace CddaSuite.Ripping.Tests;

/// <summary>Other rippers' sheets must still describe their disc after retagging.</summary>
public sealed class ForeignSheetTests : IDisposable
{
    private const string TwoTracks = "TRACK 01 AUDIO\nINDEX 01 00:00:00\nTRACK 02 AUDIO\nINDEX 01 00:01:05\n";
    private const string TwoInToc = "CD_DA\nTRACK AUDIO\nFILE \"d.wav\" 0 00:01:05\nTRACK AUDIO\nAUDIOFILE \"d.wav\" 00:01:05\n";

    private readonly RipOnDisk _rip = new();

    public void Dispose() => _rip.Dispose();

    [Theory]
    [InlineData("x.toc", "d.wav", TwoInToc)]
    [InlineData("d.cue", "d.flac", "FILE \"CDImage.wav\" WAVE\n" + TwoTracks)]
    [InlineData("x.cue", "d.wav.flac", "FILE “d.wav”\n" + TwoTracks)]
    [InlineData("x.cue", "e\u0301.flac", "FILE \"\u00E9.flac\" WAVE\n" + TwoTracks)]
    [InlineData("x.cue", "d.flac",
        "FILE \"d.flac\" WAVE\n" + TwoTracks + "FILE \"data.bin\" BINARY\nTRACK 03 MODE1/2352\nINDEX 01 00:00:00\n")]
    public async Task An_image_is_the_same_disc_in_its_new_place(string sheet, string audio, string text)
    {
        await _rip.WriteAsync(audio, new(new(0), 253));
        File.WriteAllBytes(_rip["data.bin"], new byte[300 * CdAudio.BytesPerSector]);
        File.WriteAllText(_rip[sheet], text);
        string id = new DiscIds(RipFinder.FindOne(_rip[sheet]).Toc).AccurateRip;

        RetagResult result = await RetagAsync(_rip[sheet], _rip.Root["library"]);

        ExistingRip moved = RipFinder.FindOne(Path.Combine(result.Folder, sheet));
        Assert.Equal(id, new DiscIds(moved.Toc).AccurateRip);
        Assert.Contains(Path.Combine(result.Folder, "Né" + Path.GetExtension(audio)), moved.AudioFiles);
    }

    [Fact]
    public async Task Audio_keeps_its_name_if_its_sheet_cannot_follow()
    {
        await _rip.WriteAsync("d.wav", new(new(0), 253));
        File.WriteAllText(_rip["x.toc"], "// é\n" + TwoInToc, Encoding.Latin1);

        Assert.Contains("--no-rename", (await Assert.ThrowsAsync<CddaException>(() => RetagAsync(_rip.Folder))).Message);

        Assert.Equal(["album/d.wav", "album/x.toc"], _rip.Root.Files());
    }

    [Fact]
    public async Task A_playlist_of_other_music_too_stays_and_is_brought_up_to_date()
    {
        await _rip.WriteTracksAsync();
        File.WriteAllText(_rip["party.m3u"], "02.flac\n../other.mp3\n");

        await RetagAsync(_rip.Folder, _rip.Root["library"]);

        Assert.Equal("../library/Unknown Artist/Né/02 - Song 2.flac\n../other.mp3\n", File.ReadAllText(_rip["party.m3u"]));
    }

    [Fact]
    public async Task Tracks_that_would_share_a_name_are_refused_at_once()
    {
        await _rip.WriteTracksAsync();

        CddaException error = await Assert.ThrowsAsync<CddaException>(
            () => RetagAsync(_rip.Folder, change: options => options with { Template = new("{title}/{album}"), DryRun = true }));

        Assert.StartsWith("Two files would be named", error.Message);
    }

    [Fact]
    public async Task A_match_by_lengths_alone_replaces_wholly_different_titles_only_when_named()
    {
        var release = MadeUpRelease.For(_rip.Disc.Toc);
        release["media"]![0]!.AsObject().Remove("discs");
        _rip.Answer = call => MadeUpRelease.Answer(call, release);
        foreach (Track track in _rip.Disc.Toc.Tracks)
        {
            await _rip.WriteAsync($"{track.Number}.flac", track.Sectors, new Tag(TagNames.Title, "Mine"));
        }

        Assert.Contains(
            $"--release {MadeUpRelease.Id(1)}", (await Assert.ThrowsAsync<CddaException>(() => RetagAsync(_rip.Folder))).Message);
        Assert.Equal("Mine", TagReader.Read(_rip["1.flac"]).Tags[TagNames.Title]);

        await RetagAsync(_rip.Folder, change: options => options with { Metadata = new() { Release = MadeUpRelease.Id(1) } });
        Assert.True(File.Exists(_rip["01 - Song 1.flac"]));
    }

    [Fact]
    public async Task The_same_command_goes_on_after_a_kill_among_the_renames_and_clears_what_a_kill_left()
    {
        await _rip.WriteTracksAsync();
        using (var killed = RenameJournal.Begin(_rip.Root["journals"], Directory.GetFiles(_rip.Folder)))
        {
            killed.Move(_rip["03.flac"], Path.GetFullPath(_rip.Root["library/Elsewhere/03.flac"]));
        }

        File.WriteAllText(_rip[".cdda-1.part"], "a copy");
        File.SetLastWriteTimeUtc(_rip[".cdda-1.part"], DateTime.UtcNow.AddHours(-1));

        await RetagAsync(_rip.Folder, _rip.Root["library"]);

        Assert.Equal(
            Enumerable.Range(1, 3).Select(number => $"library/Unknown Artist/Né/0{number} - Song {number}.flac"),
            _rip.Root.Files());
    }

    private Task<RetagResult> RetagAsync(string path, string? output = null, Func<RetagOptions, RetagOptions>? change = null)
    {
        var options = new RetagOptions
        {
            OutputFolder = output,
            JournalFolder = _rip.Root["journals"],
            Metadata = new() { Overrides = [TagOverride.Parse("album", ["Né"])] },
        };
        return new Retagger(_rip.Services, change?.Invoke(options) ?? options, _ => { }).RunAsync(path, RipOnDisk.Token);
    }
}
