namespace CddaSuite.Disc.Tests;

public class CueSheetWriterTests
{
    private static readonly TableOfContents Disc = new(
    [
        new Track(1, new(32), 968)
        {
            Isrc = "GBAFL0700213",
            Tags = new([new("title", "One"), new("artist", "A"), new("artist", "B")]),
        },
        new Track(2, new(1000), 4500)
        {
            Pregap = 100,
            Indexes = [new(1075)],
            Control = TrackControl.PreEmphasis | TrackControl.CopyPermitted,
        },
        new Track(3, new(16_900), 600) { Control = TrackControl.Data, Session = 2 },
    ])
    { Mcn = "0652637280326", Tags = new([new("album", "Album"), new("date", "2008-04-07"), new("genre", "Rock")]) };

    [Fact]
    public void Pregaps_stay_in_the_file_before()
    {
        string sheet = CueSheetWriter.Write(
            Disc, [new CueFile("1.flac", Disc.Tracks[0].Sectors), new CueFile("2.flac", Disc.Tracks[1].Sectors)]);

        Assert.Equal(
            """
            REM GENRE "Rock"
            REM DATE 2008-04-07
            REM DISCID 1300E903
            REM CDDA_TRACK_V1 01 AUDIO 32 968 1
            REM CDDA_TRACK_V1 02 AUDIO 1000 4500 1
            REM CDDA_TRACK_V1 03 DATA 16900 600 2
            CATALOG 0652637280326
            TITLE "Album"
            FILE "1.flac" WAVE
              TRACK 01 AUDIO
                PERFORMER "A; B"
                TITLE "One"
                ISRC GBAFL0700213
                PREGAP 00:00:32
                INDEX 01 00:00:00
              TRACK 02 AUDIO
                FLAGS DCP PRE
                INDEX 00 00:11:43
            FILE "2.flac" WAVE
                INDEX 01 00:00:00
                INDEX 02 00:01:00

            """.ReplaceLineEndings("\r\n"),
            sheet);
    }

    [Theory]
    [InlineData("\"\r\nFILE \"/etc/passwd\" BINARY\n", "'  FILE '/etc/passwd' BINARY")]
    [InlineData("back\\", "back\\")]
    [InlineData("\e[31m../CON\u2028;", "[31m../CON ;")]
    [InlineData(null, null)]
    public async Task Hostile_titles_stay_titles_for_cueprint_too(string? title, string? expected)
    {
        (title, expected) =
            (title ?? string.Concat(Enumerable.Repeat("水🎵", 500)), expected ?? string.Concat(Enumerable.Repeat("水🎵", 85)));
        var tags = new TagList(
            ((string[])["album", "title", "artist", "genre", "date", "comment"]).Select(name => new Tag(name, title)));
        TableOfContents toc = Disc with { Tags = tags, Tracks = [.. Disc.Tracks.Select(track => track with { Tags = tags })] };
        using var folder = new TemporaryFolder();
        string sheet = CueSheetWriter.Write(toc, "all.flac", toc.AudioTracks);
        File.WriteAllText(folder["a.cue"], sheet);

        ToolResult printed = (await Tool.RunAsync("cueprint", "-d", "%N\n", "-t", "%t\n", folder["a.cue"])).Succeeded();

        Assert.Equal("", printed.Error);
        Assert.Equal(["2", expected, expected, ""], printed.Output.Split('\n').Select(line => line.TrimEnd()));
        Assert.Equal(expected, Sheet.Cue(sheet.Replace(" / ", "/"), 5468).Image.Toc.Tracks[1].Tags["title"]);
    }

    [Fact]
    public void Any_rip_of_any_disc_reads_back_with_its_table_and_its_audio_in_place()
    {
        var random = new Random(6);
        for (int round = 0; round < 1500; round++)
        {
            TableOfContents toc = RandomDisc(random);
            bool isWhole = random.Next(2) == 0, isSingle = random.Next(2) == 0;
            Track kept = toc.AudioTracks[random.Next(toc.AudioTracks.Count)];
            Track[] ripped = [.. toc.AudioTracks.Prepend(toc.HiddenTrack).OfType<Track>()
                .Where(track => track == kept || (isWhole && track.Number > 0) || random.Next(2) == 0)];
            CueFile[] files = [.. ripped.Select(track => new CueFile(isSingle ? "all" : $"{track.Number}", track.Sectors))];
            var diagnostics = new SheetDiagnostics("rip.cue");

            DiscImage image = CueImage.Build(
                CueSheetParser.Parse(CueSheetWriter.Write(toc, files), diagnostics),
                file => new StoredFile(
                    file.Name, file.Kind, files.Where(each => each.Name == file.Name).Sum(each => each.Sectors.Count * 2352L)),
                diagnostics);

            Assert.Empty(diagnostics.Warnings);
            Assert.Equal(toc.Tracks.Select(Place), image.Toc.Tracks.Select(Place));
            Assert.Equal(toc.AudioTracks.Except(ripped).Select(track => track.Number), image.AbsentTracks.Order());
            foreach ((int index, Track track) in ripped.Index()
                .Where(entry => entry.Item.Number > 0 || ripped.Contains(toc.Tracks[0])))
            {
                Track read = image.Toc.FindTrack(track.Number)!;
                long offset = isSingle ? ripped[..index].Sum(before => before.SectorCount * 2352L) : 0;
                ImageExtent[] parts = [.. image.Extents.Select(extent => extent.Within(track.Sectors)).OfType<ImageExtent>()];
                Assert.Equal((track.Pregap, track.Control), (read.Pregap, read.Control));
                Assert.Equal(track.Indexes, read.Indexes);
                Assert.Equal(track.SampleCount, parts.Sum(part => part.Count));
                Assert.All(parts, part => Assert.Equal(
                    (files[index].Name, offset + ((part.Start - track.Start.FirstSample) * 4)), (part.File.Path, part.Offset)));
            }
        }

        static object Place(Track track) => (track.Number, track.Sectors, track.IsAudio, track.Session);
    }

    /// <summary>Plain, data-first, enhanced and multi-session discs, numbered from 1 or later.</summary>
    private static TableOfContents RandomDisc(Random random)
    {
        List<Track> tracks = [];
        (int first, int count, int at, int session) =
            (random.Next(2) == 0 ? 1 : 5, random.Next(1, 7), random.Next(2) * random.Next(900), 1);
        int surelyAudio = random.Next(count);
        for (int index = 0; index < count; index++)
        {
            bool isData = index != surelyAudio && random.Next(4) == 0,
                opensSession = index > 0 && random.Next(isData ? 2 : 12) == 0;
            (at, session) = opensSession ? (at + 11_400, session + 1) : (at, session);
            tracks.Add(new Track(first + index, new(at), random.Next(400, 2000))
            {
                Session = session,
                Control = isData ? TrackControl.Data : (TrackControl)(random.Next(32) & ~4),
                Pregap = index == 0 ? at : random.Next(2) * random.Next(200),
                Indexes = isData
                    ? []
                    : [.. Enumerable.Range(1, random.Next(3)).Select(number => new SectorAddress(at + (number * 70)))],
            });
            at = tracks[^1].End.Lba;
        }

        return new TableOfContents(tracks);
    }
}
