using CddaSuite.Disc;

namespace CddaSuite.Ripping.Tests;

public class DiscVerifierTests
{
    [Theory]
    [InlineData(0)]
    [InlineData(1)]
    [InlineData(-664)]
    [InlineData(2939)]
    [InlineData(5879)]
    [InlineData(-5879)]
    public void Every_kind_of_checksum_is_found_at_a_pressings_shift(int shift)
    {
        MemoryDisc disc = MemoryDisc.Noise(33, 500, 530, 1007);
        DiscVerifier verifier = disc.Verifier(disc.Databases()
            .AddAccurateRip(shift, version: 1, confidence: 7)
            .AddAccurateRip(shift, version: 2, confidence: 12)
            .AddCtdb(shift, 9, syndromes: 0));

        Assert.All(disc.Toc.Tracks, track => Assert.Equal(
            [(ChecksumKind.AccurateRipV2, 12, shift), (ChecksumKind.Ctdb, 9, shift), (ChecksumKind.AccurateRipV1, 7, shift)],
            verifier.Check(track, disc).Matches.Select(match => (match.Kind, match.Confidence, match.Shift))));
    }

    [Fact]
    public void Several_pressings_are_all_found_from_one_track()
    {
        MemoryDisc disc = MemoryDisc.Noise(0, 470, 500);
        DiscVerifier verifier = disc.Verifier(
            disc.Databases()
                .AddAccurateRip(-12, confidence: 3)
                .AddAccurateRip(1500, confidence: 200)
                .AddAccurateRip(0, confidence: 4));

        Assert.Equal([new(1500, 200), new(0, 4), new(-12, 3)], verifier.FindShifts(disc.Toc.Tracks[0], disc));
        Assert.Equal([1500, 0, -12], verifier.Check(disc.Toc.Tracks[0], disc).Matches.Select(match => match.Shift));
    }

    [Theory]
    [InlineData("v1")]
    [InlineData("v2")]
    [InlineData("ctdb")]
    public void A_shift_that_only_one_checksum_shows_waits_for_a_second_track(string kind)
    {
        MemoryDisc disc = MemoryDisc.Noise(0, 100, 200, 300);
        DiscVerifier verifier = disc.Verifier(kind == "ctdb"
            ? disc.Databases().AddCtdb(777, syndromes: 0)
            : disc.Databases().AddAccurateRip(777, version: kind[1] - '0', frame450: false));

        TrackCheck alone = verifier.Check(disc.Toc.Tracks[0], disc);
        Assert.True(alone is { IsKnown: true, Matches: [], AwaitsCorroboration: true });
        Assert.Empty(verifier.Check(disc.Toc.Tracks[0], disc).Matches);
        Assert.Equal(777, Assert.Single(verifier.Check(disc.Toc.Tracks[2], disc).Matches).Shift);
        Assert.Equal(777, Assert.Single(verifier.Review(disc.Toc.Tracks[0]).Matches).Shift);
    }

    [Theory]
    [InlineData(0, true)]
    [InlineData(ShiftEvidence.MaxLoneTrials, false)]
    public void A_lone_match_counts_in_the_end_only_if_little_was_tried(int otherEntries, bool counts)
    {
        MemoryDisc disc = MemoryDisc.Noise(0, 40, 80);
        ReferenceDatabases databases = disc.Databases().AddCtdb(777, syndromes: 0);
        MemoryDisc rip = disc.Copy();
        for (int entry = 0; entry < otherEntries; entry++)
        {
            disc.Samples[15_000]++;
            databases.AddCtdb(syndromes: 0);
        }

        DiscVerifier verifier = disc.Verifier(databases);
        verifier.Check(disc.Toc.Tracks[0], rip);

        Assert.Equal(counts, verifier.Review(disc.Toc.Tracks[0], isFinal: true).Matches.Count > 0);
    }

    [Fact]
    public void The_syndromes_corroborate_the_shift_of_a_disc_with_one_track()
    {
        MemoryDisc disc = MemoryDisc.Noise(0, 100);

        Assert.Equal(
            -30, Assert.Single(disc.Verifier(disc.Databases().AddCtdb(-30)).Check(disc.Toc.Tracks[0], disc).Matches).Shift);
    }

