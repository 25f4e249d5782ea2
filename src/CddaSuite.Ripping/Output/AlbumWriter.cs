using System.Text;
using CddaSuite.Audio;
using CddaSuite.Disc;
using CddaSuite.Pipeline;

namespace CddaSuite.Ripping;

/// <summary>Tags the encoded audio, and delivers it with its cover, sheets and reports.</summary>
internal sealed class AlbumWriter(
    CddaBaseSrc source, Destination destination, RipOptions options, AlbumPlan plan, AlbumMetadata metadata)
{
    /// <summary>
    /// The <see cref="ProgressMessage.Stage"/> of this work, most of which is decoding each file to compare it.
    /// </summary>
    public const string Stage = "saving";

    private readonly Delivery _delivery = new(destination);
    private readonly CoverImage? _cover = CoverImage.TryCreate(metadata.Cover);
    private readonly AlbumSheets _sheets =
        new(options.DeEmphasis ? AlbumSheets.WithoutEmphasis(source.Toc) : source.Toc, metadata);

    /// <param name="proofs">The tracks that were read.</param>
    /// <param name="encoded">Their audio.</param>
    /// <param name="describe">Makes the report around its tracks.</param>
    /// <param name="cancellationToken">
    /// Heeded until the first file gets its name, after which finishing is quicker than undoing.
    /// </param>
    public async Task<RipResult> WriteAsync(
        IReadOnlyList<TrackProof> proofs, IReadOnlyList<EncodedAudio> encoded, Func<IEnumerable<ReportTrack>, RipReport> describe,
        CancellationToken cancellationToken)
    {
        var retry = new Retry(destination, options, proofs);
        if (retry.BetterTracks.Count > 0)
        {
            string numbers = Phrases.List(retry.BetterTracks.Select(number => $"{number}"));
            source.Post(new WarningMessage($"The earlier rip of track {numbers} is better than this one, and is kept."));
        }

        PlannedFile[] fresh = [.. plan.Files.Where(file => !file.Tracks.Any(track => retry.Keeps(track.Number)))];
        await AddAudioAsync(fresh, encoded, cancellationToken).ConfigureAwait(false);
        AddCovers();
        IEnumerable<ReportTrack> entries = proofs.Where(proof => fresh.Any(file => file.Holds(proof.Track)))
            .Select(proof => Entry(proof, encoded));
        RipReport report = describe(retry.Kept.Concat(entries));
        string reportPath = AddCompanions(report, fresh);
        cancellationToken.ThrowIfCancellationRequested();
        _delivery.Complete(retry.FilesToKeep(report));
        return new RipResult(report, reportPath);
    }

    private ReportTrack Entry(TrackProof proof, IReadOnlyList<EncodedAudio> encoded)
    {
        ReportTrack entry = ReportTrack.From(proof, plan.Files.Where(file => file.Holds(proof.Track)).Select(file => file.Path));
        return encoded.First(audio => audio.Holds(proof.Track)).FilteredCrcs.TryGetValue(proof.Track.Number, out uint crc)
            ? entry with { DeEmphasized = true, DeEmphasizedCrc32 = crc }
            : entry;
    }

    private async Task AddAudioAsync(
        PlannedFile[] files, IReadOnlyList<EncodedAudio> encoded, CancellationToken cancellationToken)
    {
        // The gain of some tracks is not the album's.
        bool isWhole = source.Toc.AudioTracks.All(track => encoded.Any(audio => audio.Holds(track)));
        Loudness? album = options.ReplayGain && isWhole ? Loudness.Combine([.. encoded.Select(audio => audio.Loudness!)]) : null;
        long done = 0, total = files.Sum(Sectors);
        source.Post(new ProgressMessage(Stage, 0, total));
        await Parallel.ForEachAsync(files, cancellationToken, (file, _) =>
        {
            EncodedAudio audio = encoded.First(audio => audio.Holds(file.Tracks[0]));
            TagList tags = _sheets.TagsOf(file, isWholeDisc: options.SingleFile);
            tags = ReplayGain.Tags(audio.Loudness, album)
                .With(options.ReplayGain || options.DeEmphasis ? WithoutOldGain(tags) : tags);
            _delivery.Add(file.Path, temporary => audio.Files[file.Format].Commit(temporary, tags, _cover, overwrite: false));
            source.Post(new ProgressMessage(Stage, Interlocked.Add(ref done, Sectors(file)), total));
            return default;
        }).ConfigureAwait(false);

        static long Sectors(PlannedFile file) => file.Tracks.Sum(track => track.SectorCount);
    }

    // An image may bring gains of its own, measured in some other way.
    private TagList WithoutOldGain(TagList tags) => new(tags.Where(tag =>
        !tag.Name.StartsWith("replaygain_", StringComparison.Ordinal)
            || options.Metadata.Overrides.Any(change => change.Name == tag.Name)));

    /// <summary>
    /// Adds the sheets and reports under the first set of names that replaces nothing of another rip's or the user's.
    /// </summary>
    private string AddCompanions(RipReport report, PlannedFile[] fresh)
    {
        List<(string Folder, string Suffix, byte[] Content)> companions =
        [
            .. _sheets.For(FilesByFormat(report), options.SingleFile)
                .Select(sheet => (sheet.Folder, sheet.Suffix, Encoding.UTF8.GetBytes(sheet.Text))),
            .. ReportFiles.Suffixes.Select(suffix => (plan.Folder, suffix, ReportFiles.Render(report, plan.Folder, suffix))),
        ];
        string[] paths = Enumerable.Range(1, int.MaxValue)
            .Select(copy => copy == 1 ? "" : $" ({copy})")
            .Select(mark => companions.Select(file => plan.Names.ForAlbumFile(file.Folder, mark + file.Suffix)).ToArray())
            .First(names => names.All(destination.MayWrite) && !DescribesOtherFiles(names[^1]) && !names.Any(IsForeignLog));
        foreach ((string path, (_, _, byte[] content)) in paths.Zip(companions))
        {
            _delivery.Add(path, content);
        }

        return paths[^1];

        // Another ripper's log cannot be made again.
        bool IsForeignLog(string path) => path.EndsWith(ReportFiles.LogSuffix, StringComparison.Ordinal)
            && File.Exists(path) && !destination.Journal.Intact.ContainsKey(path)
            && !File.Exists(Path.ChangeExtension(path, ReportFiles.JsonSuffix));

        bool DescribesOtherFiles(string path) => !destination.Journal.Intact.ContainsKey(path)
            && RipLibrary.TryRead(path)?.Tracks.SelectMany(track => track.Files).Except(fresh.Select(file => file.Path))
                .Any(File.Exists) == true;
    }

    /// <summary>Every audio file of the rip, those kept from the last attempt too.</summary>
    private IEnumerable<PlannedFile> FilesByFormat(RipReport report) =>
        from format in options.Formats.Distinct().Index()
        from file in report.Tracks.GroupBy(entry => entry.Files[format.Index], entry => source.Toc.FindTrack(entry.Number)!)
        select new PlannedFile(format.Item, [.. file], file.Key);

    // A cover that is there already may be the user's own scan, so only a request to overwrite replaces it.
    private void AddCovers()
    {
        foreach (string folder in _cover is null ? [] : options.Formats.Select(plan.FolderOf).Distinct())
        {
            if (plan.Names.ForCover(folder, _cover!.Extension) is var path && destination.MayWrite(path))
            {
                _delivery.Add(path, _cover.Data);
            }
        }
    }
}
