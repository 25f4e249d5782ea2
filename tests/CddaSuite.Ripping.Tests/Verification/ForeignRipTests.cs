using System.Text;
using CddaSuite.Audio;
using CddaSuite.Disc;
using CddaSuite.Lookup;
using static CddaSuite.Ripping.Tests.RipOnDisk;

namespace CddaSuite.Ripping.Tests;

public class ForeignRipTests
{
    [Theory]
    [InlineData("03 - Title", null, 3)]
    [InlineData("3. 1999", null, 3)]
    [InlineData("2-03 Title", 2, 3)]
    [InlineData("203 Title", 2, 3)]
    [InlineData("01-99 Luftballons", 1, 99)]
    [InlineData("track03.cdda", null, 3)]
    [InlineData("U2 - 1984 - 03 - Title 7", null, 3)]
    [InlineData("Artist (12) Title", null, 12)]
    [InlineData("audio 7", null, 7)]
    [InlineData("Symphony 2001", null, null)]
    public void Numbers_are_read_from_the_usual_names(string name, int? disc, int? track) => Assert.Equal(
        (disc, track), (TrackFolder.NumberInName(name + ".flac")?.Disc, TrackFolder.NumberInName(name + ".flac")?.Track));

    [Fact]
    public async Task A_folder_of_tracks_is_unchecked_until_a_database_has_it_and_an_outage_is_told_apart()
    {
        using var rip = new RipOnDisk();
        await rip.WriteTracksAsync("Track #.wav");

        RipReport unknown = await rip.VerifyAsync();
        rip.Answer = _ => new HttpAnswer(500);
        RipReport outage = await rip.VerifyAsync();
        rip.Answer = rip.Databases.AddAccurateRip(shift: -664).Answer;

        Assert.Equal(
            ("unchecked unchecked unchecked", LookupStatus.NotFound), (Verdicts(unknown), unknown.Databases.Ctdb.Status));
        Assert.Equal(
            ("unchecked unchecked unchecked", LookupStatus.Unreachable), (Verdicts(outage), outage.Databases.Ctdb.Status));
        Assert.Equal("accurate accurate accurate", Verdicts(await rip.VerifyAsync()));
    }

    [Theory]
    [InlineData(true, "accurate mismatch accurate")]
    [InlineData(false, "mismatch mismatch mismatch")]
    public async Task A_changed_sample_fails_as_much_as_the_entry_can_tell_apart(bool trackCrcs, string expected)
    {
        using var rip = new RipOnDisk();
        rip.Databases.AddCtdb(shift: 12, trackCrcs: trackCrcs);
        await rip.WriteTracksAsync();
        Assert.Equal("accurate accurate accurate", Verdicts(await rip.VerifyAsync()));

        rip.Disc.Samples[70_000]++;
        await rip.WriteTracksAsync();

        Assert.Equal(expected, Verdicts(await rip.VerifyAsync()));
    }

    [Fact]
    public async Task Samples_that_only_a_failed_neighbour_covers_are_pointed_out()
    {
        using var rip = new RipOnDisk();
        rip.Databases.AddAccurateRip(shift: 12);
        rip.Disc.Samples[80 * 588]++;
        await rip.WriteTracksAsync();

        RipReport report = await rip.VerifyAsync();

        Assert.Equal("mismatch accurate accurate", Verdicts(report));
        Assert.Equal("its first 12 samples stand or fall with track 1", report.Tracks[1].Note);
    }

    [Fact]
    public async Task A_log_gives_the_gap_the_data_track_and_crcs_of_every_sample()
    {
        using var rip = new RipOnDisk(
            TableOfContents.FromStarts(
                1, [(new(32), 0), (new(70), 0), (new(110), 0), (new(11_560), TrackControl.Data)], new(12_000)));
        rip.Databases.AddAccurateRip();
        IEnumerable<string> rows = rip.Disc.Toc.Tracks.Select(
            track => $"        {track.Number}  |  0:00.00 |  0:00.00 |  {track.Start}    |    {track.End - 1}   ");
        IEnumerable<string> crcs = rip.Disc.Toc.AudioTracks.Select(track =>
            $"Трек  {track.Number}\r\n\r\n     CRC копии "
            + $"{ReferenceDatabases.Crc32(NoiseSource.Audio(track.Start.FirstSample, track.SampleCount)):X8}");
        File.WriteAllText(rip["Album.LOG"], string.Join("\r\n", rows.Concat(crcs)), Encoding.Unicode);
        await rip.WriteTracksAsync();
        Assert.Equal("accurate accurate accurate", Verdicts(await rip.VerifyAsync()));

        rip.Disc.Samples[32 * 588]++;
        await rip.WriteTracksAsync();

        Assert.Equal("mismatch accurate accurate", Verdicts(await rip.VerifyAsync()));
    }

    [Fact]
    public async Task Ctdb_tells_the_gap_that_accuraterip_needs()
    {
        using var rip = new RipOnDisk(MemoryDisc.Layout(33, 80, 150));
        rip.Databases.AddAccurateRip(confidence: 200).AddCtdb(syndromes: 0);
        rip.Answer = call => call.Path == "/lookup2.php" ? HttpAnswer.Ok(rip.Databases.CtdbReply) : rip.Databases.Answer(call);
        await rip.WriteTracksAsync();

        Assert.All(
            (await rip.VerifyAsync()).Tracks, track => Assert.Equal([200, 9], track.Matches.Select(match => match.Confidence)));
    }

