using CddaSuite.Disc;

namespace CddaSuite.Audio;

/// <summary>A disc from one file for each track and no sheet. Each file is taken to end with the next track's pregap.</summary>
internal static class TrackFilesImage
{
    public static DiscImage Build(IReadOnlyList<(int Number, string Path)> files, TableOfContents? toc)
    {
        (int Number, StoredFile File)[] measured =
            [.. files.OrderBy(file => file.Number).Select(file => (file.Number, Measure(file.Path)))];
        toc ??= Infer(measured);
        List<ImageExtent> extents = [];
        foreach ((int number, StoredFile file) in measured)
        {
            long samples = file.Length / CdAudio.BytesPerSample;
            Track track = toc.FindTrack(number) is { IsAudio: true } found
                && extents.LastOrDefault()?.Start != found.Start.FirstSample
                ? found
                : throw Invalid(
                    file, $"is numbered {number}, but the disc has no such audio track or another file has that number");
            extents.Add(samples == track.SampleCount
                ? new ImageExtent(track.Start.FirstSample, samples, file, 0)
                : throw Invalid(file, $"has {samples} samples, but track {number} of the disc would have {track.SampleCount}"));
        }

        return new DiscImage(toc, extents)
        {
            AbsentTracks = toc.AudioTracks.Select(track => track.Number).Except(files.Select(file => file.Number)).ToHashSet(),
        };
    }

    private static StoredFile Measure(string path)
    {
        using AudioFileReader reader = AudioFileReader.Open(path);
        return new StoredFile(path, SheetFileKind.Audio, reader.SampleCount * CdAudio.BytesPerSample);
    }

    private static TableOfContents Infer((int Number, StoredFile File)[] files)
    {
        List<Track> tracks = [];
        foreach ((int number, StoredFile file) in files)
        {
            long sectors = Math.Clamp(file.Length / CdAudio.BytesPerSector, 1, TableOfContents.MaxSectors);
            tracks.Add(tracks is [.., { Number: > 0 } last] && number != last.Number + 1
                ? throw Invalid(file, $"is track {number} and follows track {last.Number}")
                : new Track(number, tracks.LastOrDefault()?.End ?? default, (int)sectors));
        }

        return new TableOfContents(tracks.Where(track => track.Number > 0));
    }

    private static CddaException Invalid(StoredFile file, string fault) =>
        new(ErrorCodes.InvalidData, $"{file.Path} {fault}. Check that the folder holds one whole, unedited rip.");
}
