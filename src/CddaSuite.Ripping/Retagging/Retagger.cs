using CddaSuite.Audio;
using CddaSuite.Disc;
using CddaSuite.Lookup;
using CddaSuite.Pipeline;
using CddaSuite.Storage;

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

    /// <param name="path">The rip's folder, or one of its files.</param>
    /// <param name="cancellationToken">Heeded before the renaming, and between files after it.</param>
    public async Task<RetagResult> RunAsync(string path, CancellationToken cancellationToken)
    {
        string named = RipFinder.FullPath(path), folder = Directory.Exists(named) ? named : Path.GetDirectoryName(named) ?? named;
        if (!options.DryRun && RenameJournal.UndoAbandoned(options.JournalFolder, folder))
        {
            tell(new InfoMessage("An earlier run was cut short while renaming, so its files were put back where they had been."));
        }

        ExistingRip rip = RipFinder.FindOne(path);
        rip.Warnings.ToList().ForEach(warning => tell(new WarningMessage(warning)));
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

        // A few stray tracks have the lengths of some release or other, and the tags that it would replace have no copy.
        if (rip.Report is null && metadata.Listing.Origin == MetadataOrigin.MusicBrainz && options.Metadata.Release is null
            && !search.KnowsDiscId && !search.WillAsk && Contradicts(metadata.Listing, files, toc))
        {
            throw new CddaException(
                ErrorCodes.NotFound,
                "That release has none of the files' titles, so nothing was changed. If it is the right one, pass "
                + $"--release {metadata.Listing.Album[PicardTags.ReleaseId]}; to keep the titles, pass --offline.");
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

    /// <summary>Whether a match by track lengths shares no title with files that have titles of their own.</summary>
    private static bool Contradicts(Listing listing, List<TaggedAudio> files, TableOfContents toc)
    {
        (string? Old, string? New)[] titles =
        [
            (toc.Tags[TagNames.Album], listing.Album[TagNames.Album]),
            .. toc.AudioTracks.Select(track =>
                (track.Tags[TagNames.Title], listing.Tracks.GetValueOrDefault(track.Number)?[TagNames.Title])),
        ];
        return toc.Tags[PicardTags.ReleaseId] != listing.Album[PicardTags.ReleaseId]
            && files.TrueForAll(file => file.Old.Tags[TagNames.Title] is not null)
            && !titles.Any(pair => pair.Old is not null && Letters(pair.Old) == Letters(pair.New ?? ""));

        static string Letters(string title) => string.Concat(title.Where(char.IsLetterOrDigit)).ToUpperInvariant();
    }

    // Archives are often made read-only, which should show before anything is renamed.
    private static void CheckWritable(string path)
    {
        try
        {
            File.OpenHandle(path, FileMode.Open, FileAccess.ReadWrite, FileShare.ReadWrite).Dispose();
        }
        catch (Exception error) when (FileErrors.IsFileError(error))
        {
            throw error is UnauthorizedAccessException
                ? new(ErrorCodes.PermissionDenied, $"{path} is read-only, so nothing was changed. Make it writable.", error)
                : FileErrors.Writing(path, error);
        }
    }

    /// <summary>A killed run leaves the copy that it was tagging. One in use is open, or was written a moment ago.</summary>
    private static void RemoveAbandonedCopies(List<FileChange> changes)
    {
        foreach (FileInfo copy in changes.Select(change => Path.GetDirectoryName(change.File.Path)!).Distinct()
            .SelectMany(folder => new DirectoryInfo(folder).GetFiles(PendingFile.SearchPattern))
            .Where(copy => copy.Length > 0 && copy.LastWriteTimeUtc < DateTime.UtcNow.AddMinutes(-1)))
        {
            try
            {
                File.OpenHandle(copy.FullName, share: FileShare.None, options: FileOptions.DeleteOnClose).Dispose();
            }
            catch (Exception error) when (FileErrors.IsFileError(error))
            {
                // It is in use.
            }
        }
    }

    private void Apply(List<FileChange> changes, Companions companions, Renaming renaming, CancellationToken cancellationToken)
    {
        var moves = new FileMoves(
            [.. changes.Select(change => (change.File.Path, change.NewPath)), .. companions.Moves], companions.Contents);
        moves.Check();
        List<FileChange> retagged = changes.FindAll(change => change.NewCover is not null || change.ChangedTags.Any());
        retagged.ForEach(change => CheckWritable(change.File.Path));
        cancellationToken.ThrowIfCancellationRequested();
        if (options.DryRun)
        {
            return;
        }

        // Names first: if tagging is then cut short, the rip is whole in its new place and can be tagged again there.
        RemoveAbandonedCopies(changes);
        moves.Run(options.JournalFolder);
        renaming.RemoveEmptyFolders();
        try
        {
            foreach (FileChange change in retagged)
            {
                cancellationToken.ThrowIfCancellationRequested();
                TagWriter.Retag(change.NewPath, change.NewTags, change.NewCover);
            }
        }
        catch (Exception error) when (error is CddaException or OperationCanceledException)
        {
            string folder = Path.GetDirectoryName(changes[0].NewPath)!;
            tell(new WarningMessage($"The album is in {folder}, and not all of it has the new tags. Run 'cdda tag' there."));
            throw;
        }
    }

    private FileChange WithSheetAndCover(FileChange change, SheetEditor editor, AlbumMetadata metadata)
    {
        (TagList old, CoverImage? oldCover) = change.File.Old;

        // Whatever an embedded sheet calls its audio, it means this file.
        string? sheet = old[AlbumSheets.CueSheetTag] is { } embedded
            ? editor.EditCue(embedded, (file, isOnlyFile) =>
                isOnlyFile || (file.Kind == SheetFileKind.Audio && ImageFolder.IsAudioFile(file.Name))
                    ? Path.GetFileName(change.NewPath)
                    : null)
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