    [Fact]
    public async Task A_sheet_that_has_lost_its_file_gives_way_to_the_tracks()
    {
        using var rip = new RipOnDisk();
        rip.Databases.AddAccurateRip();
        await rip.WriteTracksAsync();
        File.WriteAllText(rip["old.cue"], "FILE \"Range.wav\" WAVE\nTRACK 01 AUDIO\nINDEX 01 00:00:00\n");

        RipReport report = await rip.VerifyAsync();

        Assert.Equal("accurate accurate accurate", Verdicts(report));
        Assert.Contains("Range.wav", Assert.Single(report.Warnings));
    }

    [Fact]
    public async Task A_track_that_the_sheet_names_and_that_is_lost_fails_the_rip_or_with_a_log_only_itself()
    {
        using var rip = new RipOnDisk();
        rip.Databases.AddAccurateRip();
        await rip.WriteTracksAsync();
        File.WriteAllLines(rip["a.cue"], rip.Disc.Toc.Tracks.Select(
            track => $"FILE \"0{track.Number}.wav\" WAVE\nTRACK 0{track.Number} AUDIO\nINDEX 01 00:00:00"));
        File.Move(rip["03.flac"], rip["03 renamed.flac"]);
        Assert.Equal("accurate accurate accurate", Verdicts(await rip.VerifyAsync()));

        File.Delete(rip["03 renamed.flac"]);
        Assert.Contains("'03.wav' is missing", (await Assert.ThrowsAsync<CddaException>(() => rip.VerifyAsync())).Message);

        File.WriteAllLines(rip["a.log"], rip.Disc.Toc.Tracks.Select(
            track => $"        {track.Number}  |  0:00.00 |  0:00.00 |  {track.Start}    |    {track.End - 1}   "));
        Assert.Equal("accurate accurate suspect", Verdicts(await rip.VerifyAsync()));
    }

    [Theory]
    [InlineData("", true)]
    [InlineData("Copy CRC 8CE80129", false)]
    public async Task A_file_of_odd_length_is_passed_over_unless_a_log_shows_that_it_was_ripped(string log, bool isSkipped)
    {
        using var rip = new RipOnDisk();
        await rip.WriteTracksAsync(".38 Special/0#.flac");
        File.WriteAllText(rip[".38 Special/a.log"], log);
        using (var file = new StagedAudioFile(rip.Folder, FileFormat.Flac))
        {
            await file.WriteAsync(new byte[4000], Token);
            await file.FinishAsync(Token);
            file.Commit(rip[".38 Special/02.flac"], TagList.Empty, cover: null, overwrite: true);
        }

        RipOutcome outcome =
            Assert.Single(await LibraryCheck.RunAsync(RipFinder.FindAll(rip.Root.Path), rip.Services, jobs: 1, _ => { }, Token));

        Assert.Equal((null, isSkipped), (outcome.Report, outcome.IsSkipped));
    }

    [Fact]
    public async Task Tracks_that_each_carry_the_discs_sheet_are_still_tracks_and_go_by_their_tags()
    {
        using var rip = new RipOnDisk();
        rip.Databases.AddAccurateRip();
        string sheet = CueSheetWriter.Write(rip.Disc.Toc, "disc.wav", rip.Disc.Toc.Tracks);
        foreach (Track track in rip.Disc.Toc.Tracks)
        {
            Tag[] tags = [new("cuesheet", sheet), new(TagNames.TrackNumber, $"{track.Number}/3")];
            await rip.WriteAsync($"{9 - track.Number} Lives.flac", track.Sectors, tags);
        }

        Assert.Equal("accurate accurate accurate", Verdicts(await rip.VerifyAsync()));
    }

    [Fact]
    public async Task A_library_is_parted_into_its_rips_and_one_failure_stops_no_other()
    {
        using var rip = new RipOnDisk();
        rip.Databases.AddAccurateRip();
        await rip.WriteTracksAsync("set/1-0#.flac");
        await rip.WriteTracksAsync("set/2-0#.flac");
        await rip.WriteAsync("image/disc.wav", new(new(0), 253));
        string sheet = CueSheetWriter.Write(rip.Disc.Toc, "disc.wav", rip.Disc.Toc.Tracks);
        File.WriteAllText(rip["image/a.cue"], sheet);
        File.WriteAllText(rip["image/b.cue"], sheet);
        await rip.WriteAsync("embedded/disc.flac", new(new(0), 253), new Tag("cuesheet", sheet));
        await rip.WriteTracksAsync("broken/0#.flac");
        File.WriteAllText(rip["broken/02.flac"], "fLaC");
        await rip.WriteTracksAsync(".trash/0#.flac");
        File.WriteAllText(rip["lossy.cue"], sheet);
        File.WriteAllText(rip["disc.mp3"], "not read");

        IReadOnlyList<RipOutcome> outcomes =
            await LibraryCheck.RunAsync(RipFinder.FindAll(rip.Root.Path), rip.Services, jobs: 3, _ => { }, Token);

        Assert.Equal(
            ["lossy.cue skipped", "02.flac failed", "disc.flac Accurate", "a.cue Accurate", "set Accurate", "set Accurate"],
            outcomes.Select(outcome => $"{Path.GetFileName(outcome.Path)} "
                + (outcome.Report?.Worst.ToString() ?? (outcome.IsSkipped ? "skipped" : "failed"))));
    }
}
