using CddaSuite.Audio;
using CddaSuite.Disc;
using CddaSuite.Lookup;
using CddaSuite.Pipeline;

namespace CddaSuite.Ripping;

/// <summary>Looks an existing rip up, and gives it new tags and names. Its audio is never decoded or written.</summary>
internal sealed class Retagger(ServiceClient services, RetagOptions options, Action<Message> tell)
{
    private static readonly string[] AlbumTagNames =
    [
        TagNames.Album, TagNames.AlbumArtist, TagNames.Date, TagNames.Genre, TagNames.DiscNumber, TagNames.DiscCount,
        PicardTags.Compilation,
        PicardTags.ReleaseId,
    ];

    public async Task<RetagResult> RunAsync(ExistingRip rip, CancellationToken cancellationToken)
    {
        List<TaggedAudio> files = TaggedAudio.ReadAll(rip);
        TableOfContents toc = WithOldTags(rip.Toc, files);
        TagOverride.CheckTracks(options.Metadata.Overrides, toc);
        var search = new MetadataSearch(services, options.Metadata with { IsTocInferred = rip.Report is null }, tell);
        AlbumMetadata metadata = await search.FindAsync(toc, cancellationToken).ConfigureAwait(false);
        bool isLookedUp = metadata.Listing.Origin is not (MetadataOrigin.None or MetadataOrigin.Source);
        if (!isLookedUp && search.IsUnreachable && options.Metadata is { Overrides.Count: 0, Cover: null })
        {
            throw new CddaException(
                ErrorCodes.Network, "The rip could not be looked up, so nothing was changed. Try again later.");
        }

        ReportMetadata origin = (isLookedUp ? null : rip.Report?.Metadata)
            ?? search.Describe(metadata, toc, ownText: "the files");
        TableOfContents titled = metadata.ApplyTo(toc);
        bool areIdsSure = rip.Report is not null || search.KnowsDiscId;
        var renaming = new Renaming(toc, metadata, files, options, tell);
        List<FileChange> changes =
            files.ConvertAll(file => new FileChange(file, renaming.PathOf(file), NewTags(file, toc, metadata, areIdsSure)));
        var editor = new SheetEditor(titled, changes);
        changes = changes.ConvertAll(change => WithSheetAndCover(change, editor, metadata));
        RipReport? report = rip.Report is null ? null : rip.Report with { Disc = ReportDisc.From(titled), Metadata = origin };
        Apply(changes, new Companions(rip with { Report = report }, changes, renaming.Names, editor), renaming,
            cancellationToken);

        IEnumerable<FileChange> firstFormat = changes.Where(change => change.File.Format == files[0].Format);
        return new RetagResult(titled, origin, AlbumNames.CommonFolder(firstFormat.Select(change => change.NewPath)), changes);
    }

    private static TableOfContents WithOldTags(TableOfContents toc, List<TaggedAudio> files) => toc with
    {
        Tags = toc.Tags.With(new TagList(files[0].Old.Tags.Where(tag => AlbumTagNames.Contains(tag.Name)))),
        Tracks = [.. toc.Tracks.Select(track =>
            files.Find(file => !file.IsWholeDisc && file.Tracks[0].Number == track.Number) is { } own
                ? track with { Tags = track.Tags.With(own.Old.Tags) }
                : track)],
    };

    private static TagList NewTags(TaggedAudio file, TableOfContents toc, AlbumMetadata metadata, bool areIdsSure)
    {
        TagList old = file.Old.Tags, tags;
        if (file.IsWholeDisc)
        {
            tags = metadata.AlbumTags(toc with { Tags = toc.Tags.With(old) });
            tags = tags.With(
                TagList.Empty.With(TagNames.Title, tags[TagNames.Album]).With(TagNames.Artist, tags[TagNames.AlbumArtist]));
        }
        else
        {
            tags = metadata.TrackTags(toc, file.Tracks[0] with { Tags = file.Tracks[0].Tags.With(old) });
        }

        // Files alone do not show where on the disc they began, or what else was on it.
        return areIdsSure
            ? tags
            : tags.With(TagNames.CddbId, old[TagNames.CddbId]).With(TagNames.MusicBrainzId, old[TagNames.MusicBrainzId]);
    }

    private void Apply(List<FileChange> changes, Companions companions, Renaming renaming, CancellationToken cancellationToken)
    {
        var moves = new FileMoves([.. changes.Select(change => (change.File.Path, change.NewPath)), .. companions.Moves]);
        moves.Check();
        cancellationToken.ThrowIfCancellationRequested();
        if (options.DryRun)
        {
            return;
        }

        // Names first: if tagging is then cut short, the rip is whole in its new place and can be tagged again there.
        companions.Rewrite(moves.Run);
        renaming.RemoveEmptyFolders();
        foreach (FileChange change in changes.Where(change => change.NewCover is not null || change.ChangedTags.Any()))
        {
            cancellationToken.ThrowIfCancellationRequested();
            TagWriter.Retag(change.NewPath, change.NewTags, change.NewCover);
        }
    }

    private FileChange WithSheetAndCover(FileChange change, SheetEditor editor, AlbumMetadata metadata)
    {
        (TagList old, CoverImage? oldCover) = change.File.Old;
        string folder = Path.GetDirectoryName(change.NewPath)!;
        string? sheet = old[AlbumSheets.CueSheetTag] is { } embedded
            ? editor.EditCue(embedded, folder, folder, owner: change) ?? embedded
            : null;

        // A cover that is there may be the user's own scan. It goes only when asked, or with the release that it belonged to.
        bool takesCover = oldCover is null || options.Metadata.Cover is not null
            || (old[PicardTags.ReleaseId] is { } release && release != change.NewTags[PicardTags.ReleaseId]);
        return change with
        {
            NewTags = change.NewTags.With(AlbumSheets.CueSheetTag, sheet),
            NewCover = takesCover && oldCover?.Data.Span.SequenceEqual(metadata.Cover) != true
                ? CoverImage.TryCreate(metadata.Cover)
                : null,
        };
    }
}