    [Fact]
    public void An_entry_with_no_track_crcs_proves_only_the_whole_disc()
    {
        MemoryDisc disc = MemoryDisc.Noise(0, 50, 107);
        DiscVerifier verifier = disc.Verifier(disc.Databases().AddCtdb(100, trackCrcs: false));

        Assert.True(verifier.HasDiscOnlyEntries && !verifier.Knows(disc.Toc.Tracks[0]));
        Assert.Equal([new(ChecksumKind.Ctdb, 9, 100, new(5980, (9 * 5880) + 100))], verifier.CheckDisc(disc));
        disc.Samples[30_000] ^= 1;
        Assert.Empty(verifier.CheckDisc(disc));
    }

    [Fact]
    public void An_error_that_version_1_cannot_see_is_caught_by_the_version_2_entry()
    {
        MemoryDisc disc = MemoryDisc.Noise(0, 20, 500, 520);
        DiscVerifier both = disc.Verifier(disc.Databases().AddAccurateRip(version: 1).AddAccurateRip(version: 2));
        DiscVerifier onlyV1 = disc.Verifier(disc.Databases().AddAccurateRip(version: 1));
        Track track = disc.Toc.Tracks[1];

        // Position 65,536 pushes the whole right channel out of the low half of the product.
        disc.Samples[(int)track.Start.FirstSample + 65_535] ^= 0x1234_0000;

        Assert.NotEmpty(onlyV1.Check(track, disc).Matches);
        Assert.Empty(both.Check(track, disc).Matches);
    }

    [Fact]
    public void Silence_does_not_vouch_for_a_shift_that_steps_round_damage()
    {
        var disc = new MemoryDisc(MemoryDisc.Layout(0, 40, 80, 120), new byte[120 * CdAudio.BytesPerSector]);
        DiscVerifier verifier = disc.Verifier(disc.Databases().AddAccurateRip(version: 1).AddAccurateRip().AddCtdb(syndromes: 0));
        Assert.True(verifier.Check(disc.Toc.Tracks[1], disc) is { IsSilent: true, Matches: [{ Shift: 0 }, ..] });

        disc.Samples[(40 * 588) + 5] = 99;

        Assert.NotEmpty(verifier.Check(disc.Toc.Tracks[0], disc).Matches);
        Assert.Empty(verifier.Check(disc.Toc.Tracks[1], disc).Matches);
        Assert.Empty(verifier.Review(disc.Toc.Tracks[1], isFinal: true).Matches);
    }

    [Fact]
    public void After_leading_data_the_last_track_has_no_accuraterip_slot()
    {
        MemoryDisc disc = MemoryDisc.Noise(
            TableOfContents.FromStarts(1, [(new(0), TrackControl.Data), (new(50), default), (new(90), default)], new(130)));
        DiscVerifier verifier = disc.Verifier(disc.Databases().AddAccurateRip());

        Assert.Equal(new(50 * 588 + 2939, 90 * 588), Assert.Single(verifier.Check(disc.Toc.Tracks[1], disc).Matches).Covered);
        Assert.False(verifier.Check(disc.Toc.Tracks[2], disc).IsKnown);
    }

    [Fact]
    public void A_check_stays_within_ten_sectors_of_its_track()
    {
        MemoryDisc disc = MemoryDisc.Noise(0, 50, 502, 550);

        disc.Verifier(disc.Databases().AddAccurateRip(9).AddCtdb(9, syndromes: 0)).Check(disc.Toc.Tracks[1], disc);

        Assert.Equal(new SampleRange((40 * 588) + 1, (512 * 588) - 1), disc.Touched);
    }

    [Fact]
    public void On_random_discs_a_match_is_found_exactly_when_its_samples_are_unharmed()
    {
        var random = new Random(4);
        for (int round = 0; round < 60; round++)
        {
            int end = random.Next(40);
            MemoryDisc disc =
                MemoryDisc.Noise([end, .. Enumerable.Range(0, random.Next(3, 6)).Select(_ => end += random.Next(22, 70))]);
            int shift = random.Next(-Shifts.Max, Shifts.Max + 1);
            DiscVerifier verifier = disc.Verifier(disc.Databases().AddAccurateRip(shift).AddCtdb(shift, syndromes: 0));
            Dictionary<Track, TrackCheck> clean =
                disc.Toc.Tracks.ToDictionary(track => track, track => verifier.Check(track, disc));
            int harmed = random.Next(disc.Samples.Length);
            disc.Samples[harmed] ^= 1u << random.Next(32);

            foreach ((Track track, TrackCheck before) in clean)
            {
                Assert.Equal(2, before.Matches.Count);
                Assert.Equal(before.Matches.Where(match => !match.Covered.Contains(harmed)), verifier.Check(track, disc).Matches);
            }
        }
    }
}
