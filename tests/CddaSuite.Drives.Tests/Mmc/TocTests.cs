using CddaSuite.Disc;
using CddaSuite.Simulator;
using static CddaSuite.Drives.Tests.Rig;

namespace CddaSuite.Drives.Tests;

public class TocTests
{
    private static readonly Dictionary<string, DriveProfile> Drives = new()
    {
        ["full TOC"] = new(),
        ["full TOC in BCD"] = new() { FullTocIsBcd = true },
        ["session info only"] = new() { FullToc = false },
        ["track list only"] = new() { FullToc = false, SessionInfo = false },
    };

    public static TheoryData<string> EveryDrive => [.. Drives.Keys];

    [Theory]
    [InlineData("scsi.bin", 13, 186400)]
    [InlineData("scsi-first-track-data.bin", 10, 259800)]
    [InlineData("scsi-last-track-data.bin", 9, 226647)]
    public void Real_replies_give_their_published_lead_outs(string file, int audioTracks, int musicBrainzLeadOut)
    {
        byte[] dump = File.ReadAllBytes(OutsideData.Find($"read-toc/{file}"));
        var hardware = new SimulatedDrive(SimulatedDisc.WithTracks(1), Drives["track list only"]);
        ScsiResult Replay(ReadOnlySpan<byte> cdb, Span<byte> data, ScsiResult result) =>
            cdb is [(byte)Opcode.ReadToc, _, 0, ..] && dump.AsSpan().TryCopyTo(data) ? ScsiResult.Good(dump.Length) : result;
        using CdDrive drive = new Tampering(hardware, Replay).Open();

        TableOfContents toc = drive.ReadToc();

        Assert.Equal((audioTracks, musicBrainzLeadOut), (toc.AudioTracks.Count, toc.AudioTracks[^1].End.Frames));
    }

    [Theory]
    [MemberData(nameof(EveryDrive))]
    public void An_enhanced_disc_ends_its_audio_at_its_own_lead_out(string drive) =>
        AssertReadBack(DiscOf(Audio(1, 0, 90000), Audio(2, 90000, 84985), Data(3, 186385, 5000, session: 2)), drive);

    [Theory]
    [MemberData(nameof(EveryDrive))]
    public void A_short_leading_data_track_keeps_its_length_and_number(string drive) =>
        AssertReadBack(DiscOf(Data(1, 0, 502), Audio(2, 502, 20000), Audio(3, 20502, 9000)), drive);

    [Theory]
    [InlineData("full TOC")]
    [InlineData("session info only")]
    public void No_gap_is_taken_off_before_data_in_the_same_session(string drive) =>
        AssertReadBack(DiscOf(Audio(1, 0, 20000), Data(2, 20000, 9000)), drive);

    [Theory]
    [InlineData("full TOC")]
    [InlineData("full TOC in BCD")]
    [InlineData("session info only")]
    public void A_later_session_may_hold_audio(string drive) => AssertReadBack(
        DiscOf(Audio(1, 0, 20000), Audio(2, 31400, 900) with { Session = 2 }, Data(3, 32300, 4000, session: 2)), drive);

    [Theory]
    [InlineData("full TOC")]
    [InlineData("full TOC in BCD")]
    public void Each_of_three_sessions_ends_at_its_own_lead_out(string drive) => AssertReadBack(
        DiscOf(Audio(9, 0, 20000), Audio(10, 31400, 900) with { Session = 2 }, Audio(11, 39200, 700) with { Session = 3 }),
        drive);

    [Theory]
    [MemberData(nameof(EveryDrive))]
    public void The_first_track_need_not_be_number_one(string drive) =>
        AssertReadBack(DiscOf(Audio(7, 0, 13947), Audio(8, 13947, 11865), Audio(9, 25812, 7412), Audio(10, 33224, 10235)), drive);

    [Theory]
    [MemberData(nameof(EveryDrive))]
    public void All_99_tracks_and_the_lead_out_are_found(string drive) =>
        AssertReadBack(SimulatedDisc.WithTracks([.. Enumerable.Range(1500, 99)]), drive);

