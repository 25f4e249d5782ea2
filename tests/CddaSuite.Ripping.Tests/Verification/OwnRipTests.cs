using CddaSuite.Disc;
using static CddaSuite.Ripping.Tests.RipOnDisk;

namespace CddaSuite.Ripping.Tests;

public class OwnRipTests
{
    [Theory]
    [InlineData(Verdict.Accurate, "unknown", "accurate")]
    [InlineData(Verdict.Repaired, "unknown", "repaired")]
    [InlineData(Verdict.Consistent, "unknown", "consistent")]
    [InlineData(Verdict.Mismatch, "unknown", "mismatch")]
    [InlineData(Verdict.Suspect, "unknown", "suspect")]
    [InlineData(Verdict.Unchecked, "unknown", "unchecked")]
    [InlineData(Verdict.Repaired, "agrees", "repaired")]
    [InlineData(Verdict.Consistent, "agrees", "accurate")]
    [InlineData(Verdict.Suspect, "agrees", "accurate")]
    [InlineData(Verdict.Unchecked, "agrees", "accurate")]
    [InlineData(Verdict.Accurate, "differs", "accurate")]
    [InlineData(Verdict.Consistent, "differs", "mismatch")]
    [InlineData(Verdict.Suspect, "differs", "suspect")]
    public async Task A_verdict_stands_unless_a_database_has_news(Verdict ripped, string database, string expected)
    {
        using var rip = new RipOnDisk();
        rip.Disc.Samples[100 * 588] ^= database == "differs" ? 1u : 0;
        await rip.WriteOursAsync(
            track => track with { Verdict = ripped, Suspect = ripped == Verdict.Suspect ? [new(new(100), 1)] : [] }, "wav");
        if (database != "unknown")
        {
            rip.Databases.AddAccurateRip();
        }

        Assert.Equal(expected, VerdictText.Name((await rip.VerifyAsync()).Tracks[1].Verdict));
    }

    [Fact]
    public async Task Lossy_files_that_are_gone_are_pointed_out()
    {
        using var rip = new RipOnDisk();
        File.WriteAllText(rip["1.mp3"], "not read");
        rip.WriteReport(rip.Disc.Toc.Tracks, track => [rip[$"{track.Number}.mp3"]]);

        Assert.Equal(["The report names 2 missing .mp3 files."], (await rip.VerifyAsync()).Warnings);
    }

    [Fact]
    public async Task Doubt_at_the_edge_of_the_disc_is_beyond_any_database()
    {
        using var rip = new RipOnDisk();
        rip.Databases.AddAccurateRip();
        await rip.WriteOursAsync(
            track => track.Number == 1 ? track with { Verdict = Verdict.Suspect, Suspect = [new(new(2), 1)] } : track);

        Assert.Equal("suspect accurate accurate", Verdicts(await rip.VerifyAsync()));
    }

    [Theory]
    [InlineData(0, "mismatch accurate accurate")]
    [InlineData(80 * 588, "accurate mismatch accurate")]
    [InlineData((170 * 588) - 1, "accurate mismatch accurate")]
    [InlineData((253 * 588) - 1, "accurate accurate mismatch")]
    public async Task One_changed_sample_is_noticed_anywhere_and_in_any_format(int sample, string expected)
    {
        using var rip = new RipOnDisk();
        rip.Databases.AddAccurateRip(shift: 30).AddCtdb(shift: 30);
        await rip.WriteOursAsync(track => track with { Verdict = Verdict.Accurate }, "flac,wav");
        Track track = rip.Disc.Toc.Tracks.Last(track => track.Start.FirstSample <= sample);
        rip.Disc.Samples[sample] ^= 1;
        await rip.WriteAsync($"0{track.Number}.wav", track.Sectors);

        RipReport report = await rip.VerifyAsync();

        Assert.Equal(expected, Verdicts(report));
        Assert.StartsWith($"0{track.Number}.wav has changed", report.Tracks[track.Number - 1].Note);
    }

    [Fact]
    public async Task Missing_cut_and_lengthened_files_are_each_named()
    {
        using var rip = new RipOnDisk();
        await rip.WriteOursAsync();
        File.Delete(rip["01.flac"]);
        File.WriteAllBytes(rip["02.flac"], File.ReadAllBytes(rip["02.flac"])[..100_000]);
        await rip.WriteAsync("03.flac", new(new(169), 84));

        RipReport report = await rip.VerifyAsync();

        Assert.Equal("suspect suspect suspect", Verdicts(report));
        Assert.Equal("01.flac is missing", report.Tracks[0].Note);
        Assert.Equal(new SectorAddress(170), Assert.Single(report.Tracks[1].Suspect).End);
        Assert.Equal("03.flac is longer than when it was ripped", report.Tracks[2].Note);
    }

