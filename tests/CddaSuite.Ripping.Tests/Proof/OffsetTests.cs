using System.Text;
using CddaSuite.Disc;
using CddaSuite.Drives;
using CddaSuite.Simulator;

namespace CddaSuite.Ripping.Tests;

public sealed class OffsetTests : IDisposable
{
    private static readonly SimulatedDisc Disc = Bench.Album(1600, 1400);
    private static readonly SimulatedDisc LoudToTheEdges = SimulatedDisc.WithTracks(1600, 1400);
    private static readonly DriveProfile Drive = new() { Offset = 667 };

    private readonly Bench _bench = new();

    public void Dispose() => _bench.Dispose();

    [Theory]
    [InlineData(1)]
    [InlineData(588)]
    [InlineData(667)]
    [InlineData(-491)]
    [InlineData(-5000)]
    public async Task Only_what_the_offset_puts_off_the_disc_is_padded(int offset)
    {
        BenchResult result = await _bench.RipAsync(new SimulatedDrive(LoudToTheEdges, new DriveProfile { Offset = offset }));

        long first = offset > 0 ? (3000 * 588) - offset : 0;
        Assert.Equal(
            Enumerable.Range(0, Math.Abs(offset)).Select(index => first + index),
            result.Tracks.SelectMany(track => track.WrongSamples));
        Assert.Equal(Math.Abs(offset), result.Summary.Drive!.PaddedSamples);
    }

    [Theory]
    [InlineData(667)]
    [InlineData(-1164)]
    public async Task Overreading_gets_the_edges_too(int offset)
    {
        _bench.Overread = true;
        var drive =
            new SimulatedDrive(LoudToTheEdges, new DriveProfile { Offset = offset, ReadsLeadIn = true, ReadsLeadOut = true });

        Assert.Equal(0, (await _bench.RipAsync(drive)).IsExact(Verdict.Consistent).Summary.Drive!.PaddedSamples);
    }

    [Fact]
    public async Task A_drive_that_hangs_in_the_lead_out_is_asked_once()
    {
        _bench.Overread = true;
        var drive = new SimulatedDrive(Disc, new DriveProfile { Offset = 2000, StallsOnOverread = true });

        BenchResult result = (await _bench.RipAsync(drive)).IsExact(Verdict.Consistent);

        Assert.Equal(2000, result.Summary.Drive!.PaddedSamples);
        Assert.InRange(drive.Counters.DriveTime.TotalSeconds, 5, 10);
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public async Task The_disc_being_ripped_gives_the_offset_with_no_extra_pass(bool accurateRip)
    {
        (_bench.GivesOffset, _bench.Services) =
            (false, (accurateRip ? Bench.Databases(Disc).AddAccurateRip() : Bench.Databases(Disc).AddCtdb()).Answer);
        var drive = new SimulatedDrive(Disc, Drive);

        DriveProof proof = (await _bench.RipAsync(drive)).IsExact(Verdict.Accurate).Summary.Drive!;

        Assert.Equal((667, OffsetOrigin.Detected), (proof.Offset, proof.OffsetOrigin));
        Assert.InRange(drive.Counters.SectorsFromDisc, 3000, 3100);
    }

    [Fact]
    public async Task The_offset_that_three_discs_share_is_saved_whatever_their_commonest_pressings()
    {
        _bench.GivesOffset = false;
        var profile = new DriveProfile { Offset = 355 };
        List<(int, OffsetOrigin)> found = [];
        foreach (int pressing in (int[])[100, -200, 300])
        {
            SimulatedDisc disc = Bench.Album(2400 + pressing);
            _bench.Services = Bench.Databases(disc).AddAccurateRip(pressing, confidence: 90).AddAccurateRip(confidence: 5).Answer;
            DriveProof proof = (await _bench.RipAsync(new SimulatedDrive(disc, profile))).Summary.Drive!;
            found.Add((proof.Offset, proof.OffsetOrigin));
        }

        Assert.Equal([(455, OffsetOrigin.Detected), (355, OffsetOrigin.Detected), (355, OffsetOrigin.Saved)], found);
        Assert.Equal(355, _bench.KnownDrives.Find(profile.Identity).Offset);
    }

    [Fact]
    public async Task A_saved_offset_comes_before_the_drive_list_and_that_before_the_disc()
    {
        byte[] record = new byte[69];
        BitConverter.TryWriteBytes(record, (short)667);
        Encoding.ASCII.GetBytes("CDDA     - SIMULATED DRIVE", record.AsSpan(2));
        ReferenceDatabases databases = Bench.Databases(Disc).AddAccurateRip(shift: 40);
        (_bench.GivesOffset, _bench.Services) = (false, call => call.Path.EndsWith(
            "DriveOffsets.bin", StringComparison.Ordinal) ? HttpAnswer.Ok(record) : databases.Answer(call));

        BenchResult listed = (await _bench.RipAsync(new SimulatedDrive(Disc, Drive))).IsExact(Verdict.Accurate);
        _bench.KnownDrives.Update(Drive.Identity, facts => facts with { Offset = 30 });
        BenchResult saved =
            (await _bench.RipAsync(new SimulatedDrive(Disc, Drive with { Offset = 30 }))).IsExact(Verdict.Accurate);

        Assert.Equal(
            (OffsetOrigin.DriveList, OffsetOrigin.Saved),
            (listed.Summary.Drive!.OffsetOrigin, saved.Summary.Drive!.OffsetOrigin));
    }

    [Fact]
    public async Task With_no_offset_to_be_found_the_rip_is_at_zero_and_says_so()
    {
        (_bench.GivesOffset, _bench.Services) = (false, _ => null);

        BenchResult result = (await _bench.RipAsync(new SimulatedDrive(Disc))).IsExact(Verdict.Consistent);

        Assert.Equal(OffsetOrigin.Unknown, result.Summary.Drive!.OffsetOrigin);
        Assert.Contains("offset is not known", Assert.Single(result.Warnings));
    }

    [Theory]
    [InlineData("{\"version\": 2}", ErrorCodes.Unsupported)]
    [InlineData("{\"version\": 1, \"drives\": {\"A\": null}}", ErrorCodes.InvalidData)]
    [InlineData("{\"version\": 1, \"drives\": {\"A\": {\"cacheSectors\": -1}}}", ErrorCodes.InvalidData)]
    [InlineData("{\"version\": 1,", ErrorCodes.InvalidData)]
    public void A_file_of_drives_that_cannot_be_used_is_named_and_left_alone(string json, string code)
    {
        KnownDrives drives = _bench.KnownDrives;
        File.WriteAllText(drives.Path!, json);

        var error = Assert.Throws<CddaException>(() => drives.Update(Drive.Identity, facts => facts));

        Assert.Equal((code, json), (error.Code, File.ReadAllText(drives.Path!)));
        Assert.Contains(drives.Path!, error.Message);
    }
}