    [Fact]
    public void A_lead_out_past_90_minutes_is_not_taken_for_the_lead_in() => AssertReadBack(
        new Rig(SimulatedDisc.WithTracks(400_000, 10_000), new() { FullToc = false, ListedLeadOut = 410_000 - 450_000 }));

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void A_false_lead_out_is_replaced_from_another_table(bool fullToc)
    {
        var rig = new Rig(SimulatedDisc.WithTracks(1000, 2000), new() { ListedLeadOut = 12, FullToc = fullToc });

        Assert.Equal(3000, rig.Drive.ReadToc().LeadOut.Lba);
        Assert.Contains("pieced together", Assert.Single(rig.Warnings));
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void A_start_before_zero_is_clamped_with_a_warning(bool in24Bits)
    {
        SimulatedDisc disc = SimulatedDisc.WithTracks(12340, 19297) with
        {
            Misprint = entry => entry.Number == 1 ? entry with { Start = new SectorAddress(-75) } : entry,
        };
        var rig = new Rig(disc, new() { ShortAddresses = in24Bits });

        Assert.Equal(Sectors(0, 12340), rig.Drive.ReadToc().Tracks[0].Sectors);
        Assert.Contains("LBA -75", Assert.Single(rig.Warnings));
    }

    [Fact]
    public void False_tracks_in_a_protected_discs_second_session_are_left_out()
    {
        var rig = new Rig(DiscOf(Audio(1, 0, 2000), Audio(2, 2000, 3000), Data(3, 16400, 500, session: 2)) with
        {
            Misprint = entry => entry.Number == 3 ? entry with { Start = new SectorAddress(100) } : entry,
        });

        Assert.Equal([Sectors(0, 2000), Sectors(2000, 3000)], rig.Drive.ReadToc().Tracks.Select(track => track.Sectors));
        Assert.Single(rig.Warnings);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void A_first_track_with_data_in_its_pregap_is_audio_and_has_no_track_0(bool ignoresSectorType)
    {
        var layout = new TableOfContents([Audio(1, 13531, 900), Audio(2, 14431, 800)]) { HasDataBeforeFirstTrack = true };
        var profile = new DriveProfile { IgnoresSectorType = ignoresSectorType };
        var hiding = new SimulatedDisc(layout)
        {
            Misprint = entry => entry.Number == 1 ? entry with { Control = TrackControl.Data } : entry,
        };

        TableOfContents toc = new Rig(hiding, profile).Drive.ReadToc();

        Assert.Equal([1, 2], toc.AudioTracks.Select(track => track.Number));
        Assert.Null(toc.HiddenTrack);
        Assert.False(new Rig(DiscOf(Data(1, 300, 900), Audio(2, 1200, 800)), profile).Drive.ReadToc().Tracks[0].IsAudio);
    }

    [Fact]
    public void Blank_and_data_discs_are_told_apart()
    {
        var blank = Assert.Throws<CddaException>(new Rig(SimulatedDisc.WithTracks(1) with { IsBlank = true }).Drive.ReadToc);
        var data = Assert.Throws<CddaException>(new Rig(DiscOf(Data(1, 0, 900))).Drive.ReadToc);

        Assert.Equal((ErrorCodes.NoAudio, ErrorCodes.NoAudio), (blank.Code, data.Code));
        Assert.Contains("blank", blank.Message);
        Assert.Contains("only data", data.Message);
    }

    [Fact]
    public void Cd_text_is_read_and_garbage_in_its_place_is_ignored()
    {
        SimulatedDisc demo = DemoDisc.Create();
        var noise = new byte[18 * 40];
        new Random(1).NextBytes(noise);
        static TableOfContents Read(SimulatedDisc disc)
        {
            using CdDrive drive = new SimulatedDrive(disc).Open();
            return drive.ReadCdText(drive.ReadToc());
        }

        Assert.Equal("Sérénade à 780 nm", Read(demo).Tracks[2].Tags[TagNames.Title]);
        Assert.Empty(Read(demo with { CdTextPacks = noise }).Tags);
        Assert.Empty(Read(demo with { CdTextPacks = [] }).Tags);
    }

    [Fact]
    public void Mutated_and_truncated_replies_give_a_valid_layout_or_a_clean_refusal()
    {
        var random = new Random(7);
        SimulatedDisc disc = DiscOf(Audio(1, 0, 2000), Audio(2, 2000, 3000), Data(3, 16400, 500, session: 2)) with
        {
            CdTextPacks = DemoDisc.Create().CdTextPacks,
        };
        ScsiResult Mutate(ReadOnlySpan<byte> cdb, Span<byte> data, ScsiResult result)
        {
            for (int edits = random.Next(4); edits > 0 && result.Transferred > 0; edits--)
            {
                data[random.Next(result.Transferred)] = (byte)(random.Next(3) == 0 ? 0xFF : random.Next(256));
            }

            return random.Next(6) == 0 ? result with { Transferred = random.Next(result.Transferred + 1) } : result;
        }

        Exception?[] errors = [.. Enumerable.Range(0, 4000).Select(_ => Record.Exception(() =>
        {
            using CdDrive drive = new Tampering(new SimulatedDrive(disc), Mutate).Open();
            Assert.NotNull(drive.Capabilities);
            drive.GetMediaState();
            drive.ReadCode(1);
            Assert.NotEmpty(drive.ReadCdText(drive.ReadToc()).AudioTracks);
        }))];

        Assert.All(errors.OfType<Exception>(), error => Assert.True(error is CddaException, error.ToString()));
        Assert.Contains(null, errors);
    }

    private static void AssertReadBack(SimulatedDisc disc, string drive) => AssertReadBack(new Rig(disc, Drives[drive]));

    private static void AssertReadBack(Rig rig)
    {
        static object Shape(Track track) => (track.Number, track.Sectors, track.Control, track.Session);

        Assert.Equal(rig.Hardware.Disc!.Layout.Tracks.Select(Shape), rig.Drive.ReadToc().Tracks.Select(Shape));
        Assert.Empty(rig.Warnings);
        Assert.Equal(0, rig.Hardware.Counters.SectorsFromDisc);
    }
}
