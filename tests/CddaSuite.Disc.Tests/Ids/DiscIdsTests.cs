using System.Globalization;

namespace CddaSuite.Disc.Tests;

public class DiscIdsTests
{
    [Fact]
    public void Every_published_id_is_reproduced()
    {
        string[][] rows = [.. File.ReadLines(OutsideData.Find("disc-ids.tsv")).Skip(1).Select(line => line.Split('\t'))];

        Assert.NotEmpty(rows);
        Assert.All(rows, row =>
        {
            var ids = new DiscIds(Toc(Number(row[1]), row[2], Number(row[3])));
            string[] computed = [ids.Cddb, ids.MusicBrainz, ids.AccurateRip, ids.Ctdb];
            Assert.Equal(row[4..8], computed.Select((id, index) => row[4 + index] == "-" ? "-" : id));
        });
    }

    // The worked example on musicbrainz.org/doc/Disc_ID_Calculation.
    [Fact]
    public void MusicBrainz_id_its_inputs_and_its_submission_url_agree()
    {
        var ids = new DiscIds(Toc(1, "0 15213 32164 46442 63264 80339", 95312));

        Assert.Equal("49HHV7Eb8UKF3aQiNmu1GR8vKTY-", ids.MusicBrainz);
        Assert.Equal("01 06 000174E6 00000096 00003C03 00007E3A 0000B600 0000F7B6 00013A69", ids.MusicBrainzFull);
        Assert.Equal(
            "https://musicbrainz.org/cdtoc/attach?id=49HHV7Eb8UKF3aQiNmu1GR8vKTY-&tracks=6&toc=1+6+95462+150+15363+32314+46592+63414+80489",
            ids.MusicBrainzSubmissionUrl.AbsoluteUri);
    }

    [Fact]
    public void Full_cddb_id_lists_data_tracks_and_ends_with_the_length()
    {
        var ids = new DiscIds(Toc(1, "0 1500 d14400", 16500));

        // Seconds 2, 22 and 194 have digit sums 2, 4 and 14; 16500 sectors are 220 (0xDC) seconds.
        Assert.Equal("1400dc03 3 150 1650 14550 220", ids.CddbFull);
    }

    [Fact]
    public void A_data_only_disc_has_no_ids() =>
        Assert.Equal(ErrorCodes.NoAudio, Assert.Throws<CddaException>(() => new DiscIds(Toc(1, "d0", 1000))).Code);

    internal static TableOfContents Toc(int firstTrack, string starts, int leadOut) => TableOfContents.FromStarts(
        firstTrack,
        [.. starts.Split(' ').Select(start =>
            (new SectorAddress(Number(start.TrimStart('d'))), start[0] == 'd' ? TrackControl.Data : TrackControl.None))],
        new SectorAddress(leadOut));

    private static int Number(string text) => int.Parse(text, CultureInfo.InvariantCulture);
}
