using CddaSuite.Disc;

namespace CddaSuite.Audio;

/// <summary>A cue sheet within an audio file: the CUESHEET tag, which has titles, or else FLAC's CUESHEET block.</summary>
internal static class EmbeddedSheet
{
    private static readonly string[] AlbumTags =
    [
        TagNames.Album, TagNames.AlbumArtist, TagNames.Date, TagNames.Genre, TagNames.DiscNumber, TagNames.DiscCount,
        TagNames.Barcode,
    ];

    public static DiscImage? Load(string path, SheetDiagnostics diagnostics)
    {
        using AudioFileReader reader = AudioFileReader.Open(path);
        CueSheet? sheet = reader.Tags["cuesheet"] is { Length: <= SheetText.MaxBytes } text
            ? CueSheetParser.Parse(text.ReplaceLineEndings("\n"), diagnostics)
            : reader.CueSheet is { } block ? FromBlock(block, diagnostics) : null;
        if (sheet is null)
        {
            return null;
        }

        if (sheet.Files.Count(file => file.Kind == SheetFileKind.Audio) > 1)
        {
            throw diagnostics.Error(
                sheet.Files[1].Line, "the embedded sheet names several files. Name the rip's .cue file instead.");
        }

        TagList album = new TagList(reader.Tags.Where(tag => AlbumTags.Contains(tag.Name)));
        sheet.Tags = TagList.Empty.With(TagNames.AlbumArtist, reader.Tags[TagNames.Artist]).With(sheet.Tags).With(album);

        // Whatever the sheet calls its audio, it means this file.
        var stored = new StoredFile(path, SheetFileKind.Audio, reader.SampleCount * CdAudio.BytesPerSample);
        return CueImage.Build(
            sheet, file => file.Kind == SheetFileKind.Audio || sheet.Files.Count == 1 ? stored : null, diagnostics);
    }

    private static CueSheet FromBlock(FlacCueSheet block, SheetDiagnostics diagnostics)
    {
        var file = new SheetFile("this file", SheetFileKind.Audio, 0);
        var sheet = new CueSheet { Mcn = DiscCodes.ToMcn(block.Catalog), Files = { file } };
        foreach (FlacCueTrack entry in block.Tracks)
        {
            var track = new CueTrack(entry.Number, 0, entry.IsAudio, CdAudio.BytesPerSector, Session: 1);
            track.Isrc = DiscCodes.ToIsrc(entry.Isrc);
            track.Control |= entry.PreEmphasis ? TrackControl.PreEmphasis : TrackControl.None;
            track.Indexes.AddRange(entry.Indexes.Select((index, place) =>
                Math.DivRem(index.Sample, CdAudio.SamplesPerSector)
                    is ( >= 0 and <= TableOfContents.MaxSectors and long sector, 0)
                && index.Number == entry.Indexes[0].Number + place
                    ? new CueIndex(index.Number, file, (int)sector, 0)
                    : throw diagnostics.Error(
                        0, $"track {entry.Number} of its cue sheet is not laid out as on a CD. Name a .cue file instead.")));
            sheet.Tracks.Add(track);
        }

        CueIndexRules.Apply(sheet, diagnostics);
        return sheet;
    }
}
