using CddaSuite.Disc;
using CddaSuite.Simulator;
using static CddaSuite.Drives.Tests.Rig;

namespace CddaSuite.Drives.Tests;

public class SubchannelTests
{
    private static readonly SimulatedDisc Album = new(new TableOfContents(
    [
        Audio(9, 32, 1468) with { Pregap = 32, Isrc = "ZZA012600001" },
        Audio(10, 1500, 1800) with { Pregap = 150, Indexes = [new(2200), new(2290)], Control = TrackControl.CopyPermitted },
        Audio(11, 3300, 1200) with { Pregap = 437, Isrc = "ZZA012600003", Control = TrackControl.PreEmphasis },
        Audio(12, 4500, 900) with { Pregap = 0, Isrc = "ZZA012600004", Control = TrackControl.SerialCopyManagement },
    ])
    { Mcn = "0123456789012" })
    {
        Audio = (_, audio) => audio.Fill(1),
        Misprint = entry => entry with { Control = entry.Control & ~TrackControl.PreEmphasis },
    };

    private static readonly Dictionary<string, DriveProfile> Drives = new()
    {
        ["raw"] = new() { SubchannelForms = [SubchannelForm.Raw] },
        ["formatted"] = new() { SubchannelForms = [SubchannelForm.Formatted] },
        ["without CRC"] = new() { SubchannelForms = [SubchannelForm.Formatted], FormattedQLacksCrc = true },
        ["binary"] = new() { SubchannelForms = [SubchannelForm.Formatted], FormattedQIsBinary = true },
        ["binary without CRC, early"] = new()
        {
            SubchannelForms = [SubchannelForm.Formatted],
            FormattedQIsBinary = true,
            FormattedQLacksCrc = true,
            SubchannelShift = 2,
        },
        ["late"] = new() { SubchannelShift = -3 },
        ["ahead of C2"] = new() { SubchannelPrecedesC2 = true },
        ["a wrong bit in most frames"] = new() { QErrorRate = 0.6 },
    };

    public static TheoryData<string> EveryDrive => [.. Drives.Keys];

    private static CancellationToken Token => TestContext.Current.CancellationToken;

    [Theory]
    [MemberData(nameof(EveryDrive))]
    public void One_pass_of_audio_gives_pregaps_indexes_codes_and_flags(string drive)
    {
        var rig = new Rig(Album, Drives[drive]);

        Assert.Equal(Describe(Album.Layout), Describe(Collect(rig).ApplyTo(rig.Drive.ReadToc())));
        Assert.Equal(5400, rig.Hardware.Counters.SectorsFromDisc);
    }

    [Theory]
    [MemberData(nameof(EveryDrive))]
    public void A_search_finds_the_same(string drive) =>
        Assert.Equal(Describe(Album.Layout), Describe(Scan(new Rig(Album, Drives[drive]))));

