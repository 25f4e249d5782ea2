namespace CddaSuite.Fuzz;

/// <summary>The disc that replies and journals are about, and what must hold of a disc that a parser gives.</summary>
internal static class Discs
{
    /// <summary>Track 0, three short audio tracks, and data in a second session.</summary>
    public static TableOfContents Sample { get; } = new(
    [
        new Track(1, new(20), 100), new Track(2, new(120), 80), new Track(3, new(200), 100),
        new Track(4, new(300 + TableOfContents.SessionGap), 300) { Control = TrackControl.Data, Session = 2 },
    ]);

    /// <summary>Checks that marks lie within the disc, and that it can be named and written as a sheet.</summary>
    public static bool Use(TableOfContents toc)
    {
        foreach (Track track in toc.AudioTracks)
        {
            Assert.InRange(track.Pregap ?? 0, 0, track.Start.Lba);
            Assert.All(track.Indexes, index => Assert.InRange(index.Lba, track.Start.Lba, track.End.Lba - 1));
            Assert.Equal(track.Indexes.Order(), track.Indexes);
        }

        if (toc.AudioTracks.Count == 0)
        {
            return false;
        }

        var ids = new DiscIds(toc);
        Assert.Equal((8, 28, 30, 28), (ids.Cddb.Length, ids.MusicBrainz.Length, ids.AccurateRip.Length, ids.Ctdb.Length));

        // Whatever the titles hold, they must not become commands of the sheet.
        string sheet = CueSheetWriter.Write(toc, "a.wav", toc.AudioTracks);
        Assert.Equal(toc.AudioTracks.Count, CueLine.Split(sheet).Count(line => line.Keyword == "TRACK"));
        return true;
    }
}
