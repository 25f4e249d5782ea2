using CddaSuite.Audio;
using CddaSuite.Disc;
using CddaSuite.Storage;

namespace CddaSuite.Ripping;

/// <summary>
/// Finds the rips in one folder. Reports have the first claim on its audio files, then sheets; the rest are tracks.
/// </summary>
/// <param name="folder">A full path.</param>
/// <param name="files">The files in it, in order.</param>
/// <param name="claimed">Audio files that belong to a rip already; those found here are added.</param>
internal sealed class FolderSearch(string folder, IReadOnlyList<string> files, HashSet<string> claimed)
{
    private const string LostFile = "names a file for it that is missing";

    private readonly List<FoundRip> _found = [];

    private IEnumerable<string> Unclaimed => files.Where(file => ImageFolder.IsAudioFile(file) && !claimed.Contains(file));

    private RipperLog[] Logs => field ??= [.. WithExtension(".log").Select(RipperLog.Read).OfType<RipperLog>()];

    public List<FoundRip> Run()
    {
        foreach (string path in WithExtension(ReportFiles.JsonSuffix))
        {
            Keep(Attempt(path, () => ReportFiles.Read(path) is { } report ? ReportedRip.Open(path, report, Unclaimed) : null));
        }

        // Going by the files alone would quietly check less than the report could.
        if (_found.Exists(found => found.Error is not null))
        {
            return _found;
        }

        // Rippers write several sheets for one rip, and sheets outlive the files that they name.
        FoundRip[] sheets =
            [.. WithExtension(".cue").Concat(WithExtension(".toc")).Select(path => Attempt(path, () => OpenSheet(path))!)];
        foreach (FoundRip sheet in sheets.Where(sheet => sheet.Rip?.AudioFiles.Any(claimed.Contains) == false))
        {
            Keep(sheet);
        }

        FoundRip[] broken = [.. sheets.Where(sheet => sheet.Error is not null)];
        AddLooseFiles(broken);
        bool isLossy = !files.Any(ImageFolder.IsRawFile)
            && files.Any(file => FileFormats.TaggableExtensions.Contains(ExtensionOf(file)));
        return _found.Count > 0 ? _found : [.. broken.Take(1).Select(sheet => isLossy ? Lossy(sheet.Path) : sheet)];
    }

    /// <summary>A sheet, or an audio file that embeds one.</summary>
    public ExistingRip OpenSheet(string path)
    {
        var diagnostics = new SheetDiagnostics(path);
        DiscImage image = ImageLoader.Load(path, legacy: null, diagnostics);
        return image.MissingFiles is [var missing, ..] ? throw diagnostics.Missing(missing)
            : image.Toc.AudioTracks.Count == 0 ? throw diagnostics.Error(0, "it has no audio tracks.", ErrorCodes.Unsupported)
            : new(path, image.Toc, [new(image)]) { Warnings = [.. diagnostics.Warnings], LoggedCrcs = LoggedCrcs() };
    }

    private static string ExtensionOf(string path) => Path.GetExtension(path).ToLowerInvariant();

    private static FoundRip Lossy(string path) =>
        new(path, null, new(ErrorCodes.Unsupported, $"{path} is the sheet of lossy files, which no checksum can match."));

    private static FoundRip? Attempt(string path, Func<ExistingRip?> open)
    {
        try
        {
            return open() is { } rip ? new(rip.Path, rip) : null;
        }
        catch (Exception error) when (error is CddaException || FileErrors.IsFileError(error))
        {
            return new(path, null, error as CddaException ?? FileErrors.Reading(path, error));
        }
    }

