using CddaSuite.Audio;
using CddaSuite.Disc;
using static CddaSuite.Ripping.Tests.RipOnDisk;

namespace CddaSuite.Ripping.Tests;

public class RipRepairTests
{
    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public async Task One_changed_sample_is_restored_in_a_copy_with_its_tags(bool isOurs)
    {
        using var rip = new RipOnDisk();
        rip.Databases.AddCtdb(shift: -40);
        await (isOurs ? rip.WriteOursAsync() : rip.WriteTracksAsync());
        Directory.CreateDirectory(rip.Root[".cdda-killed.part.repair"]).LastWriteTimeUtc = DateTime.UtcNow.AddDays(-2);
        File.WriteAllText(rip["cover.jpg"], "picture");
        rip.Disc.Samples[70_000] ^= 0x0100_0000;
        byte[] damaged =
            File.ReadAllBytes(await rip.WriteAsync("02.flac", rip.Disc.Toc.Tracks[1].Sectors, new Tag("mood", "calm")));

        RipReport report = (await rip.RepairAsync()).Report;

        Assert.Equal("accurate repaired accurate", Verdicts(report));
        Assert.Equal([new SectorRange(new(119), 1)], report.Tracks[1].Repaired);
        Assert.Equal(NoiseSource.Audio(0, 253 * 588), report.Tracks.SelectMany(track => Decode(Assert.Single(track.Files))));
        Assert.Equal("calm", TagReader.Read(rip.Root["mended/02.flac"]).Tags["mood"]);
        Assert.Equal(damaged, File.ReadAllBytes(rip["02.flac"]));
        Assert.Contains("mended/cover.jpg", rip.Root.Files());
        Assert.Equal(
            isOurs ? "accurate repaired accurate" : "accurate accurate accurate",
            Verdicts(await rip.VerifyAsync(rip.Root["mended"])));
        Assert.Equal(ErrorCodes.FileExists, (await Assert.ThrowsAsync<CddaException>(rip.RepairAsync)).Code);
        Assert.Equal(2, Directory.GetDirectories(rip.Root.Path, "*", SearchOption.AllDirectories).Length);
    }

    [Fact]
    public async Task Flac_frames_that_no_longer_decode_are_rebuilt()
    {
        using var rip = new RipOnDisk();
        rip.Databases.AddCtdb();
        await rip.WriteTracksAsync();
        byte[] file = File.ReadAllBytes(rip["02.flac"]);
        file.AsSpan(60_000, 100_000).Clear();
        File.WriteAllBytes(rip["02.flac"], file);
        Assert.InRange(Assert.Single((await rip.VerifyAsync()).Tracks[1].Suspect).Count, 41, 70);

        Assert.Equal("accurate repaired accurate", Verdicts((await rip.RepairAsync()).Report));
        Assert.Equal(NoiseSource.Audio(80 * 588, 90 * 588), Decode(rip.Root["mended/02.flac"]));
    }

    [Fact]
    public async Task A_rip_that_was_suspect_from_the_start_is_mended()
    {
        using var rip = new RipOnDisk();
        rip.Databases.AddCtdb();
        rip.Disc.Samples.Slice(100 * 588, 3 * 588).Clear();
        await rip.WriteOursAsync(
            track => track.Number == 2 ? track with { Verdict = Verdict.Suspect, Suspect = [new(new(100), 3)] } : track);

        RipReport report = (await rip.RepairAsync()).Report;

        Assert.Equal(("accurate repaired accurate", 0), (Verdicts(report), report.Tracks[1].Suspect.Count));
        Assert.Equal("accurate repaired accurate", Verdicts(await rip.VerifyAsync(rip.Root["mended"])));
    }

    [Theory]
    [InlineData("BINARY")]
    [InlineData("MOTOROLA")]
    public async Task A_raw_image_is_patched_in_its_own_byte_order(string type)
    {
        using var rip = new RipOnDisk();
        rip.Databases.AddCtdb();
        byte[] image = [.. rip.Disc.Bytes.Select((_, at) => rip.Disc.Bytes[type == "BINARY" ? at : at ^ 1])];
        File.WriteAllBytes(rip["disc.bin"], [.. image[..300_001], (byte)~image[300_001], .. image[300_002..]]);
        File.WriteAllText(rip["disc.cue"], $"""
            FILE "disc.bin" {type}
            TRACK 01 AUDIO
            INDEX 01 00:00:00
            TRACK 02 AUDIO
            INDEX 01 00:01:05
            TRACK 03 AUDIO
            INDEX 01 00:02:20
            """);

        await rip.RepairAsync();

        Assert.Equal(image, File.ReadAllBytes(rip.Root["mended/disc.bin"]));
        Assert.Equal("accurate accurate accurate", Verdicts(await rip.VerifyAsync(rip.Root["mended/disc.cue"])));
    }

    [Fact]
    public async Task A_flaw_in_ctdbs_entry_is_not_copied_into_a_proven_track()
    {
        using var rip = new RipOnDisk();
        ReferenceDatabases databases = rip.Disc.Databases().AddAccurateRip(confidence: 200);
        rip.Disc.Samples[20_000]++;
        rip.Answer = databases.AddCtdb(confidence: 1).Answer;
        rip.Disc.Samples[20_000]--;
        rip.Disc.Samples[70_000]++;
        await rip.WriteTracksAsync();

        RipReport report = (await rip.RepairAsync()).Report;

        Assert.Equal(NoiseSource.Audio(0, 253 * 588), report.Tracks.SelectMany(track => Decode(track.Files[0])));
        Assert.Contains("a single rip", Assert.Single(report.Warnings));
    }

    [Theory]
    [InlineData(100, 0, 8, null)]
    [InlineData(100, 50, 8, "more places than its parity can mend")]
    [InlineData(100, 1, 0, "no parity")]
    [InlineData(2, 1, 8, "outside what parity covers")]
    public async Task With_nothing_to_gain_nothing_is_written(int lba, int sectors, int syndromes, string? reason)
    {
        using var rip = new RipOnDisk();
        rip.Databases.AddCtdb(syndromes: syndromes);
        await rip.WriteOursAsync();
        rip.Disc.Samples.Slice(lba * 588, sectors * 588).Clear();
        await rip.WriteTracksAsync();

        RepairOutcome outcome = await rip.RepairAsync();

        Assert.Equal((false, reason is not null), (outcome.IsWritten, outcome.Report.IsDoubtful));
        Assert.Equal([rip.Folder], Directory.GetFileSystemEntries(rip.Root.Path));
        Assert.Contains(reason ?? "", string.Concat(outcome.Report.Warnings));
    }
}
