using CddaSuite.Disc;
using CddaSuite.Simulator;

namespace CddaSuite.Drives.Tests;

/// <summary>An open simulated drive, with the warnings that it has given.</summary>
internal sealed class Rig
{
    public Rig(SimulatedDisc? disc, DriveProfile? profile = null, DriveOptions? options = null, int seed = 1)
    {
        Hardware = new SimulatedDrive(disc, profile, seed);
        Drive = Hardware.Open(options, "sim");
        Drive.Warning += Warnings.Add;
    }

    public SimulatedDrive Hardware { get; }

    public CdDrive Drive { get; }

    public List<string> Warnings { get; } = [];

    public SectorBatch Batch { get; } = new();

    public static SectorRange Sectors(int lba, int count) => new(new SectorAddress(lba), count);

    public static Track Audio(int number, int lba, int count) => new(number, new SectorAddress(lba), count);

    public static Track Data(int number, int lba, int count, int session = 1) =>
        Audio(number, lba, count) with { Control = TrackControl.Data, Session = session };

    public static SimulatedDisc DiscOf(params Track[] tracks) => new(new TableOfContents(tracks));

    public ReadStatus Read(int lba, int count, TimeSpan? timeout = null) => Drive.ReadAudio(Sectors(lba, count), Batch, timeout);

    /// <summary>Reads a range in order; every read must succeed.</summary>
    public byte[] ReadAll(SectorRange sectors, SubchannelCollector? collector = null)
    {
        var audio = new MemoryStream();
        for (; sectors.Count > 0; sectors = SectorRange.Between(sectors.Start + Batch.Count, sectors.End))
        {
            Assert.Equal(ReadStatus.Ok, Drive.ReadAudio(sectors, Batch));
            audio.Write(Batch.Audio);
            collector?.Add(sectors, Batch);
        }

        return audio.ToArray();
    }

    public void AssertReadsTrue(int lba, int count) =>
        Assert.True(
            ReadAll(Sectors(lba, count)).AsSpan().SequenceEqual(Hardware.Disc!.Read(Sectors(lba, count))), "Wrong audio.");
}

/// <summary>A transport that lets a test see each command and replace its result or its reply.</summary>
internal sealed class Tampering(IScsiTransport inner, Tampering.Rule rule) : IScsiTransport
{
    public delegate ScsiResult Rule(ReadOnlySpan<byte> cdb, Span<byte> data, ScsiResult result);

    public int MaxTransferBytes => inner.MaxTransferBytes;

    public ScsiResult Execute(ReadOnlySpan<byte> cdb, Span<byte> data, TimeSpan timeout) =>
        rule(cdb, data, inner.Execute(cdb, data, timeout));

    public CdDrive Open() => new(this, "sim", new DriveOptions { SpinUpTimeout = TimeSpan.Zero });

    public void Dispose() => inner.Dispose();
}
