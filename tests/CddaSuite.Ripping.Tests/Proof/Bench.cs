using System.Collections.Concurrent;
using System.Runtime.InteropServices;
using CddaSuite.Disc;
using CddaSuite.Drives;
using CddaSuite.Lookup;
using CddaSuite.Pipeline;
using CddaSuite.Simulator;

namespace CddaSuite.Ripping.Tests;

/// <summary>Proves simulated discs, plays each track as a ripper would, and compares it with what was pressed.</summary>
internal sealed class Bench : IDisposable
{
    private readonly TemporaryFolder _home = new();

    public RipMode Mode { get; set; }

    public RecoveryBudget Budget { get; set; } = new();

    public bool GivesOffset { get; set; } = true;

    public bool Overread { get; set; }

    public int[]? Tracks { get; set; }

    /// <summary>What the online databases answer; with none, they are switched off.</summary>
    public Func<HttpCall, HttpAnswer?>? Services { get; set; }

    public TimeSpan LookupPatience { get; set; } = TimeSpan.FromMinutes(1);

    public KnownDrives KnownDrives => new(_home["drives.json"]);

    public string SpoolFolder => _home["spool"];

    /// <summary>A disc of something as smooth as music, which never repeats, between the usual silent edges.</summary>
    public static SimulatedDisc Album(params int[] lengths) =>
        SimulatedDisc.WithTracks(lengths) with { Audio = Music(1), SilentEdgeSamples = 2940 };

    public static AudioGenerator Music(int seed) => (firstSample, audio) =>
    {
        Span<short> values = MemoryMarshal.Cast<byte, short>(audio);
        for (int index = 0; index < values.Length; index += 2)
        {
            uint at = (uint)(firstSample + (index / 2)), noise = (at + ((uint)seed << 28)) * 0x9E3779B1;
            noise = (noise ^ (noise >> 15)) * 0x85EBCA77;
            int wave = (Math.Abs((int)(at & 511) - 256) * 24) - 3000;
            (values[index], values[index + 1]) = ((short)(wave + (int)(noise >> 25)), (short)((int)((noise >> 18) & 127) - wave));
        }
    };

    public static ReferenceDatabases Databases(SimulatedDisc disc) => new(disc.Layout, (first, count) =>
    {
        byte[] audio = new byte[count * CdAudio.BytesPerSample];
        disc.Read(first, audio);
        return audio;
    });

    public async Task<BenchResult> RipAsync(SimulatedDrive drive, IScsiTransport? through = null)
    {
        CancellationToken cancellation = TestContext.Current.CancellationToken;
        using LoopbackHttpServer? server = Services is null ? null : new LoopbackHttpServer(Services);
        using ServiceClient? services = server is null ? null : new ServiceClient(server.Options);
        await using var source = new DriveSource
        {
            OpenDrive = (_, options) => new CdDrive(through ?? drive, "simulated", options),
            Offset = GivesOffset ? drive.Profile.Offset : null,
            Overread = Overread,
            KnownDrives = KnownDrives,
            SpoolFolder = SpoolFolder,
        };
        ConcurrentQueue<string> warnings = [];
        source.Bus.Posted += message =>
            Array.ForEach(message is WarningMessage warning ? [warning.Text] : Array.Empty<string>(), warnings.Enqueue);
        await source.OpenAsync(cancellation);
        double passesBefore = drive.Passes();
        var prover = new DriveProver(
            source, new ProofOptions { Mode = Mode, Budget = Budget, Services = services, LookupPatience = LookupPatience });
        List<BenchTrack> ripped = [];
        await foreach (TrackProof proof in prover.ProveAsync(
            Tracks?.Select(number => source.Toc.FindTrack(number)!).ToList() ?? source.Toc.AudioTracks, cancellation))
        {
            CddaBaseSrc share = source.Share();
            share.Track = proof.Track.Number;
            byte[] audio = (await CaptureSink.DrainAsync(share, cancellation)).Audio;
            Assert.Equal(System.IO.Hashing.Crc32.HashToUInt32(audio), proof.Check.Crc32);
            ripped.Add(new BenchTrack(proof, WrongSamples(proof.Track, audio, drive.Disc!.Read(proof.Track.Sectors))));
        }

        prover.Complete();
        return new BenchResult(
            [.. ripped.OrderBy(track => track.Proof.Track.Number)],
            prover.Summary,
            drive.Passes() - passesBefore,
            [.. warnings],
            source.Toc);
    }

    public void Dispose() => _home.Dispose();

    private static List<long> WrongSamples(Track track, ReadOnlySpan<byte> audio, ReadOnlySpan<byte> truth)
    {
        ReadOnlySpan<uint> got = MemoryMarshal.Cast<byte, uint>(audio), expected = MemoryMarshal.Cast<byte, uint>(truth);
        Assert.Equal(expected.Length, got.Length);
        List<long> wrong = [];
        for (int at = got.CommonPrefixLength(expected); at < got.Length; at += 1 + got[(at + 1)..].CommonPrefixLength(
            expected[(at + 1)..]))
        {
            wrong.Add(track.Start.FirstSample + at);
        }

        return wrong;
    }
}

internal sealed record BenchTrack(TrackProof Proof, List<long> WrongSamples)
{
    public IEnumerable<long> WrongAndUnreported =>
        WrongSamples.Where(sample => !Proof.Suspect.Any(range => range.Contains(SectorAddress.OfSample(sample))));
}

internal sealed record BenchResult(
    List<BenchTrack> Tracks, DiscProof Summary, double Passes, List<string> Warnings, TableOfContents Toc)
{
    public IEnumerable<Verdict> Verdicts => Tracks.Select(track => track.Proof.Verdict);

    /// <summary>Asserts that every track is bit-exact, with these verdicts, or all with the one given.</summary>
    public BenchResult IsExact(params Verdict[] verdicts)
    {
        Assert.Equal(verdicts.Length == 1 ? Enumerable.Repeat(verdicts[0], Math.Max(1, Tracks.Count)) : verdicts, Verdicts);
        Assert.All(Tracks, track => Assert.Empty(track.WrongSamples));
        return this;
    }

    /// <summary>Passes are modelled drive time, so this does not depend on the machine.</summary>
    public BenchResult Within(double passes)
    {
        Assert.InRange(Passes, 0, passes);
        return this;
    }
}