    [Fact]
    public void A_search_of_random_long_discs_is_exact_and_takes_a_fraction_of_a_pass()
    {
        for (int seed = 0; seed < 6; seed++)
        {
            var random = new Random(seed);

            // Boundaries keep off the frames that carry codes, which give no position.
            SectorAddress Even(int from, int to) => new(random.Next(from / 2, to / 2) * 2);
            var layout = new TableOfContents(Enumerable.Range(0, 10).Select(i => Audio(i + 1, i * 20_000, 20_000) with
            {
                Pregap = i == 0 ? 0 : Even(0, random.Next(2) == 0 ? 300 : 5000).Lba,
                Indexes = [.. Enumerable.Range(0, random.Next(3)).Select(n => Even(400, 7000) + (i * 20_000) + (n * 7000))],
            }));
            var rig = new Rig(Album with { Layout = layout }, new() { QErrorRate = 0.01, QErrorBits = 3 }, seed: seed);

            Assert.Equal(Describe(layout), Describe(Scan(rig)));
            Assert.InRange(rig.Hardware.Passes(), 0, 0.25);
        }
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Heavy_noise_invents_nothing(bool lacksCrc)
    {
        var profile = Drives["formatted"] with { FormattedQLacksCrc = lacksCrc, QErrorRate = 0.35, QErrorBits = 2 };
        for (int seed = 0; seed < 12; seed++)
        {
            var rig = new Rig(Album, profile, seed: seed);
            TableOfContents found = Collect(rig).ApplyTo(rig.Drive.ReadToc());

            Assert.Equal(Album.Layout.Mcn, found.Mcn);
            Assert.All(Album.Layout.Tracks.Zip(found.Tracks), pair =>
            {
                (Track truth, Track track) = pair;
                Assert.Equal((truth.Isrc, truth.Control, truth.Indexes.Count), (track.Isrc, track.Control, track.Indexes.Count));
                Assert.InRange(track.Pregap!.Value - truth.Pregap!.Value, -10, 10);
            });
        }
    }

    [Fact]
    public void What_was_not_read_stays_unknown()
    {
        var rig = new Rig(Album);
        TableOfContents toc = rig.Drive.ReadToc();
        var collector = new SubchannelCollector(toc);

        rig.ReadAll(Sectors(1400, 1900), collector);

        Assert.Equal([32, null, 437, null], collector.ApplyTo(toc).Tracks.Select(track => track.Pregap));
        Assert.All(collector.ApplyTo(toc).Tracks, track => Assert.Null(track.Isrc));
    }

    [Fact]
    public void A_code_frame_on_the_boundary_does_not_shorten_a_round_pregap()
    {
        var rig = new Rig(
            new SimulatedDisc(new([Audio(1, 0, 633), Audio(2, 633, 300) with { Pregap = 150 }]) { Mcn = "0123456789012" }));

        Assert.Equal(150, Collect(rig).ApplyTo(rig.Drive.ReadToc()).Tracks[1].Pregap);
    }

    [Fact]
    public void A_search_finds_the_audio_pregap_after_a_data_track() =>
        Assert.Equal(225, Scan(new Rig(DiscOf(Data(1, 0, 2000), Audio(2, 2000, 500) with { Pregap = 225 }))).Tracks[1].Pregap);

    [Fact]
    public void Where_toc_and_subchannel_disagree_the_toc_stands_and_both_are_told()
    {
        var rig = new Rig(Album with
        {
            Misprint = entry => Album.Misprint!(entry with { Start = entry.Start + (entry.Number == 10 ? -1 : 0) }),
        });

        Track track = Scan(rig).Tracks[1];

        Assert.Equal((1499, 149), (track.Start.Lba, track.Pregap));
        Assert.Collection(
            rig.Warnings,
            warning => Assert.Contains("Track 10 starts at 1499 in the TOC but at 1500", warning),
            warning => Assert.Contains("Track 11 is flagged as pre-emphasised only in the subchannel", warning));
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Without_usable_q_the_drive_finds_the_codes_and_a_repeated_one_is_asked_again(bool givesNoise)
    {
        var profile = new DriveProfile { RepeatsLastIsrc = true, QErrorRate = 1, QErrorBits = 40 };
        var rig = new Rig(Album, givesNoise ? profile : profile with { SubchannelForms = [] });

        TableOfContents found = Scan(rig);

        Assert.Equal(Album.Layout.Tracks.Select(track => track.Isrc), found.Tracks.Select(track => track.Isrc));
        Assert.Equal((Album.Layout.Mcn, null), (found.Mcn, found.Tracks[1].Pregap));
        Assert.InRange(rig.Hardware.Counters.SectorsFromDisc, 0, 500);
    }

    [Fact]
    public void A_search_gives_up_on_an_unreadable_track_and_does_the_rest()
    {
        var rig = new Rig(Album with { Damage = [new Damage(DamageKind.Unreadable, 1500, 1800)] });

        Assert.Equal([32, 150, null, 0], Scan(rig).Tracks.Select(track => track.Pregap));
        Assert.InRange(rig.Hardware.Counters.FailedReads, 1, 12);
    }

    [Theory]
    [InlineData("03 AAA44004 26000010 00", "ZZA012600001")]
    [InlineData("03 AAA44004 26BC0010 00", null)] // Not BCD.
    [InlineData("03 FFA44004 26000010 00", null)] // Not a letter.
    [InlineData("03 00000000 00000000 00", null)]
    public void Only_a_well_formed_isrc_is_taken(string hex, string? isrc) =>
        Assert.Equal(isrc, new QFrame(Convert.FromHexString(hex.Replace(" ", "") + "0000")).Isrc);

    [Fact]
    public void The_crc_gives_its_check_value_and_mends_any_one_bit()
    {
        Assert.Equal(0xCE3C, SubcodeCrc.Compute("123456789"u8));
        byte[] sound = Convert.FromHexString("010101000000000002005A28");
        Assert.True(SubcodeCrc.IsValid(sound));
        for (int bit = 0; bit < 96; bit++)
        {
            byte[] frame = [.. sound];
            frame[bit / 8] ^= (byte)(1 << (bit % 8));
            Assert.True(QFrame.TryMend(frame));
            Assert.Equal(sound, frame);
        }
    }

    [Fact]
    public void Saved_findings_resume_and_damaged_ones_are_refused()
    {
        var rig = new Rig(Album);
        TableOfContents toc = rig.Drive.ReadToc();
        SubchannelCollector first = new(toc), resumed = new(toc);
        rig.ReadAll(Sectors(2000, 3400), first);
        byte[] saved = first.Save();

        Assert.True(resumed.Load(saved));
        var random = new Random(3);
        for (int at = 0; at < saved.Length; at++)
        {
            byte[] mutated = [.. saved];
            mutated[at] ^= (byte)random.Next(1, 256);
            resumed.Load(mutated);
            resumed.Load(saved.AsSpan(0, at));
        }

        rig.ReadAll(Sectors(0, 2100), resumed);
        Assert.Equal(Describe(Album.Layout), Describe(resumed.ApplyTo(toc)));
        Assert.False(new SubchannelCollector(SimulatedDisc.WithTracks(99).Layout).Load(saved));
    }

    private static SubchannelCollector Collect(Rig rig)
    {
        TableOfContents toc = rig.Drive.ReadToc();
        var collector = new SubchannelCollector(toc);
        rig.ReadAll(Sectors(0, toc.LeadOut.Lba), collector);
        return collector;
    }

    private static TableOfContents Scan(Rig rig) => SubchannelScanner.Scan(rig.Drive, rig.Drive.ReadToc(), Token);

    private static string[] Describe(TableOfContents toc) =>
        [toc.Mcn ?? "", .. toc.Tracks.Select(
            track => $"{track.Pregap} {string.Join(',', track.Indexes)} {track.Isrc} {track.Control}")];
}