    [Fact]
    public async Task Files_are_found_again_after_renaming_and_converting()
    {
        using var rip = new RipOnDisk();
        await rip.WriteOursAsync();
        File.Move(rip["01.flac"], rip["Opening.flac"]);
        File.Delete(rip["02.flac"]);
        await rip.WriteAsync("Second.wav", rip.Disc.Toc.Tracks[1].Sectors);

        Assert.Equal("consistent consistent consistent", Verdicts(await rip.VerifyAsync()));
    }

    [Fact]
    public async Task Deleting_all_of_one_format_is_only_a_warning()
    {
        using var rip = new RipOnDisk();
        await rip.WriteOursAsync(formats: "wav,flac");
        Array.ForEach(Directory.GetFiles(rip.Folder, "*.wav"), File.Delete);

        RipReport report = await rip.VerifyAsync();

        Assert.False(report.IsDoubtful);
        Assert.Contains(".wav", Assert.Single(report.Warnings));
    }

    [Theory]
    [InlineData(true, "consistent accurate accurate")]
    [InlineData(false, "accurate accurate")]
    public async Task One_file_for_an_enhanced_disc_with_a_lead_in_is_checked_by_track(bool hiddenTrack, string expected)
    {
        using var rip = new RipOnDisk(
            TableOfContents.FromStarts(1, [(new(20), 0), (new(70), 0), (new(11_530), TrackControl.Data)], new(12_000)));
        rip.Databases.AddAccurateRip();
        string file = await rip.WriteAsync("album.flac", new(new(0), 130));
        rip.WriteReport(rip.Disc.Toc.AudioTracks.Prepend(rip.Disc.Toc.HiddenTrack!).Skip(hiddenTrack ? 0 : 1), _ => [file]);

        Assert.Equal(expected, Verdicts(await rip.VerifyAsync(file)));
    }

    [Fact]
    public async Task A_partial_rip_is_not_blamed_for_a_pressing_that_reaches_into_a_track_it_lacks()
    {
        using var rip = new RipOnDisk(MemoryDisc.Layout(0, 470, 500));
        rip.Databases.AddAccurateRip(shift: 100);
        string file = await rip.WriteAsync("01.wav", rip.Disc.Toc.Tracks[0].Sectors);
        rip.WriteReport([rip.Disc.Toc.Tracks[0]], _ => [file]);

        Assert.Equal("consistent", Verdicts(await rip.VerifyAsync()));
    }

    [Fact]
    public async Task Filtered_audio_is_held_to_its_own_crc_and_lossy_audio_to_none()
    {
        using var rip = new RipOnDisk();
        rip.Databases.AddAccurateRip();
        rip.Disc.Samples.Reverse();
        await rip.WriteOursAsync(track => track.Number switch
        {
            1 => track with { DeEmphasized = true, DeEmphasizedCrc32 = track.Crc32, Crc32 = 1 },
            2 => track with { DeEmphasized = true, DeEmphasizedCrc32 = 2 },
            _ => track with { Files = [rip["03.mp3"]] },
        });
        File.Move(rip["03.flac"], rip["03.mp3"]);

        Assert.Equal("consistent mismatch unchecked", Verdicts(await rip.VerifyAsync()));
    }

    [Fact]
    public async Task A_newer_report_is_refused_rather_than_passed_over()
    {
        using var rip = new RipOnDisk();
        await rip.WriteOursAsync();
        File.WriteAllText(rip["album.json"], File.ReadAllText(rip["album.json"]).Replace("\"version\": 1", "\"version\": 2"));

        Assert.Contains("newer cdda", Assert.Throws<CddaException>(() => RipFinder.FindOne(rip.Folder)).Message);
    }

    [Fact]
    public async Task Kept_json_output_is_not_taken_for_a_report()
    {
        using var rip = new RipOnDisk();
        await rip.WriteOursAsync();
        File.WriteAllText(
            rip.Root["a.json"], System.Text.Json.JsonSerializer.Serialize(await rip.VerifyAsync(), ReportJson.Default.RipReport));

        Assert.Equal(rip["album.json"], RipFinder.FindOne(rip.Root.Path).Path);
    }
}
