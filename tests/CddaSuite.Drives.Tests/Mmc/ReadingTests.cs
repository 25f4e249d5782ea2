using CddaSuite.Disc;
using CddaSuite.Simulator;
using static CddaSuite.Drives.Tests.Rig;

namespace CddaSuite.Drives.Tests;

public class ReadingTests
{
    private static readonly SimulatedDisc Album = SimulatedDisc.WithTracks(600, 600);

    [Fact]
    public void A_sound_drive_reads_each_sector_once_with_c2_and_q_and_no_seek()
    {
        var rig = new Rig(Album, new() { CacheSectors = 0 });

        rig.AssertReadsTrue(0, 1200);

        Assert.True(rig.Batch is { HasC2: true, HasQ: true });
        Assert.Equal((1200, 0), (rig.Hardware.Counters.SectorsFromDisc, rig.Hardware.Counters.Seeks));
        Assert.Empty(rig.Warnings);
    }

    [Theory]
    [InlineData(true, true, 23)]
    [InlineData(true, false, 24)]
    [InlineData(false, false, 27)]
    public void Transfers_stay_under_64_kib(bool c2, bool subchannel, int sectors)
    {
        var rig = new Rig(Album);
        (rig.Drive.UseC2, rig.Drive.UseSubchannel) = (c2, subchannel);

        Assert.Equal(ReadStatus.Ok, rig.Read(0, 100));
        Assert.Equal((sectors, sectors), (rig.Drive.MaxSectorsPerRead, rig.Batch.Count));
        Assert.Equal((c2, subchannel), (rig.Batch.HasC2, rig.Batch.HasQ));
    }

    [Theory]
    [InlineData(null, 0)]
    [InlineData(131072, 1)]
    public void A_small_transfer_limit_is_kept_whether_or_not_the_adapter_states_it(int? claimed, int warnings)
    {
        var rig = new Rig(Album, new() { MaxTransferBytes = 24576, ClaimedTransferBytes = claimed });

        rig.AssertReadsTrue(0, 200);

        Assert.InRange(rig.Drive.MaxSectorsPerRead, 5, 8);
        Assert.True(rig.Drive is { UseC2: true, UseSubchannel: true });
        Assert.Equal(warnings, rig.Warnings.Count);
    }

    [Fact]
    public void On_an_ATA_port_a_full_read_in_any_mode_has_a_length_that_Linux_moves_by_DMA()
    {
        const string Controller = "/sys/devices/pci0000:00/0000:00:1f.2", Drive = "host1/target1:0:0/1:0:0:0/block/sr0";
        int limit = LinuxDrives.TransferLimit($"{Controller}/ata2/{Drive}");

        Assert.Equal(65_536, LinuxDrives.TransferLimit($"{Controller}/usb2/2-1/2-1:1.0/{Drive}"));
        Assert.All(new ReadModes(new DriveCapabilities(), new DriveQuirks("")).Candidates, mode =>
        {
            var rig = new Rig(Album, new() { MaxTransferBytes = limit }, new()
            {
                Quirks = [new("") { C2 = mode.C2, Subchannel = mode.Subchannel }],
            });
            Assert.Equal(0, rig.Drive.MaxSectorsPerRead * mode.SectorBytes % 16);
        });
    }

    [Fact]
    public void One_failed_transfer_does_not_shrink_the_rest()
    {
        int reads = 0;
        using CdDrive drive = new Tampering(new SimulatedDrive(Album), (cdb, _, result) =>
            cdb[0] == (byte)Opcode.ReadCd && ++reads == 2 ? ScsiResult.Failed(ScsiOutcome.TransportFailed, "noise") : result)
                .Open();

        Assert.All([0, 23, 46], lba => Assert.Equal(ReadStatus.Ok, drive.ReadAudio(Sectors(lba, 23), new SectorBatch())));
        Assert.Equal(23, drive.MaxSectorsPerRead);
    }

