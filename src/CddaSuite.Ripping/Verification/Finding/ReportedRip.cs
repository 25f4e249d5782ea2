using CddaSuite.Audio;
using CddaSuite.Disc;
using CddaSuite.Storage;

namespace CddaSuite.Ripping;

/// <summary>Finds the audio of one of our own rips from its report. A file holds one track, or several end to end.</summary>
internal static class ReportedRip
{
    /// <param name="path">The report's.</param>
    /// <param name="report">Its content.</param>
    /// <param name="neighbours">The audio files in its folder, among which renamed or converted ones are looked for.</param>
    public static ExistingRip Open(string path, RipReport report, IEnumerable<string> neighbours)
    {
        TableOfContents toc = report.Disc.ToToc();
        var strays = new Lazy<List<StoredFile>>(() =>
        [
            .. neighbours.Except(report.Tracks.SelectMany(track => track.Files))
                .Select(file => Measure(file, out _))
                .OfType<StoredFile>(),
        ]);

        // AAC and ALAC share an extension, so a track's second file of a kind belongs to a second copy.
        var formats =
            from track in report.Tracks
            from kind in track.Files.Where(ImageFolder.IsAudioFile).GroupBy(Path.GetExtension)
            from file in kind.Index()
            group (Track: toc.FindTrack(track.Number)!, File: file.Item) by (kind.Key, file.Index);
        RipCopy[] copies =
        [
            .. formats.Select(files => Assemble(toc, files, strays))
                .Where(copy => copy.Image.Extents.Count + copy.Faults.Count > 0),
        ];

        // Keeping only one of several formats is no damage.
        RipCopy[] kept = copies.Any(copy => !IsGone(copy)) ? [.. copies.Where(copy => !IsGone(copy))] : copies;
        return new(path, toc, kept)
        {
            Report = report,
            Warnings =
            [
                .. copies.Except(kept)
                    .Select(copy => $"The {Path.GetExtension(copy.Faults.Values.First().Path)} files of the report are gone."),
                .. report.Tracks.SelectMany(track => track.Files).Distinct()
                    .Where(file => !ImageFolder.IsAudioFile(file) && !File.Exists(file)).GroupBy(Path.GetExtension)
                    .Select(gone => $"The report names {Phrases.Count(gone.Count(), $"missing {gone.Key} file")}."),
            ],
        };

        static bool IsGone(RipCopy copy) =>
            copy.Image.Extents.Count == 0 && !copy.Faults.Values.Any(fault => Path.Exists(fault.Path));
    }

    private static RipCopy Assemble(
        TableOfContents toc, IEnumerable<(Track Track, string File)> files, Lazy<List<StoredFile>> strays)
    {
        List<ImageExtent> extents = [];
        Dictionary<int, FileFault> faults = [];
        HashSet<int> absent = [.. toc.AudioTracks.Select(track => track.Number)];
        foreach (IGrouping<string, Track> tracks in files.GroupBy(pair => pair.File, pair => pair.Track))
        {
            long length = tracks.Sum(track => track.SampleCount) * CdAudio.BytesPerSample;
            string? fault = "is missing";
            StoredFile? file = File.Exists(tracks.Key)
                ? Measure(tracks.Key, out fault)
                : TakeStray(strays.Value, length, tracks.First());
            long offset = 0;
            if (file is not null)
            {
                // One file for a whole disc keeps the silence before track 1, which is no track of the rip.
                long leadIn = toc.HiddenTrack?.SampleCount * CdAudio.BytesPerSample ?? 0;
                if (leadIn > 0 && tracks.First() == toc.Tracks[0] && file.Length == leadIn + length)
                {
                    extents.Add(new(0, leadIn / CdAudio.BytesPerSample, file, 0));
                    offset = leadIn;
                }

                fault = file.Length > offset + length ? "is longer than when it was ripped" : null;
            }

            foreach (Track track in tracks)
            {
                if (file is not null)
                {
                    extents.Add(new(track.Start.FirstSample, track.SampleCount, file, offset));
                    absent.Remove(track.Number);
                    offset += track.SampleCount * CdAudio.BytesPerSample;
                }

                if (fault is not null)
                {
                    faults[track.Number] = new(file?.Path ?? tracks.Key, fault);
                }
            }
        }

        return new(new DiscImage(toc, [.. extents.OrderBy(extent => extent.Start)]) { AbsentTracks = absent })
        {
            Faults = faults,
        };
    }

    /// <summary>Null with no fault for a lossy file, which has nothing to check.</summary>
    private static StoredFile? Measure(string path, out string? fault)
    {
        try
        {
            using AudioFileReader? reader = InputFile.LengthOf(path) > 0 ? AudioFileReader.Open(path) : null;
            fault = reader is null ? "is empty" : null;
            return reader is null ? null : new(path, SheetFileKind.Audio, reader.SampleCount * CdAudio.BytesPerSample);
        }
        catch (CddaException error) when (error.Code is ErrorCodes.InvalidData or ErrorCodes.Unsupported)
        {
            bool isAac = error.Code == ErrorCodes.Unsupported && Path.GetExtension(path) == FileFormat.Aac.Extension();
            fault = isAac ? null : "cannot be decoded as CD audio";
        }
        catch (Exception error) when (FileErrors.IsFileError(error))
        {
            fault = "cannot be opened";
        }

        return null;
    }

    /// <summary>
    /// A file of just the right length. Only its checksum can show that it is the right one, and that comes later.
    /// </summary>
    private static StoredFile? TakeStray(List<StoredFile> strays, long length, Track track)
    {
        List<StoredFile> fitting = strays.FindAll(file => file.Length == length);
        StoredFile? found = fitting.Find(file => TrackFolder.NumberInName(file.Path)?.Track == track.Number)
            ?? (fitting.Count == 1 ? fitting[0] : null);
        strays.RemoveAll(file => file == found);
        return found;
    }
}
