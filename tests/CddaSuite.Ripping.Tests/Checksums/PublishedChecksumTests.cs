using System.Runtime.InteropServices;
using CddaSuite.Disc;
using CddaSuite.Lookup;

namespace CddaSuite.Ripping.Tests;

/// <summary>Values from the test suites of ARver and CUETools.</summary>
public class PublishedChecksumTests
{
    private static readonly Lazy<WindowScan> Seed2423 = new(() =>
    {
        MemoryDisc disc = MemoryDisc.Seeded(2423, 32, 9833);
        return new WindowScan(disc, ChecksumRanges.CtdbWindow(disc.Toc), 16);
    });

    [Theory]
    [InlineData(0, 0, 0xf43f9174, 0x0ae7c6f9)]
    [InlineData(0, 1, 0x9d6c90ec, 0xb775893e)]
    [InlineData(1, 1, 0x3c8dd1d2, 0x56bba272)]
    [InlineData(1, 0, 0x9360d25a, 0xaa2de02d)]
    public void A_recording_gives_arvers_checksums_at_each_place_on_a_disc(int tracksBefore, int tracksAfter, uint v1, uint v2)
    {
        byte[] wav = File.ReadAllBytes(OutsideData.Find("accuraterip/sample.wav"));
        byte[] pcm = wav.AsSpan(wav.AsSpan().IndexOf("data"u8) + 8, 75 * CdAudio.BytesPerSector).ToArray();
        TableOfContents toc =
            MemoryDisc.Layout([.. Enumerable.Range(0, tracksBefore + tracksAfter + 2).Select(index => index * 75)]);

        TrackCheck check =
            new DiscVerifier(toc, null, []).Check(toc.Tracks[tracksBefore], new MemoryDisc(toc, [.. pcm, .. pcm, .. pcm]));

        Assert.Equal((0x8ce80129, v1, v2), (check.Crc32, check.AccurateRipV1, check.AccurateRipV2));
    }

    [Theory]
    [InlineData(1, 3727147246, 3988391122, 321342250u)]
    [InlineData(2, 2202235240, 2284845104, 37001035u)]
    [InlineData(3, 3752629998, 3841231027, 516255430u)]
    public void Seeded_tracks_give_cuetools_checksums(int number, uint v1, uint v2, uint crc)
    {
        MemoryDisc disc = MemoryDisc.Seeded(2314, 13, 68, 99, 136);
        var whole = new CrcSum(new(0, disc.Samples.Length));
        AudioScan.Run(disc, whole);

        TrackCheck check = new DiscVerifier(disc.Toc, null, []).Check(disc.Toc.FindTrack(number)!, disc);

        Assert.Equal((crc, v1, v2, 3791227907), (check.Crc32, check.AccurateRipV1, check.AccurateRipV2, whole.Value));
    }

    [Fact]
    public void The_published_frame_450_checksum_is_found_at_shift_0()
    {
        MemoryDisc disc = MemoryDisc.Seeded(2314, 0, 136, 886);
        var verifier = new DiscVerifier(disc.Toc, new([[default, new(5, 1, 2224430043)]]), []);

        Assert.Equal([new ShiftVote(0, 5)], verifier.FindShifts(disc.Toc.Tracks[1], disc));
    }

    [Fact]
    public void A_seeded_disc_gives_cuetools_disc_crc() => Assert.Equal(377539636u, Seed2423.Value.Crcs[Shifts.Max]);

    [Theory]
    [InlineData(0, "DP5e7sS+kHjtAEb/o599As2tA3puoW+wuWA5hT1cZxCBRs0bU7Ow3jyLb97/pW1Yjt6H3pph7zKa+hFsT6Wct1r7IciaQ8QU"
        + "hvzxCof3sJEnJZERL/LnLGrfbjkmdw6wZ0PJjSD5cmwGKFvLpslT/OYwc5M3fbmmFmVDJWRvQdE=")]
    [InlineData(48, "x5gK5qlKM0HjrEEWOVHQX5VRqD0FtDWGqO/JP2ArcdR0yxE04pdR6B06J3iXbKv9CghrqvNiq+AlMAVWr/pm7bp5s3s+v5Bo"
        + "3oYpQymmtd0FDKaZ4GQhi9yDu0Vm22j0Cllf5fLPFixhRMCBN/3S3t8IeHtVfmo5Vw0icN7OTHo=")]
    [InlineData(-48, "wDLTEG5XPVhGlH8fuucGl8St2G/jGLyN3dByVGzOWeZ0CzI1M9jJq4DLj8A3XsMh8u80yvCq36SHXU+iO5cpVcfyiu08pqO1"
        + "PjPUynqQa/aOcjbFhwjaEZePD42rQCBVdhViBeBEYzMhCTKroorw/Tt0AFC+NlRCMOsUmzSlsRU=")]
    public void A_seeded_disc_gives_cuetools_syndromes(int shift, string expected)
    {
        ushort[] syndromes = [.. Enumerable.Range(0, 64).Select(place => Seed2423.Value.Syndrome(place / 4, place % 4, shift))];

        Assert.Equal(expected, Convert.ToBase64String(MemoryMarshal.AsBytes(syndromes.AsSpan())));
    }

    [Fact]
    public void The_older_parity_form_gives_the_same_first_column()
    {
        ushort[] parity = MemoryMarshal.Cast<byte, ushort>(Convert.FromBase64String("jvR9QJ1cSWpqbyP0I0tBrA==")).ToArray();
        var entry = new CtdbEntry("1", 1, 0) { OldParity = parity };

        Assert.Equal(
            Enumerable.Range(0, 8).Select(index => Seed2423.Value.Syndrome(index, 0, 0)), WindowScan.FirstColumnOf(entry));
        Assert.Equal([0], Seed2423.Value.FindShifts(entry));
    }
}