    [Theory]
    [InlineData("Refuses", 0)]
    [InlineData("MediumError", 0)]
    [InlineData("FlagsEverything", 0)]
    [InlineData("LeavesTailUntouched", 0)]
    [InlineData("LeavesTailBlank", 0)]
    [InlineData("SendsOnlyAudio", 0)]
    [InlineData("Refuses", 300)]
    [InlineData("LeavesTailUntouched", 300)]
    [InlineData("LeavesTailBlank", 300)]
    [InlineData("SendsOnlyAudio", 300)]
    public void Broken_c2_is_given_up_and_no_wrong_audio_gets_through(string fault, int fromSector)
    {
        var rig = new Rig(Album, new()
        {
            ModeFaults = (mode, sectors) => mode.HasC2 && sectors >= fromSector ? Enum.Parse<ModeFault>(fault) : ModeFault.None,
        });

        rig.AssertReadsTrue(0, 1200);

        Assert.True(rig.Drive is { UseC2: false, UseSubchannel: true });
    }

    [Fact]
    public void C2_that_starts_to_fail_in_the_middle_of_a_rip_is_given_up()
    {
        var rig = new Rig(
            Album, new() { ModeFaults = (mode, sectors) => mode.HasC2 && sectors > 90 ? ModeFault.MediumError : default });
        rig.AssertReadsTrue(0, 92);

        ReadStatus[] tries = [.. Enumerable.Range(0, 4).Select(_ => rig.Read(92, 20))];

        Assert.Equal(ReadStatus.Ok, tries[^1]);
        rig.AssertReadsTrue(92, 500);
        Assert.Contains("without C2", Assert.Single(rig.Warnings));
    }

    [Theory]
    [InlineData(false, false, false)]
    [InlineData(true, false, false)]
    [InlineData(true, true, false)]
    [InlineData(false, false, true)]
    public void C2_marks_exactly_the_wrong_bytes_in_any_layout(bool onlyWithBlockByte, bool blockByteLast, bool subchannelFirst)
    {
        var rig = new Rig(Album with { Damage = [new Damage(DamageKind.Random, 5, 1) { BurstBytes = 3, Spots = 4 }] }, new()
        {
            SubchannelPrecedesC2 = subchannelFirst,
            C2BlockByteComesLast = blockByteLast,
            ModeFaults = (mode, _) => onlyWithBlockByte && mode.C2 == C2Form.Pointers ? ModeFault.MediumError : default,
        });
        byte[] truth = Album.Read(Sectors(0, 20)), read = rig.ReadAll(Sectors(0, 20));

        int[] wrong = [.. Enumerable.Range(0, truth.Length).Where(at => read[at] != truth[at])];
        Assert.Equal(12, wrong.Length);
        Assert.Equal(wrong, Enumerable.Range(0, truth.Length).Where(
            at => (rig.Batch.C2(at / 2352)[at % 2352 / 8] & (0x80 >> (at % 8))) != 0));
        Assert.True(new QFrame(rig.Batch.Q(3)).HasValidCrc);
    }

    [Fact]
    public void A_blank_tail_is_caught_without_a_subchannel_and_after_silence()
    {
        var rig = new Rig(Album with { SilentEdgeSamples = 100 * 588 }, new()
        {
            SubchannelForms = [],
            ModeFaults = (mode, _) => mode.HasC2 ? ModeFault.LeavesTailBlank : default,
        });

        rig.AssertReadsTrue(0, 600);

        Assert.False(rig.Drive.UseC2);
    }

    [Fact]
    public void An_empty_raw_subchannel_gives_way_to_the_formatted_one()
    {
        var rig = new Rig(Album,
            new() { ModeFaults = (mode, _) => mode.Subchannel == SubchannelForm.Raw ? ModeFault.EmptySubchannel : default });

        rig.AssertReadsTrue(0, 300);

        Assert.True(rig.Batch.HasC2 && new QFrame(rig.Batch.Q(0)).HasValidCrc);
    }

    [Fact]
    public void Damage_and_the_discs_edges_cost_no_mode_and_no_transfer_size()
    {
        var rig = new Rig(
            DiscOf(Data(1, 0, 100), Audio(2, 100, 500)) with { Damage = [new Damage(DamageKind.Unreadable, 200, 3)] });

        Assert.Equal(ReadStatus.OutOfRange, rig.Read(-5, 10));
        Assert.Equal(ReadStatus.NotAudio, rig.Read(90, 20));
        Assert.All(Enumerable.Range(0, 40), _ => Assert.Equal(ReadStatus.Unreadable, rig.Read(190, 20)));
        Assert.Equal(ReadStatus.OutOfRange, rig.Read(590, 20));
        Assert.Equal(ReadStatus.Ok, rig.Read(300, 99));

        Assert.True(rig.Batch is { Count: 23, HasC2: true, HasQ: true });
        Assert.InRange(rig.Hardware.Counters.FailedReads, 40, 46);
    }

