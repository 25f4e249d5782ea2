using System.Globalization;
using CddaSuite.Disc;
using CddaSuite.Drives;
using CddaSuite.Simulator;

namespace CddaSuite.Ripping.Tests;

/// <summary>
/// The product's first promise, over random drives, discs, damage and databases. CDDA_TEST_SEEDS runs more of them.
/// </summary>
public class NeverWrongTests
{
    public static TheoryData<int> Seeds =>
        [.. Enumerable.Range(
            1, int.Parse(Environment.GetEnvironmentVariable("CDDA_TEST_SEEDS") ?? "60", CultureInfo.InvariantCulture))];

    [Theory]
    [MemberData(nameof(Seeds))]
    [InlineData(239)] // A repeating error just inside a track, where the other pressing's checksum does not reach.
    public async Task No_wrong_sample_is_called_good(int seed)
    {
        var random = new Random(seed);
        SimulatedDisc disc = RandomDisc(random);
        var drive = new SimulatedDrive(disc, RandomDrive(random), seed);
        var witness = new Witness(drive);
        using var bench = new Bench { Mode = random.Next(4) == 0 ? RipMode.Secure : RipMode.Verified };
        bench.Services = RandomDatabases(random, disc) is { } databases ? databases.Answer : null;
        bench.KnownDrives.Update(
            drive.Profile.Identity,
            facts => facts with { CacheSectors = drive.Profile.CacheSectors + drive.Profile.ReadAheadSectors });

        BenchResult result = await bench.RipAsync(drive, witness);

        Assert.Equal(disc.Layout.AudioTracks.Count, result.Tracks.Count);
        foreach (BenchTrack track in result.Tracks.Where(track => track.Proof.Verdict != Verdict.Suspect))
        {
            // Reads that all gave one wrong value, unflagged, cannot be told from the truth without a checksum that covers them.
            bool Covered(long sample) => track.Proof.Check.Matches.Any(match => match.Covered.Contains(sample));
            Assert.DoesNotContain(
                track.WrongSamples, sample => Covered(sample) || witness.EverVaried(sample + drive.Profile.Offset));
        }
    }

    private static SimulatedDisc RandomDisc(Random random)
    {
        SimulatedDisc disc = Bench.Album([.. Enumerable.Range(0, random.Next(2, 4)).Select(_ => random.Next(470, 700))]);
        int length = disc.Layout.LeadOut.Lba;
        return disc with
        {
            Seed = random.Next(),
            Audio = random.Next(3) == 0 ? null : disc.Audio,
            Damage =
            [
                .. Enumerable.Range(0, random.Next(1, 4)).Select(_ => (DamageKind)random.Next(3)).Select(kind =>
                    new Damage(
                        kind, random.Next(5) == 0 ? disc.Layout.Tracks[1].Start.Lba - 5 : random.Next(length), random.Next(1, 40))
                    {
                        Every = random.Next(1, 12),
                        Spots = random.Next(1, 6),
                        BurstBytes = random.GetItems([1, 2, 4, 24, 300], 1)[0],
                        Chance = random.GetItems([0.05, 0.3, 0.5, 0.7, 0.9, 0.97, 1], 1)[0],
                    }),
            ],
        };
    }

    private static DriveProfile RandomDrive(Random random) => new()
    {
        Offset = random.GetItems([0, 6, 48, 588, 667, -1164], 1)[0],
        CacheSectors = random.Next(0, 300),
        CachePolicy = (CachePolicy)random.Next(3),
        ReadAheadSectors = random.Next(2) * 20,
        C2 = random.Next(3) > 0,
        C2Reliability = random.GetItems([1, 0.9, 0.7, 0.3], 1)[0],
        C2FalseAlarms = random.Next(3) == 0 ? 0.002 : 0,
        MaxTransferBytes = random.Next(2) == 0 ? 32_768 : 131_072,
    };

    private static ReferenceDatabases? RandomDatabases(Random random, SimulatedDisc disc)
    {
        int shift = random.Next(2) * random.Next(-2000, 2000);
        return random.Next(6) switch
        {
            0 => Bench.Databases(disc).AddAccurateRip(shift),
            1 => Bench.Databases(disc).AddCtdb(shift),
            2 => Bench.Databases(disc).AddAccurateRip(shift, version: 1).AddCtdb(trackCrcs: false),
            _ => null,
        };
    }

    /// <summary>Stands between the drive and the product, and notes each sample that was ever flagged or read two ways.</summary>
    private sealed class Witness(SimulatedDrive drive) : IScsiTransport
    {
        private readonly Dictionary<int, uint[]> _firstReads = [];
        private readonly HashSet<long> _varied = [];

        public int MaxTransferBytes => drive.MaxTransferBytes;

        public bool EverVaried(long driveSample) => _varied.Contains(driveSample);

        public ScsiResult Execute(ReadOnlySpan<byte> cdb, Span<byte> data, TimeSpan timeout)
        {
            ScsiResult result = drive.Execute(cdb, data, timeout);
            int count = cdb[0] == 0xBE && result.IsGood ? cdb[8] : 0;
            for (int index = 0; index < count; index++)
            {
                int lba = System.Buffers.Binary.BinaryPrimitives.ReadInt32BigEndian(cdb[2..]) + index;
                Span<byte> sector = data[(index * (result.Transferred / count))..];
                ReadOnlySpan<uint> audio =
                    System.Runtime.InteropServices.MemoryMarshal.Cast<byte, uint>(sector[..CdAudio.BytesPerSector]);
                ReadOnlySpan<byte> c2 = (cdb[9] & 6) == 2 ? sector.Slice(CdAudio.BytesPerSector, 294) : default;
                uint[] first = _firstReads.TryGetValue(lba, out uint[]? seen) ? seen : _firstReads[lba] = audio.ToArray();
                bool isOdd = !audio.SequenceEqual(first) || c2.ContainsAnyExcept((byte)0);
                for (int sample = 0; isOdd && sample < audio.Length; sample++)
                {
                    if (audio[sample] != first[sample] || (!c2.IsEmpty && (c2[sample / 2] & (0xF0 >> (sample % 2 * 4))) != 0))
                    {
                        _varied.Add((lba * 588L) + sample);
                    }
                }
            }

            return result;
        }

        public void Dispose()
        {
        }
    }
}
