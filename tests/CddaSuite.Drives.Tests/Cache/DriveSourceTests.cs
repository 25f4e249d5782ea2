using CddaSuite.Disc;
using CddaSuite.Pipeline;
using CddaSuite.Simulator;

namespace CddaSuite.Drives.Tests;

public sealed class DriveSourceTests : IDisposable
{
    private static readonly SimulatedDisc Disc = SimulatedDisc.WithTracks(1500, 1000, 500) with { SilentEdgeSamples = 2940 };

    private readonly TemporaryFolder _spools = new();

    private static CancellationToken Cancellation => TestContext.Current.CancellationToken;

    public void Dispose() => _spools.Dispose();

    [Theory]
    [InlineData(ReadPolicy.Confirmed, 667)]
    [InlineData(ReadPolicy.Once, -1164)]
    [InlineData(ReadPolicy.RealTime, 6)]
    public async Task The_whole_disc_plays_with_its_offset_corrected_and_leaves_no_spool(ReadPolicy policy, int offset)
    {
        DriveSource source = Source(new SimulatedDrive(Disc, new DriveProfile { Offset = offset }), policy);
        source.Mode = CddaMode.Continuous;

        CaptureSink sink = await CaptureSink.DrainAsync(source, Cancellation);

        Assert.True(sink.Audio.AsSpan().SequenceEqual(Disc.Read(new SectorRange(default, 3000))));
        Assert.Empty(_spools.Files());
    }

    [Fact]
    public async Task By_default_a_scratch_is_recovered_before_it_is_played()
    {
        await using var source = new DemoSource { Track = 2, SpoolFolder = _spools.Path };
        SimulatedDisc demo = DemoDisc.Create();

        CaptureSink sink = await CaptureSink.DrainAsync(source, Cancellation);

        Assert.True(sink.Audio.AsSpan().SequenceEqual(demo.Read(demo.Layout.Tracks[1].Sectors)));
    }

    [Fact]
    public async Task Many_listeners_cost_one_read_of_each_sector()
    {
        var drive = new SimulatedDrive(Disc);
        await using DriveSource source = Source(drive, ReadPolicy.RealTime);
        await source.OpenAsync(Cancellation);

        await Task.WhenAll(Enumerable.Range(0, 12).Select(async listener =>
        {
            CddaBaseSrc share = source.Share();
            Track track = Disc.Layout.Tracks[listener % 3];
            share.Track = track.Number;
            CaptureSink sink = await CaptureSink.DrainAsync(share, Cancellation);
            Assert.True(sink.Audio.AsSpan().SequenceEqual(Disc.Read(track.Sectors)));
        }));

        Assert.Equal(3000, drive.Counters.SectorsFromDisc);
        Assert.True(source.TryQuery(new BufferingQuery(Format.Sector), out IReadOnlyList<StreamRange>? buffered));
        Assert.Equal([new StreamRange(0, 1500)], buffered);
    }

    [Fact]
    public async Task A_hole_is_concealed_without_a_step_and_reported()
    {
        SimulatedDisc disc = Disc with { Damage = [new Damage(DamageKind.Unreadable, 100, 1)] };
        var sink = new CaptureSink();
        await using var pipeline = new AudioPipeline(Source(new SimulatedDrive(disc), ReadPolicy.Once), sink);
        List<Message> messages = [];
        pipeline.Bus.Posted += message => messages.AddRange(message is QosMessage or WarningMessage ? [message] : []);

        await pipeline.RunAsync(Cancellation);

        byte[] audio = sink.Audio, truth = disc.Read(disc.Layout.Tracks[0].Sectors);
        (int start, int end) = (100 * 2352, 101 * 2352);
        Assert.True(
            audio.AsSpan(..start).SequenceEqual(truth.AsSpan(..start)) && audio.AsSpan(end..).SequenceEqual(truth.AsSpan(end..)));
        Assert.Equal(audio[(start - 4)..start], audio[start..(start + 4)]);
        Assert.Equal(audio[(end - 4)..end], audio[end..(end + 4)]);
        QosMessage lost = Assert.Single(messages.OfType<QosMessage>());
        Assert.InRange(100 * 588, lost.Position, lost.Position + lost.SampleCount - 1);
        Assert.Single(messages.OfType<WarningMessage>());
    }

    [Fact]
    public async Task A_drive_stuck_on_a_sector_does_not_stall_a_listener()
    {
        using var stuck = new StuckTransport(new SimulatedDrive(Disc), lba: 50);
        await using DriveSource source = Source(stuck, ReadPolicy.RealTime);
        await source.OpenAsync(Cancellation);
        CddaBaseSrc share = source.Share();
        await share.OpenAsync(Cancellation);
        share.Seek(new Seek(Position.Sector(0)) { Stop = Position.Sector(75) });

        CaptureSink sink = await CaptureSink.DrainAsync(share, Cancellation);
        stuck.Free();

        Assert.Equal(75 * 2352, sink.Audio.Length);
        Assert.True(sink.Audio.AsSpan(0, 20 * 2352).SequenceEqual(Disc.Read(new SectorRange(default, 20))));
    }

    [Fact]
    public async Task Taking_the_disc_out_ends_streams_even_from_the_cache()
    {
        var drive = new SimulatedDrive(Disc);
        await using DriveSource source = Source(drive, ReadPolicy.RealTime);
        await source.OpenAsync(Cancellation);
        await CaptureSink.DrainAsync(source.Share(), Cancellation);

        drive.OpenTray();

        await source.Removed.WaitAsync(TimeSpan.FromMinutes(1), Cancellation);
        Assert.Equal(
            ErrorCodes.NoDisc,
            (await Assert.ThrowsAsync<CddaException>(() => CaptureSink.DrainAsync(source.Share(), Cancellation))).Code);
    }

    [Fact]
    public async Task Tags_only_reads_no_sector()
    {
        var drive = new SimulatedDrive(Disc);
        DriveSource source = Source(drive, ReadPolicy.RealTime);
        source.TagReading = TagReading.TagsOnly;

        await CaptureSink.DrainAsync(source, Cancellation);

        Assert.Equal(0, drive.Counters.SectorsFromDisc);
    }

    private DriveSource Source(SimulatedDrive drive, ReadPolicy policy) => Source(drive, policy, drive.Profile.Offset);

    private DriveSource Source(IScsiTransport transport, ReadPolicy policy, int offset = 0) => new()
    {
        OpenDrive = (_, options) => new CdDrive(transport, "simulated", options),
        Offset = offset,
        ReadPolicy = policy,
        KnownDrives = KnownDrives.None,
        SpoolFolder = _spools.Path,
    };

    /// <summary>Does not come back from a read of one sector until it is freed.</summary>
    private sealed class StuckTransport(SimulatedDrive drive, int lba) : IScsiTransport
    {
        private readonly TaskCompletionSource _freed = new();

        public int MaxTransferBytes => drive.MaxTransferBytes;

        public void Free() => _freed.TrySetResult();

        public ScsiResult Execute(ReadOnlySpan<byte> cdb, Span<byte> data, TimeSpan timeout)
        {
            if (cdb[0] == 0xBE && cdb[4] == 0 && lba >= cdb[5] && lba < cdb[5] + cdb[8])
            {
                _freed.Task.Wait(TimeSpan.FromMinutes(2));
            }

            return drive.Execute(cdb, data, timeout);
        }

        public void Dispose() => Free();
    }
}