    [Fact]
    public void A_sector_on_which_the_bridge_gives_up_is_unreadable_and_costs_no_mode_and_no_transfer_size()
    {
        var hardware = new SimulatedDrive(Album with { Damage = [new Damage(DamageKind.Unreadable, 31, 1)] });
        using CdDrive drive = new Tampering(hardware, (_, _, result) => result.Sense.Key == SenseKey.MediumError
            ? ScsiResult.Failed(ScsiOutcome.TransportFailed, "host status 7")
            : result).Open();
        var batch = new SectorBatch();
        int lba = 0, size = drive.MaxSectorsPerRead;

        while (drive.ReadAudio(Sectors(lba, 99), batch) == ReadStatus.Ok)
        {
            lba += batch.Count;
        }

        Assert.Equal((31, ReadStatus.Ok), (lba, drive.ReadAudio(Sectors(32, 99), batch)));
        Assert.Equal((size, true, true), (batch.Count, batch.HasC2, batch.HasQ));
    }

    [Fact]
    public void A_hidden_track_that_hangs_the_drive_costs_one_time_out_and_the_rest_reads()
    {
        var rig = new Rig(
            DiscOf(Audio(1, 900, 300)) with { Damage = [new Damage(DamageKind.Stall, 0, 900)] }, options: new() { Speed = 8 });
        rig.Drive.ReadToc();
        rig.Drive.LockTray(true);

        Assert.Equal(ReadStatus.Unreadable, rig.Read(0, 20, TimeSpan.FromSeconds(5)));

        Assert.InRange(rig.Hardware.Counters.DriveTime.TotalSeconds, 5, 6);
        rig.AssertReadsTrue(900, 300);
        Assert.True(rig.Batch.HasC2 && rig.Hardware is { IsLocked: true, Speed: 8 });
    }

    [Theory]
    [InlineData(true, false, "Ok")]
    [InlineData(false, false, "OutOfRange")]
    [InlineData(false, true, "Unreadable")]
    public void Overreading_succeeds_is_refused_or_times_out(bool overreads, bool stalls, string expected)
    {
        var rig = new Rig(Album, new() { ReadsLeadIn = overreads, ReadsLeadOut = overreads, StallsOnOverread = stalls });

        Assert.All([-2, 1200], lba => Assert.Equal(expected, rig.Read(lba, 2).ToString()));
        rig.AssertReadsTrue(1100, 100);
    }

    [Fact]
    public void Quirks_come_from_the_table_and_the_users_win()
    {
        var profile = new DriveProfile { Identity = new DriveIdentity("ASUS", "DRW-24D5MT", "1.00") };
        DriveQuirks[] mine =
            [new("asus  drw-24") { C2 = C2Form.BlockAndPointers, MaxTransferBytes = 9000 }, new("other") { C2 = C2Form.None }];

        Assert.False(new Rig(Album, profile).Drive.UseC2);
        Assert.True(new Rig(Album, profile, new() { Quirks = mine }).Drive is { UseC2: true, MaxSectorsPerRead: 3 });
    }

    [Fact]
    public void Whatever_mix_of_mode_faults_a_drive_has_delivered_audio_is_true()
    {
        for (int seed = 0; seed < 150; seed++)
        {
            var random = new Random(seed);
            ModeFault[] faults = random.GetItems(Enum.GetValues<ModeFault>(), 9);
            var rig = new Rig(Album with { SilentEdgeSamples = random.Next(30_000) }, new()
            {
                ModeFaults = (mode, _) =>
                    mode == ReadMode.Plain ? ModeFault.None : faults[(3 * (int)mode.C2) + (int)mode.Subchannel],
                MaxTransferBytes = random.Next(3000, 90_000),
                ClaimedTransferBytes = 65536,
                SubchannelPrecedesC2 = random.Next(2) == 0,
                QErrorRate = random.NextDouble() / 2,
            });
            for (int lba = 0; lba < 400; lba += rig.Batch.Count)
            {
                Assert.Equal(ReadStatus.Ok, rig.Read(lba, random.Next(1, 40)));
                Assert.True(
                    rig.Batch.Audio.SequenceEqual(rig.Hardware.Disc!.Read(Sectors(lba, rig.Batch.Count))), $"Seed {seed}");
            }
        }
    }
}
