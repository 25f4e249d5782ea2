using CddaSuite.Audio;
using CddaSuite.Disc;
using CddaSuite.Lookup;
using CddaSuite.Pipeline;

namespace CddaSuite.Ripping;

/// <summary>How an existing rip is retagged.</summary>
internal sealed record RetagOptions
{
    public MetadataOptions Metadata { get; init; } = new();

    /// <summary>Null keeps every name.</summary>
    public PathTemplate? Template { get; init; } = PathTemplate.Default;

    /// <summary>The library to move the album into; null is the one it is in.</summary>
    public string? OutputFolder { get; init; }

    public bool DryRun { get; init; }
}

/// <summary>What becomes of one audio file.</summary>
internal sealed record FileChange(TaggedAudio File, string NewPath, TagList NewTags)
{
    /// <summary>Null keeps the cover that it has.</summary>
    public CoverImage? NewCover { get; init; }

    /// <summary>The names of the tags that get other values.</summary>
    public IEnumerable<string> ChangedTags =>
        NewTags.Concat(File.Old.Tags).Select(tag => tag.Name).Distinct().Where(name => !NewTags.GetAll(name).SequenceEqual(File.Old.Tags.GetAll(name)));
}

/// <summary>What a retagging did, or would do.</summary>
internal sealed record RetagResult(TableOfContents Toc, ReportMetadata Origin, string Folder, IReadOnlyList<FileChange> Changes);

/// <summary>Looks an existing rip up, and gives it new tags and names. Its audio is never decoded or written.</summary>
internal sealed class Retagger(ServiceClient services, RetagOptions options, Action<Message> tell)
{
    private static readonly string[] AlbumTagNames =
    [
        TagNames.Album, TagNames.AlbumArtist, TagNames.Date, TagNames.Genre, TagNames.DiscNumber, TagNames.DiscCount, PicardTags.Compilation,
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
            throw new CddaException(ErrorCodes.Network, "The rip could not be looked up, so nothing was changed. Try again later.");
        }

        ReportMetadata origin = (isLookedUp ? null : rip.Report?.Metadata) ?? search.Describe(metadata, toc, ownText: "the files");
        var renaming = new Renaming(toc, metadata, files, options, tell);
        List<FileChange> changes = [.. files.Select(file => new FileChange(file, renaming.PathOf(file), NewTags(file, toc, metadata, rip.Report is not null || search.KnowsDiscId)))];
        var editor = new SheetEditor(metadata.ApplyTo(toc), changes);
        changes = changes.ConvertAll(change => Finish(change, editor, metadata));
        var companions = new Companions(rip, changes, renaming.Names, editor, report => report with { Disc = ReportDisc.From(metadata.ApplyTo(toc)), Metadata = origin });
        var moves = new FileMoves([.. changes.Select(change => (change.File.Path, change.NewPath)), .. companions.Moves]);
        moves.Check();
        cancellationToken.ThrowIfCancellationRequested();
        if (!options.DryRun)
        {
            // Names first: if tagging is then cut short, the rip is whole in its new place and can be tagged again there.
            companions.Rewrite(moves.Run);
            renaming.RemoveEmptyFolders();
            Retag(changes, cancellationToken);
        }

        return new RetagResult(metadata.ApplyTo(toc), origin, AlbumNames.CommonFolder(changes.Where(change => change.File.Format == files[0].Format).Select(change => change.NewPath)), changes);
    }

    private static TableOfContents WithOldTags(TableOfContents toc, List<TaggedAudio> files) => toc with
    {
        Tags = toc.Tags.With(new TagList(files[0].Old.Tags.Where(tag => AlbumTagNames.Contains(tag.Name)))),
        Tracks = [.. toc.Tracks.Select(track => files.Find(file => !file.IsWholeDisc && file.Tracks[0].Number == track.Number) is { } own
            ? track with { Tags = track.Tags.With(own.Old.Tags) }
            : track)],
    };

    private static TagList NewTags(TaggedAudio file, TableOfContents toc, AlbumMetadata metadata, bool areIdsSure)
    {
        TagList old = file.Old.Tags, tags;
        if (file.IsWholeDisc)
        {
            tags = metadata.AlbumTags(toc with { Tags = toc.Tags.With(old) });
            tags = tags.With(TagList.Empty.With(TagNames.Title, tags[TagNames.Album]).With(TagNames.Artist, tags[TagNames.AlbumArtist]));
        }
        else
        {
            tags = metadata.TrackTags(toc, file.Tracks[0] with { Tags = file.Tracks[0].Tags.With(old) });
        }

        // Files alone do not show where on the disc they began, or what else was on it.
        return areIdsSure ? tags : tags.With(TagNames.CddbId, old[TagNames.CddbId]).With(TagNames.MusicBrainzId, old[TagNames.MusicBrainzId]);
    }

    private static void Retag(List<FileChange> changes, CancellationToken cancellationToken)
    {
        foreach (FileChange change in changes.Where(change => change.NewCover is not null || change.ChangedTags.Any()))
        {
            cancellationToken.ThrowIfCancellationRequested();
            TagWriter.Retag(change.NewPath, change.NewTags, change.NewCover);
        }
    }

    private FileChange Finish(FileChange change, SheetEditor editor, AlbumMetadata metadata)
    {
        (TagList old, CoverImage? oldCover) = change.File.Old;
        string folder = Path.GetDirectoryName(change.NewPath)!;
        string? sheet = old[AlbumSheets.CueSheetTag] is { } embedded ? editor.EditCue(embedded, folder, folder, owner: change) ?? embedded : null;

        // A cover that is there may be the user's own scan. It goes only when asked, or with the release that it belonged to.
        bool takesCover = oldCover is null || options.Metadata.Cover is not null
            || (old[PicardTags.ReleaseId] is { } release && release != change.NewTags[PicardTags.ReleaseId]);
        return change with
        {
            NewTags = change.NewTags.With(AlbumSheets.CueSheetTag, sheet),
            NewCover = takesCover && oldCover?.Data.Span.SequenceEqual(metadata.Cover) != true ? CoverImage.TryCreate(metadata.Cover) : null,
        };
    }
}
