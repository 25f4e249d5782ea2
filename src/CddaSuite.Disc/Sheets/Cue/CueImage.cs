using System.Globalization;

namespace CddaSuite.Disc;

/// <summary>Works out the disc that a cue sheet and its files stand for.</summary>
internal static class CueImage
{
    /// <summary>The disc, and where its audio is.</summary>
    /// <param name="sheet">The parsed sheet.</param>
    /// <param name="find">Called once for each file.</param>
    /// <param name="diagnostics">Takes the warnings.</param>
    /// <param name="readLog">The ripper's log, if any; asked for only when the sheet leaves a length open.</param>
    public static DiscImage Build(CueSheet sheet, FileFinder find, SheetDiagnostics diagnostics, Func<string?>? readLog = null)
    {
        Dictionary<SheetFile, StoredFile?> files = sheet.Files.ToDictionary(file => file, file => find(file));
        CueTimeline LayOut(int unknownLength) => new(sheet, file => files[file], unknownLength, diagnostics);

        CueTimeline timeline = LayOut(CueTimeline.ShortestTrack);
        DiscImage image = ToImage(sheet, timeline, diagnostics);
        if (sheet.DiscTracks.Count > 0)
        {
            TableOfContents disc = Checked(sheet.DiscTracks, diagnostics);
            return image.PlaceOn(disc, timeline.Tracks, out Track? misfit) ?? throw diagnostics.Error(
                sheet.Tracks.Find(track => track.Number == misfit!.Number)!.Line,
                $"track {misfit!.Number} is not as long as the {DiscTrackRemark.Prefix}1 remarks say. "
                + "Check that its file is whole, or delete those remarks.");
        }

        if (timeline.UnmeasuredTrack is not { } data || image.Toc.AudioTracks.Count == 0)
        {
            CompareId(sheet, image.Toc, diagnostics);
            return image;
        }

        if (RipLogToc.Find(readLog?.Invoke() ?? "", image.Toc) is { } logged
            && image.PlaceOn(logged, timeline.Tracks, out _) is { } exact)
        {
            return exact;
        }

        DiscImage? estimate = sheet.DiscId is { } id
            ? Estimate(id, image.Toc, length => ToImage(sheet, LayOut(length), diagnostics))
            : null;
        string doubtful = data.Number < image.Toc.AudioTracks[^1].Number
            ? estimate is null ? "CDDB, MusicBrainz and AccurateRip IDs" : "MusicBrainz and AccurateRip IDs"
            : estimate is null ? "CDDB and AccurateRip IDs" : "AccurateRip ID";
        diagnostics.Warn(
            "data-length",
            data.Line,
            $"the length of data track {data.Number} is not given, so the {doubtful} may be wrong. "
            + "Put the rip's log beside the sheet.");
        return estimate ?? image;
    }

    /// <summary>A CDDB ID holds the disc's length in seconds, which leaves 75 candidates for its checksum to narrow.</summary>
    private static DiscImage? Estimate(uint id, TableOfContents shortest, Func<int, DiscImage> withDataLength)
    {
        int seconds = (int)((id >> 8) & 0xFFFF) + (shortest.Tracks[0].Start.Lba / CdAudio.SectorsPerSecond);
        int leadOut = seconds * CdAudio.SectorsPerSecond, least = leadOut - shortest.LeadOut.Lba + CueTimeline.ShortestTrack;
        bool isOpenOnce = shortest.Tracks[0].IsAudio || shortest.Tracks[^1].IsAudio;
        return !isOpenOnce || leadOut + CdAudio.SectorsPerSecond > TableOfContents.MaxSectors
            ? null
            : Enumerable.Range(least, CdAudio.SectorsPerSecond)
                .Where(length => length > 0)
                .Select(withDataLength)
                .FirstOrDefault(image => new DiscIds(image.Toc).CddbValue == id);
    }

    private static void CompareId(CueSheet sheet, TableOfContents toc, SheetDiagnostics diagnostics)
    {
        if (sheet.DiscId is { } noted && toc.AudioTracks.Count > 0 && new DiscIds(toc) is var ids && ids.CddbValue != noted)
        {
            diagnostics.Warn(
                "disc-id",
                0,
                $"its DISCID is {noted.ToString("x8", CultureInfo.InvariantCulture)}, but its files give {ids.Cddb}. "
                + "A data track or a gap may have been left out, so databases may not know the disc.");
        }
    }

    private static DiscImage ToImage(CueSheet sheet, CueTimeline timeline, SheetDiagnostics diagnostics)
    {
        // A table has no room for skipped numbers; placing the tracks on the whole disc brings theirs back.
        IEnumerable<Track> tracks = timeline.Tracks.Select(
            (track, index) => track with { Number = timeline.Tracks[0].Number + index });
        return new DiscImage(Checked(tracks, diagnostics) with { Tags = sheet.Tags, Mcn = sheet.Mcn }, timeline.Extents);
    }

    private static TableOfContents Checked(IEnumerable<Track> tracks, SheetDiagnostics diagnostics)
    {
        try
        {
            return new TableOfContents(tracks);
        }
        catch (CddaException error)
        {
            throw diagnostics.Error(0, error.Message);
        }
    }
}