    private void AddLooseFiles(FoundRip[] brokenSheets)
    {
        List<LooseFile> tracks = [];
        List<FoundRip> unreadable = [];
        foreach (string path in Unclaimed.ToArray())
        {
            if (Attempt(path, () => OpenLoose(path, tracks)) is { } found)
            {
                (found.Error is null ? _found : unreadable).Add(found);
            }
        }

        // A disc that lacks a track would pass for another, unknown one. Files that are not CD audio are said once.
        _found.AddRange(unreadable.DistinctBy(file => file.Error!.Code == ErrorCodes.Unsupported ? "" : file.Path));
        string[] spoilt =
            [.. unreadable.Where(file => file.Error!.Code != ErrorCodes.Unsupported).Select(file => ExtensionOf(file.Path))];
        tracks.RemoveAll(track => spoilt.Contains(ExtensionOf(track.Path)));
        foreach (IReadOnlyList<LooseFile> disc in TrackFolder.SplitIntoDiscs(tracks))
        {
            Keep(Attempt(folder, () =>
            {
                ExistingRip rip = TrackFolder.Open(folder, disc, Logs);
                rip = brokenSheets.FirstOrDefault(sheet => ShowsLoss(sheet, disc)) is { } witness ? WithLoss(rip, witness) : rip;
                return rip with
                {
                    Warnings = [.. brokenSheets.Select(sheet => sheet.Error!.Message), .. rip.Warnings],
                    LoggedCrcs = LoggedCrcs(),
                };
            }));
        }
    }

    /// <summary>Whether a sheet that lacks a file is the sheet of these very tracks, and names more than are left.</summary>
    private static bool ShowsLoss(FoundRip sheet, IReadOnlyList<LooseFile> tracks)
    {
        if (sheet.Error!.Code != ErrorCodes.NotFound || ExtensionOf(sheet.Path) != ".cue" || !File.Exists(sheet.Path))
        {
            return false;
        }

        var beside = new ImageFolder(sheet.Path, new SheetDiagnostics(sheet.Path));
        SheetFile[] named = [.. CueLine.Split(SheetText.Decode(InputFile.ReadFound(sheet.Path, SheetText.MaxBytes) ?? []).Text)
            .Where(line => line.Keyword == "FILE").Select(line => line.ToFile())
            .Where(file => ImageFolder.IsAudioFile(file.Name)).DistinctBy(file => file.Name)];
        return named.Length > tracks.Count && named.Select(beside.Locate).Intersect(tracks.Select(track => track.Path)).Any();
    }

    /// <summary>Only a log can tell the disc without the lost files. Otherwise the rest would pass for an unknown one.</summary>
    private static ExistingRip WithLoss(ExistingRip rip, FoundRip sheet) =>
        rip.Copies is [{ Image.AbsentTracks: { Count: > 0 } absent } copy]
            ? rip with
            {
                Copies = [copy with { Faults = absent.ToDictionary(number => number, _ => new FileFault(sheet.Path, LostFile)) }],
            }
            : throw sheet.Error!;

    private ExistingRip? OpenLoose(string path, List<LooseFile> tracks)
    {
        using AudioFileReader reader = InputFile.LengthOf(path) > 0
            ? AudioFileReader.Open(path)
            : throw AudioErrors.Damaged(path, "it is empty");
        FoundRip? image = reader.CueSheet is null && reader.Tags["cuesheet"] is null
            ? null
            : Attempt(path, () => OpenSheet(path));

        // Some taggers copy the whole disc's sheet into each track's file.
        if (image is not null && (image.Rip is not null || reader.Tags[TagNames.TrackNumber] is null))
        {
            return image.Rip ?? throw image.Error!;
        }

        tracks.Add(new(path, reader.SampleCount, reader.Tags));
        return null;
    }

    private void Keep(FoundRip? found)
    {
        if (found is not null)
        {
            _found.Add(found);
            claimed.UnionWith(found.Rip?.AudioFiles ?? []);
            claimed.UnionWith(found.Rip?.Report?.Tracks.SelectMany(track => track.Files) ?? []);
        }
    }

    private HashSet<uint> LoggedCrcs() => [.. Logs.SelectMany(log => log.Crcs)];

    private IEnumerable<string> WithExtension(string extension) => files.Where(file => ExtensionOf(file) == extension);
}
