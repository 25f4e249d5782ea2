using static CddaSuite.Disc.Tests.DiscIdsTests;

namespace CddaSuite.Disc.Tests;

public class TableOfContentsTests
{
    [Theory]
    [InlineData("0 1500 d14400", 16400, new[] { 1500, 1500, 2000 }, new[] { 1, 1, 2 })] // Enhanced CD.
    [InlineData("d0 502 2000", 3000, new[] { 502, 1498, 1000 }, new[] { 1, 1, 1 })] // Data first: no gap anywhere.
    [InlineData("0 d5000", 6000, new[] { 5000, 1000 }, new[] { 1, 1 })] // No room for a session gap.
    public void The_session_gap_is_taken_off_only_where_there_is_one(string starts, int leadOut, int[] lengths, int[] sessions)
    {
        TableOfContents toc = Toc(1, starts, leadOut);

        Assert.Equal(lengths, toc.Tracks.Select(track => track.SectorCount));
        Assert.Equal(sessions, toc.Tracks.Select(track => track.Session));
    }

    [Fact]
    public void Tracks_are_found_by_the_discs_own_numbers()
    {
        TableOfContents toc = Toc(7, "900 13947", 25812);

        Assert.Null(toc.FindTrack(1));
        Assert.Equal(13947, toc.FindTrack(8)?.Start.Lba);
        Assert.Equal(new SectorRange(default, 900), toc.FindTrack(0)?.Sectors);
    }

    [Theory]
    [InlineData(0, "0", 100, "track 0 is not numbered 1 to 99")]
    [InlineData(99, "0 100", 200, "track 100 is not numbered 1 to 99")]
    [InlineData(1, "0 100 100", 200, "track 2 has a length of 0 sectors")]
    [InlineData(1, "0 100", -45150, "track 2 has a length of -45250 sectors")]
    [InlineData(1, "0", int.MaxValue, "track 1 ends past sector 540000")]
    public void An_impossible_layout_is_refused_by_name(int firstTrack, string starts, int leadOut, string fault) =>
        Assert.Contains(fault, Assert.Throws<CddaException>(() => Toc(firstTrack, starts, leadOut)).Message);

    [Fact]
    public void Every_sample_survives_the_trip_through_time()
    {
        var random = new Random(1);
        long[] samples = [0, 1, -1, .. Enumerable.Range(0, 10_000).Select(_ => random.NextInt64(400_000_000))];

        Assert.Equal(samples, samples.Select(sample => CdAudio.ToSamples(CdAudio.ToTime(sample))));
    }
}
